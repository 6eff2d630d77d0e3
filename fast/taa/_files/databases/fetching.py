"""Decides what to ask a database for, to serve one request."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

import polars as pl

from taa._base.notes import notes_to
from taa._files.columns import match_column
from taa._files.conditions import Condition, columns_read
from taa._files.databases.connections import SqlColumn, quoted
from taa._files.databases.pushdown import Translator, literal
from taa._files.databases.relations import SqlRelation
from taa._files.layout import Layout
from taa._files.source import Request, Sieve

# A longer list of ids would cost the database more to parse than it is likely to save.
MOST_IDS = 100_000


@dataclass(frozen=True)
class Fetch:
    """The statement that serves a request, and the conditions to apply to its rows.

    `names` are the columns to select, and `where` the clauses that were pushed down.

    The request's conditions are split at the first one that reads the text. Those before it are
    `early`, and the rest are `late`. The early ones are also evaluated in a separate pass over the
    `early_columns` of all rows. Their errors and notes are then the same as for a file, even for
    rows that the database leaves out.
    """

    names: tuple[str, ...]
    where: tuple[str, ...]
    early: tuple[Condition, ...]
    early_columns: tuple[str, ...]
    late: tuple[Condition, ...]
    # Whether the statement gives every row that meets the early conditions.
    is_complete: bool


def fetch_for(request: Request, relation: SqlRelation, layout: Layout, *, raw_ids: bool) -> Fetch:
    """Plans the statement for a request.

    `raw_ids` says that no id had spaces stripped from it, so the database can select by id.
    """
    early = tuple(
        takewhile(lambda each: not _reads_text(each, relation, layout), request.conditions)
    )
    late = request.conditions[len(early) :]
    sieve_conditions = list(_sieve_conditions(request.sieve, layout)) if request.sieve else []

    id_column = [layout.id] if layout.id else []
    if request.only_counts:
        date = _date_column(request.sieve, layout) if request.sieve else None
        wanted = _read_by(sieve_conditions, relation)
    else:
        date = layout.date
        wanted = [*relation.among(request.columns), *layout.texts]
    wanted += [date] if date else []
    names = tuple(dict.fromkeys([*id_column, *wanted, *_read_by(request.conditions, relation)]))
    early_columns = tuple(dict.fromkeys([*id_column, *_read_by(early, relation)]))

    columns = _unchanged_columns(relation, layout, raw_ids=raw_ids)
    translator = Translator(layout, columns, relation.dialect)
    where = [clause for condition in early for clause in translator.clauses(condition)]
    # Hints are further clauses that only save work, by leaving out rows that would be dropped.
    if late:
        # The first late condition reports how many rows it found unknown (NULL), so those must
        # still be fetched.
        hints = replace(translator, keeps_unknown=True).clauses(late[0])
    else:
        hints = [clause for each in sieve_conditions for clause in translator.clauses(each)]
        if request.only_counts:  # The rows that fail the sieve are counted too.
            hints = []
        hints += _among_ids(request, columns.get(layout.id or ""), relation)
    return Fetch(names, (*where, *hints), early, early_columns, late, is_complete=not hints)


def _read_by(conditions: Iterable[Condition], relation: SqlRelation) -> list[str]:
    """The relation's columns that the conditions read."""
    return [name for each in conditions for name in relation.among(columns_read(each))]


def _reads_text(condition: Condition, relation: SqlRelation, layout: Layout) -> bool:
    return any(name in layout.texts for name in _read_by([condition], relation))


def _unchanged_columns(
    relation: SqlRelation, layout: Layout, *, raw_ids: bool
) -> dict[str, SqlColumn]:
    """The columns that the database can compare, and whose cells we do not reinterpret."""

    def is_unchanged(name: str, column: SqlColumn) -> bool:
        if name == layout.id:
            return raw_ids and column.dtype in (pl.Int64, pl.String)
        profile = layout.profiles.get(name)
        return not profile or not (profile.declared or profile.hints.missing)

    return {n: c for n, c in relation.columns.items() if c.compared and is_unchanged(n, c)}


def _among_ids(request: Request, column: SqlColumn | None, relation: SqlRelation) -> list[str]:
    """A clause that selects the requested ids, or no clause if that cannot be done safely."""
    if request.ids is None or column is None or len(request.ids) > MOST_IDS:
        return []
    if column.dtype == pl.String and any("\0" in id for id in request.ids if isinstance(id, str)):
        return []
    values = ", ".join(
        filter(None, (literal(id, column.dtype, relation.dialect) for id in request.ids))
    )
    return [f"{column.compared} IN ({values})" if values else "1 = 0"]


def _date_column(sieve: Sieve, layout: Layout) -> str | None:
    """The column to which the sieve's range of dates applies, if there is one."""
    metadata = layout.typed(pl.DataFrame(schema=layout.schema)).drop(layout.text)
    if sieve.date is not None:
        return match_column(sieve.date, metadata.columns) if isinstance(sieve.date, str) else None
    with notes_to(lambda _: None):
        return layout.date_column(metadata) if sieve.start or sieve.end else None


def _sieve_conditions(sieve: Sieve, layout: Layout) -> Iterator[Condition]:
    """The sieve's range of dates and its `where`, as conditions."""
    if date := _date_column(sieve, layout):
        ends = ((">=", sieve.start), ("<=", sieve.end))
        yield from (f"{quoted(date)} {sign} '{end}'" for sign, end in ends if end)
    if sieve.where is not None:
        yield sieve.where
