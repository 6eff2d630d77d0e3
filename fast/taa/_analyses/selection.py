"""Steps 1 to 7 of the paper's Figure 3: select documents by date and by names, and count them."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from taa import _operators as ops
from taa._analyses.shared_steps import positive, reaching
from taa._analyses.tallies import Tally, examples_of, tally_of
from taa._analyses.topic_settings import Requirement, TopicSettings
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
    """How many documents each step saw or kept, and what each list of names matched.

    Of the `read` documents, `dated` are in the date range, `meeting` also meet the condition, and
    `in_range` also match the query. `undated` and `undecided` were left out for a missing value.
    """

    settings: TopicSettings
    date: str | None
    read: int
    undated: int
    dated: int
    undecided: int
    meeting: int
    in_range: int
    tallies: tuple[Tally, ...] = ()


def selected(corpus: Corpus, settings: TopicSettings) -> tuple[Corpus, Selection]:
    """The selected documents, and how many each step kept. `corpus` may be a plan."""
    judged = _judged(corpus, settings)
    in_range, tallies = _in_range(judged), []
    chosen = in_range.ids
    for requirement in settings.require:
        matches = _matches(in_range, settings, requirement)
        mentions = count_matches(matches)
        present = ops.apply(mentions, positive)
        sums = ops.sum(mentions if settings.mentions else present, over="columns")
        enough = reaching(sums, requirement.count).rows
        chosen = chosen & enough
        totals = ops.sum(mentions, over="rows"), ops.sum(present, over="rows")
        tallies.append(
            tally_of(requirement, *totals, examples_of(matches), size(enough), size(chosen))
        )
    documents = documents_among(in_range, chosen) if tallies else in_range
    return documents, _with_tallies(_counts(judged), tuple(tallies))


class _Judged(NamedTuple):
    in_range: Corpus
    counts: Selection


def _on_batches(call: Call, batches: Batches) -> Way:
    return row_by_row(Each(run=_step_one), call["settings"].where)


@primitive(Kind.CORPUS, Kind.OTHER, on_batches=_on_batches)
def _judged(corpus: Corpus, settings: TopicSettings) -> _Judged:
    announce(f"Matching names and counting terms in {plural(len(corpus), 'document')}")
    return _step_one(corpus, settings)


def _step_one(corpus: Corpus, settings: TopicSettings) -> _Judged:
    """Select by date, condition and query. The condition sees all documents, as in one WHERE."""
    kept, date, undated, undecided = np.ones(len(corpus), np.bool_), settings.date, 0, 0
    if settings.has_range and (date := date or corpus._date_column()) is None:
        raise InvalidArgument(
            "A date range needs a column of dates. Name it with --date (date= in Python)."
        )
    if date is not None:
        dates = corpus._dates(date, corpus.metadata)  # A wrong name is an error, range or not.
        if settings.has_range:
            from taa._files.conditions import within

            undated = dates.null_count()
            kept &= within(dates, settings.start, settings.end).fill_null(False).to_numpy()
    dated = int(kept.sum())
    if settings.where is not None:
        verdicts = corpus._verdicts(settings.where)
        undecided = int((kept & verdicts.is_null().to_numpy()).sum())
        kept &= verdicts.fill_null(False).to_numpy()
    in_range = meeting = corpus._pick(np.flatnonzero(kept))
    if settings.matching is not None:
        in_range = meeting.matching(settings.matching, tokenizer=settings.tokenizer)
    counts = len(corpus), undated, dated, undecided, len(meeting), len(in_range)
    return _Judged(in_range, Selection(settings, date, *counts))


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
def _matches(corpus: Corpus, settings: TopicSettings, requirement: Requirement) -> Matches:
    return find_names(
        corpus,
        requirement.names,
        overlapping=settings.overlapping,
        match_case=settings.cased(requirement),
        tokenizer=settings.tokenizer,
        wildcards=settings.wildcards,
        hint=True,
    )


@operation
def _with_tallies(counts: Selection, tallies: tuple[Tally, ...]) -> Selection:
    return replace(counts, tallies=tallies)
