"""The first pass over a relation, which checks the ids and decides the columns' types.

It does not read the texts. It also divides the rows into ranges of ids that can be read apart.
"""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import pairwise

import polars as pl

from taa._files import source
from taa._files.conditions import columns_read
from taa._files.databases.connections import Connection
from taa._files.databases.fetching import fetch_for
from taa._files.databases.pushdown import literal
from taa._files.databases.relations import SqlRelation
from taa._files.layout import Layout
from taa._files.options import ReadOptions
from taa._files.rows import Rows
from taa._files.scans.repeats import Repeats
from taa._files.source import Request
from taa._files.survey import Survey
from taa._files.table import GUESS_FROM_ROWS, checked_rows

# Workers get this many ranges of ids, unless a range would then have too few rows.
RANGES, FEWEST_ROWS = 16, 1000
# A range holds no more than about this many batches.
RANGE_BATCHES = 3


@dataclass(frozen=True)
class IdRange:
    """The rows that these clauses select. `rows` has their numbers, from 1."""

    where: tuple[str, ...]
    rows: range


@dataclass
class RelationSurvey:
    """What the first pass found.

    `rows` caches the columns in `names`, or is None if they were larger than a batch. `raw_ids`
    says that no id had spaces stripped from it.
    """

    layout: Layout
    names: set[str]
    rows: list[Rows] | None = field(default_factory=list)
    raw_ids: bool = True
    ranges: list[IdRange] = field(default_factory=list)


def preview(
    connection: Connection, options: ReadOptions, requests: Sequence[Request]
) -> tuple[SqlRelation, Layout]:
    """The relation, and its layout as far as the metadata of its first rows shows."""
    relation = SqlRelation.found(connection, options)
    layout = relation.roles(connection, options)
    for request in requests:
        for names in (request.columns, *map(columns_read, request.conditions)):
            relation.include(connection, relation.among(names))
    metadata = [name for name in relation.columns if name == layout.id or name not in layout.texts]
    survey, head = Survey(layout), list(relation.rows(connection, metadata, limit=GUESS_FROM_ROWS))
    for rows in checked_rows(head, layout, list(relation.names)):
        survey.observe(rows, has_text=False)
    relation.require_rows(layout.count)
    return relation, layout


def survey_relation(
    connection: Connection,
    relation: SqlRelation,
    head: Layout,
    requests: Sequence[Request],
    *,
    on_workers: bool,
) -> RelationSurvey:
    """Reads the id and the needed metadata of every row. `head` is the layout from `preview`."""
    # A column whose first cells rule out every other type is text, so it need not be surveyed.
    known_text = {
        name: profile
        for name, profile in head.profiles.items()
        if profile.can_only_be_text and not head.hints.missing
    }
    names = {name for name in head.profiles if name not in known_text}
    names |= _columns_to_cache(relation, head, requests)
    found = RelationSurvey(head.fresh(head.origin), names)
    found.layout.profiles |= known_text
    range_rows = _rows_per_range(connection, relation, on_workers=on_workers)
    survey = Survey(found.layout)
    range_starts: dict[int, str] = {}
    bytes_read = 0
    with closing(Repeats()) as repeats:
        for raw in relation.rows(connection, names):
            [rows] = checked_rows([raw], head, list(relation.names))
            survey.observe(rows, has_text=False)
            # The hashes of the ids move to `repeats`, which bounds the memory that they take.
            repeats.add(survey.hashes)
            survey.hashes = []
            if head.id:
                found.raw_ids &= rows.frame[head.id].equals(raw.frame[head.id])
                if range_rows:
                    range_starts |= _range_starts(raw, relation, range_rows)
            bytes_read += int(raw.frame.estimated_size())
            if found.rows is not None and bytes_read <= source.BATCH_BYTES:
                found.rows.append(rows)
            else:
                found.rows = None
        # `conclude` looks for repeated hashes, so it is given those that `repeats` found, twice.
        survey.hashes = [repeats.earliest()] * 2

    def read_ids_again() -> Iterator[Rows]:
        return checked_rows(relation.rows(connection, [str(head.id)]), head, list(relation.names))

    survey.conclude(read_ids_again, needs_rows=False)
    found.ranges = _ranges(relation, range_starts, found.layout.count)
    return found


def _columns_to_cache(relation: SqlRelation, head: Layout, requests: Sequence[Request]) -> set[str]:
    """The id, and the metadata that the requests will later read without the texts."""
    names: set[str] = set()
    for request in requests:
        fetch = fetch_for(request, relation, head, raw_ids=True)
        names.update(fetch.early_columns)
        if request.only_counts:
            names.update(fetch.names)
    names -= set(head.texts)
    return names | {head.id} if head.id else names


def _rows_per_range(connection: Connection, relation: SqlRelation, *, on_workers: bool) -> int:
    """How many rows each range of ids should have, or 0 to read the relation in one piece."""
    has_ranges = relation.id and relation.columns[relation.id].compared
    if not has_ranges or not (on_workers or relation.dialect.sorts_in_memory):
        return 0
    [(count,)] = connection.rows(f"SELECT count(*) FROM {relation.sql}", count=pl.Int64)
    size = relation.size(connection, relation.columns, ())
    fitting: int = max(count * RANGE_BATCHES * source.BATCH_BYTES // max(size, 1), 1)
    return min(fitting, max(-(-int(count) // RANGES), FEWEST_ROWS)) if on_workers else fitting


def _range_starts(rows: Rows, relation: SqlRelation, step: int) -> dict[int, str]:
    """The number of each row that starts a range after the first, and its id as SQL."""
    ids = rows.frame[str(relation.id)]
    chosen = ((rows.numbers % step == 1 % step) & (rows.numbers > 1)).nonzero()[0].tolist()
    found = {int(rows.numbers[at]): literal(ids[at], ids.dtype, relation.dialect) for at in chosen}
    return {number: id for number, id in found.items() if id}


def _ranges(relation: SqlRelation, starts: dict[int, str], count: int) -> list[IdRange]:
    """The ranges into which the `starts` divide `count` rows."""
    id = relation.columns[relation.id].ordered if relation.id else ""
    ranges = []
    for first, stop in pairwise([1, *starts, count + 1]):
        ends = ((">=", first), ("<", stop))
        where = tuple(f"{id} {sign} {starts[row]}" for sign, row in ends if row in starts)
        ranges.append(IdRange(where, range(first, stop)))
    return ranges
