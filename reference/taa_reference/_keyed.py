"""The operators that choose and rename keys (Definitions 2.13 and 2.14)."""

from collections.abc import Iterable, Mapping

from taa_reference._arguments import require_callable
from taa_reference._array import Array, semiring_of
from taa_reference._basic import KeyMap, identity
from taa_reference._errors import NotABijection
from taa_reference._keys import Key, KeySet, as_key, require_subset, some
from taa_reference._semiring import V


def extract(
    a: Array[V], *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array[V]:
    """Extraction (Definition 2.13): Π(A) = 𝔼 ⊗ A ⊗ 𝔼ᵀ, for subsets of the rows and columns.

    A side that is not given stays whole, like the paper's ":".
    """
    result = reindex(a, rows=rows, columns=columns)
    require_subset(result.rows, a.rows)
    require_subset(result.columns, a.columns)
    return result


def reindex(
    a: Array[V], *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array[V]:
    """𝔼 ⊗ A ⊗ 𝔼ᵀ for any key sets: keys that A lacks read 0 (erratum extract-absent)."""
    semiring = semiring_of(a)
    if columns is not None:
        a = a @ identity(columns, a.columns, semiring=semiring).T
    if rows is not None:
        a = identity(rows, a.rows, semiring=semiring) @ a
    return a


def rename(a: Array[V], *, rows: KeyMap | None = None, columns: KeyMap | None = None) -> Array[V]:
    """Rename (Definition 2.14): A ⊗ 𝔼_f for the columns, and 𝔼_f⁻¹ ⊗ A for the rows.

    Each f is a mapping or a callable that covers every key, one to one (erratum rename-map).
    """
    semiring = semiring_of(a)
    if columns is not None:
        f = bijection(columns, a.columns)
        a = a @ identity(a.columns, f.values(), f, semiring=semiring)
    if rows is not None:
        inverse = {image: key for key, image in bijection(rows, a.rows).items()}
        a = identity(inverse.keys(), a.rows, inverse, semiring=semiring) @ a
    return a


def bijection(mapping: KeyMap, keys: KeySet) -> dict[Key, Key]:
    if isinstance(mapping, Mapping):
        if missed := [key for key in keys if key not in mapping]:
            raise NotABijection(f"A renaming must cover every key; it misses {some(missed)}.")
        mapping = mapping.__getitem__
    require_callable(mapping)
    source: dict[Key, Key] = {}
    for key in keys:
        image = as_key(mapping(key))
        if image in source:
            raise NotABijection(f"Both {source[image]!r} and {key!r} would be named {image!r}.")
        source[image] = key
    return {key: image for image, key in source.items()}
