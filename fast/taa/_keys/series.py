"""Keys as a column of a Polars frame, and back."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from taa._keys.base import KeySet
from taa._keys.key import Key
from taa._keys.positions import Positions, distinct, is_increasing

if TYPE_CHECKING:
    import polars as pl


def key_series(name: str, keys: KeySet, positions: Positions) -> "pl.Series":
    """The keys at these positions as a Series. A Python object is made once per distinct key."""
    if len(positions) and is_increasing(positions):
        return _typed(name, keys._keys(positions))
    used, indices = distinct(positions, keys.size)
    # An empty column still takes the type of the keys, so that frames can be stacked.
    samples = keys._keys(used) if len(used) or not keys else [next(iter(keys))]
    return _typed(name, samples).gather(indices)


def _typed(name: str, keys: Sequence[Key]) -> "pl.Series":
    import polars as pl

    try:
        series = _plain(name, keys)
    except UnicodeError:  # a lone surrogate
        series = None
    return pl.Series(name, keys, pl.Object) if series is None else series


def _plain(name: str, keys: Sequence[Any]) -> "pl.Series | None":
    """The keys in a native Polars type, or None if they have none in common.

    That is strings, integers, lists for n-grams, or structs for other tuples of one form.
    """
    import polars as pl

    types = set(map(type, keys))
    if types <= {str}:
        return pl.Series(name, keys, pl.String)
    if types == {int} and min(keys) >= -(2**63) and max(keys) < 2**63:
        return pl.Series(name, keys, pl.Int64)
    if all(map(_is_ngram, keys)):
        words = [[key] if type(key) is str else list(key) for key in keys]
        return pl.Series(name, words, pl.List(pl.String))
    if types == {tuple} and len(set(map(len, keys))) == 1:
        parts = [_plain(str(at), part) for at, part in enumerate(zip(*keys, strict=True))]
        if all(part is not None for part in parts):
            return pl.DataFrame(parts).to_struct(name)
    return None


def _is_ngram(key: Key) -> bool:
    if isinstance(key, tuple):
        return len(key) != 1 and set(map(type, key)) <= {str}
    return isinstance(key, str)


def key_of_cell(cell: Any) -> Any:
    """The key in a frame's cell. A struct or a list is a tuple, but a list of one is its word."""
    if isinstance(cell, dict):
        return tuple(map(key_of_cell, cell.values()))
    if isinstance(cell, list) or getattr(cell, "ndim", 0) == 1:
        return key_of_cell(cell[0]) if len(cell) == 1 else tuple(map(key_of_cell, cell))
    return cell
