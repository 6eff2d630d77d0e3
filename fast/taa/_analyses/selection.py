"""Steps 1 to 7 of the paper's Figure 3: select documents by date and by names, and keep count."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from taa import _operators as ops
from taa._analyses.query import Query, Requirement
from taa._analyses.scaling import positive, reaching
from taa._analyses.tallies import Tally, examples_of, tally
from taa._base.dispatch import operation
from taa._base.errors import InvalidArgument
from taa._base.notes import plural
from taa._base.progress import announce
from taa._operators.key_steps import size
from taa._primitives.batches import Batches, Each, Fold, Kind, Way
from taa._primitives.declaration import Call, each_batch, primitive
from taa._text.corpus import Corpus
from taa._text.matches import Matches, find_names
from taa._text.names import count_matches
from taa._text.selecting import documents_among, row_by_row


@dataclass(frozen=True)
class Selection:
    """How many documents each step saw or kept, and what each list of names matched."""

    query: Query
    date: str | None
    read: int
    undated: int
    dated: int
    undecided: int
    meeting: int  # those in the date range that meet the condition, before the text is queried
    in_range: int
    tallies: tuple[Tally, ...] = ()


def selected(corpus: Corpus, query: Query) -> tuple[Corpus, Selection]:
    """The documents that meet the query, and how they came to be left. It serves plans too."""
    judged = _judged(corpus, query)
    in_range, tallies = _in_range(judged), []
    chosen = in_range.ids
    for requirement in query.require:
        matches = _matches(in_range, query, requirement)
        mentions = count_matches(matches)
        present = ops.apply(mentions, positive)
        sums = ops.sum(mentions if query.mentions else present, over="columns")
        enough = reaching(sums, requirement.count).rows
        chosen = chosen & enough
        totals = ops.sum(mentions, over="rows"), ops.sum(present, over="rows")
        tallies.append(
            tally(requirement, *totals, examples_of(matches), size(enough), size(chosen))
        )
    documents = documents_among(in_range, chosen) if tallies else in_range
    return documents, _with_tallies(_counts(judged), tuple(tallies))


class _Judged(NamedTuple):
    in_range: Corpus
    counts: Selection


def _on_batches(call: Call, batches: Batches) -> Way:
    return row_by_row(Each(run=_step_one), call["query"].where)


@primitive(Kind.CORPUS, Kind.OTHER, on_batches=_on_batches)
def _judged(corpus: Corpus, query: Query) -> _Judged:
    announce(f"Matching names and counting terms in {plural(len(corpus), 'document')}")
    return _step_one(corpus, query)


def _step_one(corpus: Corpus, query: Query) -> _Judged:
    """The relational selection. The condition sees every document, as in one WHERE clause."""
    kept, date, undated, undecided = np.ones(len(corpus), np.bool_), query.date, 0, 0
    if query.has_range and (date := date or corpus._date_column()) is None:
        raise InvalidArgument(
            "A date range needs a column of dates. Name it with --date (date= in Python)."
        )
    if date is not None:
        dates = corpus._dates(date, corpus.metadata)  # A wrong name is an error, range or not.
        if query.has_range:
            from taa._files.conditions import within

            undated = dates.null_count()
            kept &= within(dates, query.start, query.end).fill_null(False).to_numpy()
    dated = int(kept.sum())
    if query.where is not None:
        verdicts = corpus._verdicts(query.where)
        undecided = int((kept & verdicts.is_null().to_numpy()).sum())
        kept &= verdicts.fill_null(False).to_numpy()
    in_range = meeting = corpus._pick(np.flatnonzero(kept))
    if query.matching is not None:
        in_range = meeting.matching(query.matching, tokenizer=query.tokenizer)
    counts = len(corpus), undated, dated, undecided, len(meeting), len(in_range)
    return _Judged(in_range, Selection(query, date, *counts))


@primitive(Kind.OTHER, Kind.CORPUS, on_batches=each_batch)
def _in_range(judged: _Judged) -> Corpus:
    return judged.in_range


def _added(parts: list[Selection]) -> Selection:
    names = "read", "undated", "dated", "undecided", "meeting", "in_range"
    totals: dict[str, Any] = {name: sum(getattr(part, name) for part in parts) for name in names}
    return replace(parts[0], **totals)


@primitive(Kind.OTHER, Kind.OTHER, on_batches=lambda call, batches: Fold(_added))
def _counts(judged: _Judged) -> Selection:
    return judged.counts


@primitive(Kind.CORPUS, Kind.OTHER, on_batches=each_batch)
def _matches(corpus: Corpus, query: Query, requirement: Requirement) -> Matches:
    return find_names(
        corpus,
        requirement.names,
        overlapping=query.overlapping,
        match_case=query.cased(requirement),
        tokenizer=query.tokenizer,
        wildcards=query.wildcards,
        hint=True,
    )


@operation
def _with_tallies(counts: Selection, tallies: tuple[Tally, ...]) -> Selection:
    return replace(counts, tallies=tallies)
