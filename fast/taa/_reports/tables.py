"""The report's CSV tables."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator

from taa._analyses.rankings import top_of_rows
from taa._reports.findings import TopicFindings
from taa._reports.formulas import defused

CsvRows = Iterator[Iterable[object]]


def as_csv(header: str, rows: CsvRows) -> bytes:
    """The bytes of a CSV file. If the header ends in a comma, the first row completes it."""
    content = io.StringIO()
    content.write(header if header.endswith(",") else f"{header}\r\n")
    csv.writer(content).writerows(map(_cell, row) for row in rows)
    text = content.getvalue()
    # Without a byte order mark, Excel reads anything beyond ASCII in the wrong encoding.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def _cell(value: object) -> object:
    return value if value is None or isinstance(value, int | float) else defused(str(value))


def _funnel(findings: TopicFindings) -> CsvRows:
    yield from findings.funnel


def _names(findings: TopicFindings) -> CsvRows:
    for tally in findings.analysis._selection.tallies:
        for entity in tally.by_mentions():
            yield tally.requirement.label, entity, tally.mentions[entity], tally.documents[entity]


def _name_examples(findings: TopicFindings) -> CsvRows:
    for tally in findings.analysis._selection.tallies:
        for entity in tally.by_mentions():
            for example in tally.examples.get(entity, ()):
                yield tally.requirement.label, entity, *example


def _topic_words(findings: TopicFindings) -> CsvRows:
    for topic in findings.topics:
        for rank, (word, weight) in enumerate(topic.words.items(), 1):
            yield topic.number, rank, word, weight


def _topic_passages(findings: TopicFindings) -> CsvRows:
    for topic in findings.topics:
        for rank, passage in enumerate(topic.passages, 1):
            yield topic.number, rank, passage.document, passage.share, passage.text


def _top_topics(findings: TopicFindings) -> CsvRows:
    analysis = findings.analysis
    best = top_of_rows(analysis.document_topics, analysis._selection.settings.top)
    for id, shares in best.items():
        for rank, (topic, share) in enumerate(shares.items(), 1):
            yield id, rank, topic, share


def _document_topics(findings: TopicFindings) -> CsvRows:
    from taa._files.values.far_dates import shown_cells

    documents, id_column = findings.analysis.matrix.rows, findings.id_column
    metadata = documents.metadata
    others = [] if metadata is None else [cells for cells in metadata if cells.name != id_column]
    ours = ["id", *(f"topic {topic.number}" for topic in findings.topics)]
    theirs = [cells.name + " (metadata)" * (cells.name in ours) for cells in others]
    yield *theirs, *ours[1:]  # This completes the header, which starts with "id,".
    columns = map(shown_cells, others)
    for id, shares, *cells in zip(documents, findings.shares, *columns, strict=True):
        yield id, *cells, *shares.tolist()


def _topics_over_time(findings: TopicFindings) -> CsvRows:
    if line := findings.timeline:
        for period, count, shares in zip(line.periods, line.documents, line.means, strict=True):
            for topic, share in enumerate(shares.tolist(), 1):
                yield period, count, topic, share if count else None


def _settings(findings: TopicFindings) -> CsvRows:
    yield from findings.settings.items()


# For each file, how its header starts, and its rows.
TABLES: dict[str, tuple[str, Callable[[TopicFindings], CsvRows]]] = {
    "funnel.csv": ("step,documents", _funnel),
    "names.csv": ("list,entity,mentions,documents", _names),
    "name_examples.csv": ("list,entity,id,before,match,after", _name_examples),
    "topic_words.csv": ("topic,rank,word,weight", _topic_words),
    "topic_passages.csv": ("topic,rank,id,share,text", _topic_passages),
    "top_topics.csv": ("id,rank,topic,share", _top_topics),
    "document_topics.csv": ("id,", _document_topics),
    "topics_over_time.csv": ("period,documents,topic,share", _topics_over_time),
    "settings.csv": ("setting,value", _settings),
}
