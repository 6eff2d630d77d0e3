"""Writes an array or a topic analysis as tables of a database."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from taa._analyses.example_one import TopicAnalysis
from taa._analyses.rankings import top_of_rows
from taa._arrays import Array
from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._base.progress import announce
from taa._files.databases.addresses import address_in
from taa._text.tokenizer import require_flag

if TYPE_CHECKING:
    import polars as pl

# An analysis becomes one table for each of these suffixes, which are added to the given name.
ANALYSIS_TABLES = ("_document_topics", "_top_topics", "_topic_terms", "_funnel")


def write_tables(
    result: Array | TopicAnalysis, url: str, *, table: str, replace: bool = False
) -> list[str]:
    """Write an array or a result of `find_topics` to a database, and return the tables' names.

    An array becomes `table`, with the columns `row_key`, `column_key` and `value`, and a row for
    each cell that is not zero. An analysis becomes `{table}_document_topics`, `_top_topics`,
    `_topic_terms` and `_funnel`. All are written in one transaction. A table that exists is an
    error, unless `replace` is true.
    """
    require_polars("write_tables")
    require_flag("replace", replace)
    if (address := address_in(url)) is None:
        raise InvalidArgument("url must start with postgresql://, sqlite:/// or duckdb:///.")
    if not isinstance(table, str) or not table:
        raise InvalidArgument(f"table must be a name, not {brief(table)}.")
    if isinstance(result, TopicAnalysis):
        frames = dict(zip((table + end for end in ANALYSIS_TABLES), _frames(result), strict=True))
    elif isinstance(result, Array):
        frames = {table: _long_form(result, "row_key", "column_key", "value")}
    else:
        raise InvalidArgument(
            "Expected an array or a result of taa.find_topics, and was given "
            f"a {type(result).__name__}. A plan needs .collect() first."
        )
    from taa._files.databases.writing import write_frames

    announce(f"Writing to {address}")
    write_frames(address, frames, replace=replace)
    return list(frames)


def _frames(analysis: TopicAnalysis) -> "Iterator[pl.DataFrame]":
    """The tables of an analysis, in the order of `ANALYSIS_TABLES`."""
    import polars as pl

    from taa._reports.findings import funnel_of

    shares = _long_form(analysis.document_topics, "id", "topic", "share")
    yield shares
    best = top_of_rows(analysis.document_topics, analysis._selection.settings.top)
    ranks = [
        (id, rank, topic, share)
        for id, topics in best.items()
        for rank, (topic, share) in enumerate(topics.items(), 1)
    ]
    if "id" not in shares:
        raise InvalidArgument("To write an analysis, its documents' ids must be integers or text.")
    columns = {"id": shares["id"].dtype, "rank": pl.Int64, "topic": pl.Int64, "share": pl.Float64}
    yield pl.DataFrame(ranks, columns, orient="row")  # type: ignore[arg-type]
    yield _long_form(analysis.topic_terms, "topic", "term", "weight")
    steps = [(number, *step) for number, step in enumerate(funnel_of(analysis), 1)]
    yield pl.DataFrame(steps, ["number", "step", "documents"], orient="row")


def _long_form(a: Array, *names: str) -> "pl.DataFrame":
    import polars as pl

    pairs = zip(a.to_polars(), names, strict=True)
    return pl.DataFrame([part for cells, name in pairs for part in _parts(cells.alias(name))])


def _parts(cells: "pl.Series") -> "Iterator[pl.Series]":
    """An n-gram is its words with spaces between. Any other tuple gets a column for each part."""
    import polars as pl

    if cells.dtype == pl.Struct:
        for number, part in enumerate(cells.struct.unnest(), 1):
            yield from _parts(part.alias(f"{cells.name}_{number}"))
    elif cells.dtype == pl.List:
        yield cells.list.join(" ")
    elif cells.dtype.is_numeric():
        yield cells.cast(pl.Int64 if cells.dtype.is_integer() else pl.Float64)
    elif cells.dtype in (pl.String, pl.Boolean):
        yield cells
    elif cells.is_empty():
        yield pl.Series(cells.name, dtype=pl.String)
    else:
        raise InvalidArgument(
            f"The column {cells.name!r} would hold the likes of {brief(cells[0])}, and a table "
            "takes texts, Booleans or 64-bit numbers of one kind. Use taa.rename or taa.apply."
        )
