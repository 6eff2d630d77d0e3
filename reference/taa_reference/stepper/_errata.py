"""Where a step departs from the paper: its literal result, and the corrected one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from taa_reference import literal
from taa_reference._array import Array, grid_of
from taa_reference._keyed import extract
from taa_reference._labels import printable
from taa_reference.figures import Article, Query, Step
from taa_reference.stepper._exhibits import Exhibit, exhibit
from taa_reference.stepper._recorder import Calls


@dataclass(frozen=True)
class Departure:
    erratum: str
    remark: str
    literal: Exhibit
    corrected: Exhibit
    agree: bool


def compare(erratum: str, remark: str, reading: Callable[[], Any], corrected: Any) -> Departure:
    try:
        value = reading()
    except literal.Undefined as reason:
        undefined = f"Undefined: {printable(str(reason))}."
        return Departure(erratum, remark, undefined, exhibit(corrected), agree=False)
    return Departure(erratum, remark, exhibit(value), exhibit(corrected), value == corrected)


def transpose_place(step: Step, calls: Calls, query: Query) -> Departure:
    remark = "The paper renames first and transposes last, so ρ is given the wrong sides."
    n, (document,) = calls["sum"].arguments[0], step.value.rows
    return compare(
        "transpose-place", remark, lambda: literal.transpose_place(document, n), step.value
    )


def shift_bound(step: Step, calls: Calls, query: Query) -> Departure:
    remark = (
        "Definition 2.21 ends LShift₁(N) at the number of terms, not of positions. "
        "The two part as soon as a word repeats; ? marks a cell that is left undefined."
    )
    n: Array[int] = calls["left_shift"].arguments[0]
    departure = compare(
        "shift-bound", remark, lambda: literal.shift_bound(n), calls["left_shift"].result
    )
    if departure.agree:
        return departure
    defined = grid_of(literal.shift_bound(extract(n, columns=range(1, n.rows.size + 1))))
    partial = replace(
        grid_of(n),
        caption=f"undefined past position {n.rows.size}",
        cell=lambda i, j: defined.cell(i, j) if j in defined.columns else "?",
    )
    return replace(departure, literal=partial)


def lost_id(step: Step, calls: Calls, query: Query) -> Departure:
    remark = "The paper keeps only the content, so ids are lost and equal texts become one."
    table = [Article(document, date.min, text) for document, text in step.value.items()]
    texts = literal.lost_id(table, date.min, date.max)
    # One reading gives texts and the other documents. They agree unless texts were merged.
    agree = len(texts) == len(step.value)
    return Departure("lost-id", remark, exhibit(texts), exhibit(step.value), agree)


def union_terms(step: Step, calls: Calls, query: Query) -> Departure:
    remark = "Definition 2.22 wants one term set, but this step unites n-grams with single words."
    operands = calls["union"].arguments
    return compare("union-terms", remark, lambda: literal.union_terms(*operands), step.value)


def extract_absent(step: Step, calls: Calls, query: Query) -> Departure | None:
    remark = "Extraction takes only keys that are there, but a list may name what no text has."
    if (call := calls.get("reindex")) is None:  # Names matched without overlap are not looked up.
        return None
    fv, names = call.arguments[0], call.options["columns"]
    return compare("extract-absent", remark, lambda: literal.extract_absent(fv, names), call.result)


def at_least(step: Step, calls: Calls, query: Query) -> Departure:
    c = query.min_organizations if step.number == "6" else query.min_persons
    remark = f"The prose selects documents with at least {c}; the figure, those with more than {c}."
    tally = calls["sum"].arguments[0]
    return compare("at-least", remark, lambda: literal.at_least(tally, c), step.value.rows)


def prune_direction(step: Step, calls: Calls, query: Query) -> Departure:
    remark = "The figure keeps the sums below θ: the very rows and columns that the prose removes."
    m, thresholds = calls["extract"].arguments[0], (query.min_document_sum, query.min_term_sum)
    return compare(
        "prune-direction", remark, lambda: literal.prune_direction(m, *thresholds), step.value
    )


ERRATA: dict[tuple[str, str], Callable[[Step, Calls, Query], Departure | None]] = {
    ("figure-1", "2"): transpose_place,
    ("figure-1", "3"): shift_bound,
    ("figure-3", "1"): lost_id,
    ("figure-3", "3.2"): transpose_place,
    ("figure-3", "3.3"): shift_bound,
    ("figure-3", "3.4"): union_terms,
    ("figure-3", "4"): extract_absent,
    ("figure-3", "5"): extract_absent,
    ("figure-3", "6"): at_least,
    ("figure-3", "7"): at_least,
    ("figure-3", "11"): prune_direction,
}
