"""Gathers what a report shows, so that the tables and the page cannot disagree."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._analyses.example_one import TopicAnalysis, stages, term_as_text
from taa._analyses.rankings import top_of_rows
from taa._base.errors import InvalidArgument
from taa._base.notes import note
from taa._keys import Key, KeySet, key_set, locate
from taa._reports.passages import Mark, find_marks
from taa._reports.settings import COMMAND, PYTHON, python_call, settings_of
from taa._reports.timeline import Timeline, timeline
from taa._text.corpus import Corpus
from taa._text.written import written_text

WORDS_PER_TOPIC = 10
PASSAGES_PER_TOPIC = 3


@dataclass(frozen=True)
class Passage:
    document: Key
    day: str
    share: float
    text: str
    marks: list[Mark]


@dataclass(frozen=True)
class Topic:
    number: int
    share: float  # the mean over the documents
    leads: int  # the number of documents in which it is the largest topic
    words: dict[str, float]
    passages: list[Passage]


@dataclass(frozen=True)
class TopicFindings:
    analysis: TopicAnalysis
    funnel: list[tuple[str, int]]
    shares: NDArray[np.float64]  # documents × topics
    topics: list[Topic]
    timeline: Timeline | None
    settings: dict[str, str]
    id_column: str | None


def funnel_of(analysis: TopicAnalysis) -> list[tuple[str, int]]:
    """Each step's description, and the number of documents that remained after it."""
    return [*stages(analysis._selection), ("After pruning", analysis.funnel.pruned_shape[0])]


def gather_findings(analysis: TopicAnalysis, added_settings: Mapping[str, str]) -> TopicFindings:
    documents, shares = analysis.matrix.rows, analysis.document_topics.to_numpy()
    best = _best_documents(analysis, shares)
    wanted = key_set(documents._keys(np.unique(np.concatenate(best))))
    settings, (found, sample) = analysis._selection.settings, _documents(analysis, wanted)
    date, dates = _dates(analysis, sample)
    days = dates.cast(pl.Date).cast(pl.String)  # Python has no dates before the year 1.
    leaders = shares.argmax(axis=1)[shares.any(axis=1)]
    topics = []
    for index, terms in enumerate(top_of_rows(analysis.topic_terms, WORDS_PER_TOPIC).values()):
        passages = []
        for row, id in zip(best[index].tolist(), documents._keys(best[index]), strict=True):
            text = written_text(found[id], 0)
            marks = find_marks(found[id], terms, settings.tokenizer, settings.stop_words)
            passages.append(Passage(id, days[row] or "", float(shares[row, index]), text, marks))
        words = {term_as_text(term): weight for term, weight in terms.items()}
        share, leads = float(shares[:, index].mean()), int((leaders == index).sum())
        topics.append(Topic(index + 1, share, leads, words, passages))
    everything = {**settings_of(settings, sample, date), **added_settings}
    if COMMAND not in everything:
        everything.setdefault(PYTHON, python_call(settings))
    over_time, id_column = timeline(dates, shares), sample._layout.id if sample._layout else None
    return TopicFindings(
        analysis, funnel_of(analysis), shares, topics, over_time, everything, id_column
    )


def _best_documents(analysis: TopicAnalysis, shares: NDArray[np.float64]) -> list[NDArray[np.intp]]:
    """For each topic, the rows of the documents that show it best.

    By share alone, a very short text would win. So the share is multiplied by the topic's
    weight on the words that the document has.
    """
    present = analysis.matrix.to_scipy().astype(np.bool_)
    scores = shares * (present @ analysis.topic_terms.to_numpy().T)
    orders = (np.argsort(-column, kind="stable")[:PASSAGES_PER_TOPIC] for column in scores.T)
    return [rows[scores[rows, topic] > 0] for topic, rows in enumerate(orders)]


def _documents(analysis: TopicAnalysis, wanted: KeySet) -> tuple[dict[Key, Corpus], Corpus]:
    """Read these documents again, each as a corpus of its own. Also give the last batch read."""
    found: dict[Key, Corpus] = {}
    for batch in analysis._batches():
        positions = locate(batch.ids, wanted, wanted._every("Finding passages")).tolist()
        for id, at in zip(wanted, positions, strict=True):
            if at >= 0:
                found[id] = batch._pick(np.array([at]))
        if len(found) == wanted.size:
            return found, batch
    raise InvalidArgument("The corpus has changed since the analysis read it.")


def _dates(analysis: TopicAnalysis, sample: Corpus) -> tuple[str | None, pl.Series]:
    """The date column's name and its values. Dates that cannot be read give only a warning."""
    metadata = analysis.matrix.rows.metadata
    if (column := analysis._selection.date or sample._date_column()) and metadata is not None:
        try:
            return column, sample._dates(column, metadata)
        except InvalidArgument as error:
            note(f"The report shows no topics over time. {error}")
    return None, pl.repeat(None, analysis.matrix.shape[0], dtype=pl.Date, eager=True)
