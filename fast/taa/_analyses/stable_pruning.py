"""Pruning until nothing changes, for a matrix that comes in batches.

The number of rounds is not known beforehand, so they cannot be scheduled as passes over the files.
They run on a copy of the cells on disk, and record which terms each round keeps. One more pass then
applies those rounds to the batches.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

from taa import _operators as ops
from taa._analyses.shared_steps import reaching
from taa._arrays import Array
from taa._base.dispatch import operation
from taa._base.progress import announce
from taa._base.spilling import Spilled
from taa._keys import KeySet, key_set, pick
from taa._keys.positions import every, fit
from taa._primitives.batches import Batches, Each, Kind, Replay, Way, Whole
from taa._primitives.combining import stacked_without_ids
from taa._primitives.declaration import Call, dropped, primitive, same_axes, same_semiring


class Rounds(NamedTuple):
    """The terms that each round keeps, as positions among the first round's, and the last shape."""

    terms: list[KeySet]
    shape: tuple[int, int]


def stably_pruned(
    m: Array, min_document_sum: float, min_term_sum: float
) -> tuple[Array, tuple[int, int]]:
    """What is left, and its shape. In a plan, the shape is known a pass earlier."""
    rounds = _rounds(_batches_of(m), min_document_sum, min_term_sum)
    return _after(m, rounds, min_document_sum), _shape(rounds)


def _by_rows(way: Way, call: Call, batches: Batches) -> Way:
    is_plain = batches.axis == "rows" and batches.terms is None
    return way if is_plain else Whole("until_stable streams only if the rows are the documents")


@primitive(Kind.ARRAY, Kind.OTHER, metadata=dropped, on_batches=partial(_by_rows, Replay()))
def _batches_of(m: Array) -> Callable[[], Iterator[Array]]:
    return partial(iter, [m])


def _numbered(m: Array) -> Array:
    return Array(key_set(range(m.shape[0])), key_set(range(m.shape[1])), m._body)


def _round(m: Array, min_document_sum: float, terms: KeySet) -> Array:
    documents = reaching(ops.sum(m, over="columns"), min_document_sum).rows
    return ops.extract(m, rows=documents, columns=terms)


@operation
def _rounds(
    batches: Callable[[], Iterable[Array]], min_document_sum: float, min_term_sum: float
) -> Rounds:
    found: list[KeySet] = []
    held = Spilled(map(_numbered, batches()))
    while True:
        with closing(held):
            announce(f"Pruning: round {len(found) + 2}")
            totals, height, kept = list[Array](), 0, 0
            for batch in held:
                totals = [ops.sum(stacked_without_ids(None, [*totals, batch]), over="rows")]
                kept += reaching(ops.sum(batch, over="columns"), min_document_sum).shape[0]
                height += batch.shape[0]
            terms = reaching(totals[0], min_term_sum).columns
            if (kept, terms.size) == (height, totals[0].shape[1]):
                return Rounds(found, (kept, terms.size))
            found.append(terms)
            held = Spilled(_round(batch, min_document_sum, terms) for batch in held)


@operation
def _shape(rounds: Rounds) -> tuple[int, int]:
    return rounds.shape


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    metadata=same_axes,
    on_batches=lambda call, batches: _by_rows(Each(batches), call, batches),
)
def _after(m: Array, rounds: Rounds, min_document_sum: float) -> Array:
    """Apply the recorded rounds to a batch, or to the whole matrix."""
    rest = Array(m.rows, key_set(range(m.shape[1])), m._body)
    for terms in rounds.terms:
        rest = _round(rest, min_document_sum, terms)
    positions = fit(rest.columns._keys(every(rest.shape[1])), m.shape[1])
    return Array(rest.rows, pick(m.columns, positions), rest._body)
