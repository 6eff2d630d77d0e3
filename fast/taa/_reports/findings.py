"""Gathers what a report shows, so that the tables and the page cannot disagree."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._analyses.example_one import TopicAnalysis, stages
from taa._analyses.topic_models import ranked
from taa._base.errors import InvalidArgument
from taa._base.notes import note
from taa._keys import Key, KeySet, key_set, locate
from taa._reports.timeline import Timeline, timeline
from taa._text.corpus import Corpus
from taa._text.tokenizer import Tokenizer
from taa._text.written import written_text

WORDS_PER_TOPIC = 10
PASSAGES_PER_TOPIC = 3


@dataclass(frozen=True)
class Passage:
    document: Key
    day: str
    share: float
    text: str


@dataclass(frozen=True)
class Topic:
    number: int
    share: float  # the mean over the documents
    leads: int  # documents in which it is the largest
    words: dict[Key, float]
    passages: list[Passage]


@dataclass(frozen=True)
class Findings:
    analysis: TopicAnalysis
    funnel: list[tuple[str, int]]
    shares: NDArray[np.float64]  # documents × topics
    topics: list[Topic]
    timeline: Timeline | None
    settings: dict[str, str]
    id_column: str | None


def funnel_of(analysis: TopicAnalysis) -> list[tuple[str, int]]:
    return [*stages(analysis._selection), ("After pruning", analysis.funnel.pruned_shape[0])]


def gather(analysis: TopicAnalysis, settings: Mapping[str, str]) -> Findings:
    documents, shares = analysis.matrix.rows, analysis.document_topics.to_numpy()
    best = _best_documents(analysis, shares)
    wanted = key_set(documents._keys(np.unique(np.concatenate(best))))
    texts, sample = _texts(analysis, wanted)
    date, dates = _dates(analysis, sample)
    days = dates.cast(pl.Date).cast(pl.String)  # Python has no dates before the year 1.
    leaders = shares.argmax(axis=1)[shares.any(axis=1)]
    topics = []
    for index, words in enumerate(ranked(analysis.topic_terms, WORDS_PER_TOPIC).values()):
        passages = [
            Passage(id, days[row] or "", float(shares[row, index]), texts[id])
            for row, id in zip(best[index].tolist(), documents._keys(best[index]), strict=True)
        ]
        share, leads = float(shares[:, index].mean()), int((leaders == index).sum())
        topics.append(Topic(index + 1, share, leads, words, passages))
    everything = {**_settings(analysis, sample, date), **settings}
    over_time, id_column = timeline(dates, shares), sample._layout.id if sample._layout else None
    return Findings(analysis, funnel_of(analysis), shares, topics, over_time, everything, id_column)


def _best_documents(analysis: TopicAnalysis, shares: NDArray[np.float64]) -> list[NDArray[np.intp]]:
    """By share alone, a scrap of three words would win; so the share is weighed by how much of
    the topic's weight lies on words that the document has."""
    present = analysis.matrix.to_scipy().astype(np.bool_)
    scores = shares * (present @ analysis.topic_terms.to_numpy().T)
    orders = (np.argsort(-column, kind="stable")[:PASSAGES_PER_TOPIC] for column in scores.T)
    return [rows[scores[rows, topic] > 0] for topic, rows in enumerate(orders)]


def _texts(analysis: TopicAnalysis, wanted: KeySet) -> tuple[dict[Key, str], Corpus]:
    """The texts of these documents, from another pass over the batches; and the last batch read."""
    texts: dict[Key, str] = {}
    for batch in analysis._batches():
        positions = locate(batch.ids, wanted, wanted._every("Finding passages")).tolist()
        texts |= {
            id: written_text(batch, at) for id, at in zip(wanted, positions, strict=True) if at >= 0
        }
        if len(texts) == wanted.size:
            return texts, batch
    raise InvalidArgument("The corpus has changed since the analysis read it.")


def _dates(analysis: TopicAnalysis, sample: Corpus) -> tuple[str | None, pl.Series]:
    """The date column and its values. A fault in a column that nobody asked for is only noted."""
    metadata = analysis.matrix.rows.metadata
    if (column := analysis._selection.date or sample._date_column()) and metadata is not None:
        try:
            return column, sample._dates(column, metadata)
        except InvalidArgument as error:
            note(f"The report shows no topics over time. {error}")
    return None, pl.repeat(None, analysis.matrix.shape[0], dtype=pl.Date, eager=True)


def _settings(analysis: TopicAnalysis, sample: Corpus, date: str | None) -> dict[str, str]:
    query, layout = analysis._selection.query, sample._layout
    cased, stops = query.match_case, query.stop_words
    tokenizer: object = query.tokenizer
    library = "scikit-learn" if query.method == "nmf" else "tomotopy"
    if not isinstance(tokenizer, Tokenizer | None):
        tokenizer = getattr(tokenizer, "__qualname__", type(tokenizer).__qualname__)
    settings = {
        "Corpus": layout and layout.origin,
        "Id column": layout and layout.id,
        "Text column": layout and layout.text,
        "Date column": date,
        "Date range": query.describe_range(),
        "Condition": None if query.where is None else str(query.where),
        "Text query": query.matching,
        "Required": "; ".join(map(query.describe, query.require)),
        "Matching": "every occurrence" if query.overlapping else "longest first, without overlap",
        "Matched by case": "all" if cased is True else ", ".join(sorted(map(str, cased or ()))),
        "Tokenizer": tokenizer or f"default rule, Unicode {unicodedata.unidata_version}",
        "Stop words": stops if isinstance(stops, str) else ", ".join(map(str, stops or ())),
        "Minimum document sum": str(query.min_document_sum),
        "Minimum term sum": str(query.min_term_sum),
        "Pruning": "until stable" if query.until_stable else "one pass",
        "Model": f"{query.method.upper()}, by {library} {version(library)}",
        "Topics asked for": query.topics,
        "Top topics per document": query.top,
        "Seed": str(query.seed),
        "text-algebra": version("text-algebra"),
    }
    return {name: str(value or "none") for name, value in settings.items()}
