"""The operators that change keys and no value: Transpose, Extraction and Rename."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from taa._arrays import Array, require_array
from taa._base.errors import NotABijection, TooLarge, UnknownKey, brief, some_of
from taa._keys import (
    Key,
    KeySet,
    inherit,
    key_set,
    locate,
    pick,
    with_one_tokenization,
    with_relation,
)
from taa._keys.explicit import Listed, plain_keys
from taa._keys.positions import Positions, every
from taa._keys.relation import renamed
from taa._operators.alignment import restricted, zero_padded
from taa._operators.checks import require_function
from taa._primitives.batches import OTHER, Align, Batches, Each, Fold, Kind, Way, Whole
from taa._primitives.combining import keeping_few_documents, keys_of, moved_to
from taa._primitives.declaration import LINEAR, Call, primitive, same_semiring, same_view

Renaming = Mapping[Any, Any] | Callable[[Any], Any]


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    is_linear=True,
    may_be_view=same_view,
    metadata=lambda call: frozenset(OTHER[axis] for axis in call.operand.metadata),
    on_batches=lambda call, batches: Each(replace(batches, axis=OTHER[batches.axis])),
)
def transpose(a: Array) -> Array:
    """Rows become columns (Definition 2.9). Also `a.T`."""
    require_array(a, "transpose")
    return Array(a.columns, a.rows, a._body.transposed())


def along(a: Array, axis: str, keys: KeySet | None) -> Array:
    """An Extract on one axis."""
    return extract(a, rows=keys) if axis == "rows" else extract(a, columns=keys)


def _choose_on_batches(call: Call, batches: Batches, *, pads: bool = False) -> Way:
    """How `extract` runs on batches. With `pads`, how `reindex` does."""
    document_axis, term_axis = batches.axis, OTHER[batches.axis]

    def wanted_documents(a: Array, **keys: KeySet) -> Array:
        """Those of the wanted documents that are in this batch."""
        wanted = with_relation(keys[document_axis], None)
        return along(a, document_axis, keys_of(a, document_axis) & wanted)

    def pad_terms(a: Array, **keys: KeySet) -> tuple[Array, Positions]:
        """The batch on the wanted terms, and the positions of those that it has."""
        a = along(a, document_axis, keys[document_axis])
        own = keys_of(a, term_axis)
        wanted = chosen_keys(keys[term_axis], own)
        positions = locate(wanted, own, every(own.size))
        return moved_to(a, term_axis, wanted, positions), positions[positions >= 0]

    def require_all_seen(seen: Positions, **keys: KeySet) -> None:
        known_keys(keys[term_axis], pick(keys[term_axis], seen), term_axis)

    chooses_documents = call[document_axis] is not None
    # If the wanted documents are one list for the whole corpus, each batch gives those that it has,
    # and the step runs once on them. Otherwise each batch comes with its own list.
    if chooses_documents and not call.batches(document_axis, Kind.KEYS):
        return keeping_few_documents(batches, wanted_documents, reindex if pads else extract)
    also = (document_axis,) if chooses_documents else ()
    # No terms are chosen, or every batch has all the terms: the step runs on each batch as it is.
    if call[term_axis] is None or batches.terms is None:
        return Each(batches, also)
    if batches.terms.has_metadata:
        return Align("a")
    aligned = replace(batches, terms=None)
    if pads:
        return Each(aligned, also)
    # `extract` refuses a term only if no batch has it. So each batch is padded with zeros, and the
    # terms that were seen are checked at the end.
    seen = Fold(lambda parts: np.unique(np.concatenate(parts)), finish=require_all_seen)
    return Each(aligned, also, run=pad_terms, aside=seen)


_CHOOSING = {**LINEAR, "readers": {"rows": key_set, "columns": key_set}, "may_be_view": same_view}


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    **_CHOOSING,
    on_batches=_choose_on_batches,
)
def extract(
    a: Array, *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array:
    """The given rows and columns, in the given order (Definition 2.13). Each must exist."""
    require_array(a, "extract")
    rows, columns = known_keys(rows, a.rows, "rows"), known_keys(columns, a.columns, "columns")
    return Array(rows, columns, restricted(a, rows, columns))


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    **_CHOOSING,
    adds_documents=lambda call: any(call[axis] is not None for axis in call.operand.metadata),
    on_batches=partial(_choose_on_batches, pads=True),
)
def reindex(
    a: Array, *, rows: Iterable[Key] | None = None, columns: Iterable[Key] | None = None
) -> Array:
    """Like `extract`, but a key that the array lacks reads zero."""
    require_array(a, "reindex")
    rows, columns = chosen_keys(rows, a.rows), chosen_keys(columns, a.columns)
    return Array(rows, columns, zero_padded(a, rows, columns))


def chosen_keys(given: Iterable[Key] | None, own: KeySet) -> KeySet:
    """The keys for one axis of a `reindex`, with the metadata and tokenizer of `own`."""
    if given is None:
        return own
    # The array's own metadata comes first: choosing keys must not change what is known of them.
    keys = key_set(given)
    keys = with_one_tokenization(keys, own._tokenization, keys._tokenization)
    return keys if own._relation is None else with_relation(keys, own._relation)


def known_keys(given: Iterable[Key] | None, own: KeySet, axis: str) -> KeySet:
    """Like `chosen_keys`, for `extract`: a key that the array lacks is an error."""
    wanted = chosen_keys(given, own)
    if wanted._in_memory and not wanted._same(own):
        # As positions in the array's own keys, they need never be looked up again.
        positions = locate(own, wanted, every(wanted.size))
        if positions.min(initial=0) >= 0:
            return inherit(pick(own, positions), wanted)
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


def _rename_on_batches(call: Call, batches: Batches) -> Way:
    if call[batches.axis] is not None:
        return Whole("only all the new ids together show that no two are the same")
    return Align("a") if batches.terms else Each(batches)


@primitive(Kind.ARRAY, Kind.ARRAY, **LINEAR, may_be_view=same_view, on_batches=_rename_on_batches)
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
