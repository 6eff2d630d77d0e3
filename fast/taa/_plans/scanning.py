"""Starts a plan from files or a database."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from taa._files.databases.addresses import address_in
from taa._files.databases.source import DatabaseSource
from taa._files.file_source import FileSource
from taa._files.options import DecimalMark, Format, Quoting, ReadOptions
from taa._files.paths import Place, matching_paths
from taa._files.source import Request
from taa._plans.graph.leaves import Scan, scan
from taa._plans.graph.nodes import call
from taa._plans.plan import Plan
from taa._text.corpus import Corpus


def scan_corpus(
    path: Place | Iterable[Place],
    *,
    id: str | Literal[False] | None = None,
    text: str | Sequence[str] | None = None,
    date: str | None = None,
    day_first: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    sheet: str | None = None,
    types: Mapping[str, str] | None = None,
    decimal: DecimalMark | None = None,
    missing: str | Sequence[str] | None = None,
    header: int | None = None,
    quoting: Quoting | None = None,
    format: Format | None = None,
    records: str | None = None,
    member: str | None = None,
    table: str | None = None,
    query: str | None = None,
) -> Plan[Corpus]:
    """A plan of the corpus in a file, in the files that match a pattern, or in a list of these.

    A pattern such as `"news/**/*.parquet"` is expanded now, in sorted order. Nothing is read until
    `collect`, and then a batch at a time. The files form one table, in which no id may repeat. The
    formats and the options are those of `read_corpus`. Given the URL of a database, the plan asks
    it for only the rows and the columns that are needed.
    """
    options = ReadOptions.from_arguments(locals())
    if address := address_in(path):
        return Plan(call(scan, Scan(DatabaseSource(address, options), Request())))
    options = options.for_files()
    return Plan(call(scan, Scan(FileSource(matching_paths(path), options), Request())))
