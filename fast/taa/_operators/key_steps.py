"""The steps of a plan that work on key sets, such as `.rows`, `&` and the aligning of batches."""

from collections.abc import Callable
from typing import Any

from taa._arrays import Array, require_array
from taa._keys import KeySet, locate, with_relation, with_tokenization
from taa._keys.explicit import distinct_keys
from taa._keys.positions import every
from taa._keys.set_operations import key_difference, key_intersection, key_union
from taa._operators.rekey import chosen_keys, known_keys
from taa._primitives.batches import Batches, Each, Fold, Kind, Way
from taa._primitives.combining import keys_of, moved_to
from taa._primitives.declaration import (
    BOTH,
    LINEAR,
    NEITHER,
    Call,
    declare,
    dropped,
    each_batch,
    passed_on,
    primitive,
)

ARRAY, KEYS = Kind.ARRAY, Kind.KEYS


def _of_axis(axis: str) -> dict[str, Any]:
    """The declaration of the step that gives the keys of this axis."""

    def on_batches(call: Call, batches: Batches) -> Way:
        if axis == batches.axis:
            return Each()
        if (terms := batches.terms) is None:
            return Fold(lambda parts: parts[0], summary="the same in all")
        return Fold(
            lambda parts: terms.unite(parts)[0] if parts[1:] else parts[0], summary="united"
        )

    return {
        "on_batches": on_batches,
        "metadata": lambda call: BOTH if axis in call.operand.metadata else NEITHER,
    }


@primitive(ARRAY, KEYS, **_of_axis("rows"), ignores_zero_columns=True)
def rows(a: Array) -> KeySet:
    require_array(a, ".rows")
    return a.rows


@primitive(ARRAY, KEYS, **_of_axis("columns"))
def columns(a: Array) -> KeySet:
    require_array(a, ".columns")
    return a.columns


@primitive(ARRAY, KEYS)
def kept(a: Array) -> KeySet:
    require_array(a, ".kept")
    return a.kept


@primitive(KEYS, Kind.OTHER, on_batches=lambda call, batches: Fold(sum), metadata=dropped)
def size(keys: KeySet) -> int:
    return keys.size


@primitive(KEYS, KEYS, on_batches=each_batch, metadata=dropped)
def bare(keys: KeySet) -> KeySet:
    """The keys without their metadata."""
    return with_relation(keys, None)


def _each_batch_with(name: str) -> Callable[[Call, Batches], Way]:
    """For a step on each batch that takes a key set, which may be whole or from the same batch."""
    return lambda call, batches: Each(also=(name,) if call.batches(name, KEYS) else ())


@primitive(KEYS, KEYS, on_batches=_each_batch_with("by"), metadata=passed_on, adds_documents=True)
def described(keys: KeySet, by: KeySet) -> KeySet:
    """The keys that `reindex` gives an array whose own keys are `by`."""
    return chosen_keys(keys, by)


@primitive(KEYS, KEYS, on_batches=_each_batch_with("own"), metadata=passed_on)
def among(keys: KeySet, own: KeySet, axis: str) -> KeySet:
    """The keys that `extract` gives an array whose keys are `own`. An unknown key is an error."""
    return known_keys(keys, own, axis)


@primitive(ARRAY, ARRAY, **LINEAR, on_batches=lambda call, batches: Each(Batches(batches.axis)))
def with_all_terms(a: Array, terms: KeySet, axis: str) -> Array:
    """A batch, padded with zeros to the terms of all the batches. `axis` holds the terms."""
    own = keys_of(a, axis)
    # Terms that were sent to a worker have lost a user's function, but the batch's own have it.
    terms = with_tokenization(terms, own._tokenization, terms._tokenization)
    moved = moved_to(a, axis, terms, locate(terms, own, every(own.size)))
    return Array(moved.rows, moved.columns, moved._body, a._kept)


_OF_TWO: dict[str, Any] = {
    "readers": {"left": distinct_keys, "right": distinct_keys},
    "metadata": passed_on,
}
declare(key_intersection, KEYS, KEYS, **_OF_TWO, on_batches=_each_batch_with("right"))
declare(key_difference, KEYS, KEYS, **_OF_TWO, on_batches=_each_batch_with("right"))
declare(key_union, KEYS, KEYS, **_OF_TWO, adds_documents=True)
