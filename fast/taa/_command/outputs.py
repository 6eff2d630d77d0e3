"""Handles `--out-table`, which writes a command's result to a database."""

from argparse import Namespace
from collections.abc import Callable, Sequence

from taa._analyses.example_one import TopicAnalysis
from taa._arrays import Array
from taa._base.errors import InvalidArgument
from taa._command.terminal import Outcome, printable
from taa._files.databases.addresses import address_in
from taa._reports.database_tables import write_tables


def out_path(options: Namespace) -> str | None:
    """`--out`, unless it is the URL of a database."""
    return None if address_in(options.out) else options.out


def table_writer(
    options: Namespace, endings: Sequence[str] = ("",)
) -> Callable[[Array | TopicAnalysis], list[str]]:
    """Check `--out-table` before any work is done. The writer gives the names that it wrote."""
    if options.out_table is None:
        if options.replace or address_in(options.out):
            raise InvalidArgument("To write to a database, name a table with --out-table.")
        return lambda _: []
    url = options.out if address_in(options.out) else options.files[0]
    if (address := address_in(url)) is None:
        raise InvalidArgument("--out-table needs a database: give its URL with --out.")
    from taa._files.databases.writing import require_free_names

    is_corpus = address == address_in(options.files) and options.query is None
    names = [options.out_table + ending for ending in endings]
    corpus = (options.table or "") if is_corpus else None
    require_free_names(address, names, replace=options.replace, corpus=corpus)
    return lambda result: write_tables(
        result, url, table=options.out_table, replace=options.replace
    )


def with_tables(outcome: Outcome, tables: list[str]) -> Outcome:
    if not tables:
        return outcome
    line = printable(f"Tables: {', '.join(tables)}")
    return Outcome({**outcome.fields, "tables": tables}, [*outcome.display, "", line])
