"""Keyness: which terms set some documents apart from all the others."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np
from numpy.typing import NDArray

from taa import _operators as ops
from taa._analyses.contingency import association
from taa._analyses.metadata import Condition, keys_meeting
from taa._analyses.shared_steps import as_frequencies, positive, real
from taa._arrays import NATURAL, REAL, Array, from_dense
from taa._base.dispatch import composition_through, operation
from taa._base.errors import InvalidArgument
from taa._base.forks import require_polars
from taa._base.notes import note, plural
from taa._keys import UNIT_KEYS, Key, KeySet, locate
from taa._keys.positions import every
from taa._keys.series import key_series
from taa._operators.key_steps import size
from taa._primitives.batches import Batches, Each, Fold, Kind, Way
from taa._primitives.declaration import Call, primitive, semiring_of
from taa._text.selecting import ids_or_plan, row_by_row

if TYPE_CHECKING:
    import polars as pl


@composition_through("target")
def keyness(m: Array, target: "Condition | Iterable[Key]") -> "pl.DataFrame":
    """The terms that set some rows of a matrix of counts apart from all the others.

    `target` is an SQL condition or a Polars expression on the rows' metadata, or a key set. The
    frame has `term`, its `count` in those rows, its `other_count`, `log_likelihood` (G² of the
    2 × 2 table, by which it is sorted) and `log_ratio`. That is log₂ of the term's share in the
    target over its share elsewhere. A count of zero is taken as ½, or as half of what the other
    side's share would give if that is less, so the sign always tells where the term is commoner.

    >>> m = taa.document_term_matrix(["tax tax tax jobs", "jobs jobs jobs tax"])
    >>> taa.keyness(m, [0]).select("term", "count", "other_count").rows()
    [('jobs', 1, 3), ('tax', 3, 1)]
    """
    m = as_frequencies(m, "keyness")
    counts = m if semiring_of(m) == NATURAL else real(m)
    if _is_condition(target):
        chosen, absent = _meeting(counts.rows, target), 0
    else:
        keys = ids_or_plan(target, "The target of keyness")
        chosen = counts.rows & keys
        absent = _difference(size(keys), size(chosen))
    inside = ops.sum(ops.extract(counts, rows=chosen), over="rows")
    outside = ops.sum(ops.extract(counts, rows=counts.rows - chosen), over="rows")
    return _compared(inside, outside, size(chosen), size(counts.rows), absent)


def _is_condition(target: object) -> "TypeGuard[Condition]":
    polars = sys.modules.get("polars")
    return isinstance(target, str) or (polars is not None and isinstance(target, polars.Expr))


@operation
def _difference(given: int, found: int) -> int:
    return given - found


def _on_batches(call: Call, batches: Batches) -> Way:
    return row_by_row(Each(run=keys_meeting, aside=Fold(sum, finish=_warn)), call["condition"])


@primitive(Kind.KEYS, Kind.KEYS, on_batches=_on_batches)
def _meeting(keys: KeySet, condition: Condition) -> KeySet:
    """The keys that `select` would keep. The warning differs, since no row is left out here."""
    chosen, counts = keys_meeting(keys, condition)
    _warn(counts)
    return chosen


def _warn(counts: NDArray[np.int64], **_: Any) -> None:
    if undecided := int(counts[-1]):
        note(
            f"The condition met a missing value in {plural(undecided, 'row')}, and keyness counts "
            "those among the other rows. To leave them out, use taa.select first."
        )


@operation
def _compared(inside: Array, outside: Array, chosen: int, rows: int, absent: int) -> "pl.DataFrame":
    """The frame, from each term's total in the `chosen` rows and in the others."""
    import polars as pl

    require_polars("keyness")
    terms = ops.filter(inside + outside, positive).columns
    count, other = (ops.extract(sums, columns=terms).to_numpy()[0] for sums in (inside, outside))
    if absent and not chosen:
        raise InvalidArgument(
            f"None of the target's {plural(absent, 'key')} is a row of the matrix. "
            "Compare them with m.rows."
        )
    if not (count.any() and other.any()):
        raise InvalidArgument(
            f"keyness needs counts on both sides, but the target has {chosen:,} of "
            f"{plural(rows, 'row')}, and {'the others' if count.any() else 'those'} hold none."
        )
    if absent:
        note(f"The matrix has no row for {plural(absent, 'key')} of the target.")
    count, other = _whole_if_possible(count, other)
    length, other_length = count.sum(dtype=float), other.sum(dtype=float)
    _, strength = association(count, length, count + other, length + other_length)
    share, other_share = _shares(count, other), _shares(other, count)
    frame = pl.DataFrame(
        {
            "term": key_series("term", terms, every(terms.size)),
            "count": count,
            "other_count": other,
            "log_likelihood": strength,
            "log_ratio": np.log2(share / other_share),
        }
    )
    ranked = ops.top_terms(from_dense(UNIT_KEYS, terms, strength[None], REAL), terms.size).columns
    return frame[locate(terms, ranked, every(ranked.size))]


def _shares(own: NDArray[Any], others: NDArray[Any]) -> NDArray[np.float64]:
    """Each count's share of its side, with a stand-in for zero, which has no logarithm.

    Hardie's stand-in is a count of ½. On a small side, that can be a larger share than the other
    side has, so it is held to half of the other side's share.
    """
    length = own.sum(dtype=float)
    stand_ins = np.minimum(1 / length, others / others.sum(dtype=float)) / 2
    return np.asarray(np.where(own > 0, own / length, stand_ins), np.float64)


def _whole_if_possible(*sides: NDArray[Any]) -> list[NDArray[Any]]:
    """Counts that came as floats or booleans are shown as integers. Weights get a warning."""
    if any((side % 1).any() for side in sides):
        note("keyness tests counts, and these are not whole numbers, so G² is no test of them.")
        return list(sides)
    return [side.astype(np.int64) if side.max() < 2**53 else side for side in sides]
