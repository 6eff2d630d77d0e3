"""The operators that change keys and no value: Transpose, Extraction and Rename."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from taa._arrays import Array, require_array
from taa._base.dispatch import operation
from taa._base.errors import NotABijection, TooLarge, UnknownKey, brief, some_of
from taa._keys import Key, KeySet, key_set, locate, pick, with_relation
from taa._keys.explicit import Listed, plain_keys
from taa._keys.positions import every
from taa._keys.relation import renamed
from taa._operators.alignment import padded, within
from taa._operators.checks import require_function

Renaming = Mapping[Any, Any] | Callable[[Any], Any]


@operation
def transpose(a: Array) -> Array:
    """Rows become columns (Definition 2.9). Also `a.T`."""
    require_array(a, "transpose")
    return Array(a.columns, a.rows, a._body.transposed())


@operation
def extract(
    a: Array, *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array:
    """The given rows and columns, in the given order (Definition 2.13). Each must exist."""
    require_array(a, "extract")
    rows, columns = known_keys(rows, a.rows, "rows"), known_keys(columns, a.columns, "columns")
    return Array(rows, columns, within(a, rows, columns))


@operation
def reindex(
    a: Array, *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array:
    """Like `extract`, but a key that the array lacks reads zero."""
    require_array(a, "reindex")
    rows, columns = chosen_keys(rows, a.rows), chosen_keys(columns, a.columns)
    return Array(rows, columns, padded(a, rows, columns))


def chosen_keys(given: Iterable[Key] | None, own: KeySet) -> KeySet:
    if given is None:
        return own
    # The array's own metadata comes first: choosing keys must not change what is known of them.
    keys = key_set(given)
    return keys if own._relation is None else with_relation(keys, own._relation)


def known_keys(given: Iterable[Key] | None, own: KeySet, axis: str) -> KeySet:
    wanted = chosen_keys(given, own)
    if wanted._in_memory and not wanted._same(own):
        # As positions in the array's own keys, they need never be looked up again.
        positions = locate(own, wanted, every(wanted.size))
        if positions.min(initial=0) >= 0:
            return with_relation(pick(own, positions), wanted._relation)
    elif wanted <= own:
        return wanted
    try:
        absent = wanted - own
        names = some_of(absent, absent.size)
    except TooLarge:
        names = "too many to list"
    raise UnknownKey(
        f"extract needs {axis} that the array has, and it lacks: {names}.\n"
        "Use taa.reindex to treat missing keys as zero."
    )


@operation
def rename(a: Array, *, rows: Renaming | None = None, columns: Renaming | None = None) -> Array:
    """New keys for the same cells (Definition 2.14).

    Each of `rows` and `columns` is a mapping or a function. It must cover every key, one to one.
    """
    require_array(a, "rename")
    return Array(_renamed(a.rows, rows, "rows"), _renamed(a.columns, columns, "columns"), a._body)


def _renamed(keys: KeySet, renaming: Renaming | None, axis: str) -> KeySet:
    if renaming is None:
        return keys
    if isinstance(renaming, Mapping):
        images = []
        for key in keys:
            if key not in renaming:
                raise NotABijection(
                    f"rename needs a new key for all {axis}: {brief(key)} has none."
                )
            images.append(renaming[key])
    else:
        require_function(renaming, f"rename's {axis}, unless a mapping,")
        images = list(map(renaming, keys._keys(keys._every(f"Renaming these {axis}"))))
    images = plain_keys(images)
    new = Listed(dict(zip(images, range(len(images)), strict=True)))
    if new.size < keys.size:
        shared = [image for image, count in Counter(images).items() if count > 1]
        raise NotABijection(
            f"rename must be one to one, but several {axis} become {some_of(shared, len(shared))}."
            "\nTo add them up, multiply by taa.identity(old, new, mapping)."
        )
    return renamed(new, keys)
