"""The public ways to read files. They import the readers, and with them Polars, on first use."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from taa._files.databases.addresses import address_in
from taa._files.options import DecimalMark, Format, Quoting, ReadOptions
from taa._files.paths import Place, as_path, matching_paths
from taa._text.corpus import Corpus
from taa._text.tokenizer import require_flag


def read_corpus(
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
) -> Corpus:
    """Read a table, a bibliographic export or a folder of text files, compressed or not.

    `path` may also be a pattern such as `"news/*.csv"`, or a list. The files then form one table.
    Or it is the URL of a PostgreSQL, SQLite or DuckDB database, of which a `table` or the result
    of a `query` is read, in the order of its ids.

    `id`, `text` and `date` name columns, in any case. Each is guessed if only one column could
    be meant; with no id column, or with `id=False`, documents are numbered from 0. `text` may be
    a list of columns, and no phrase then runs from one into the next. `day_first` says how to
    read 01/02/2020 when no other date in its column shows it.

    `format`, `encoding`, `separator`, `quoting` and `sheet` override what is detected. `header` is
    the number of the header's row, counted from 1, or False if there is none. `records` is the key
    under which JSON holds the documents, and `member` names the files to read in an archive.

    `types` gives columns their types, as in `{"zip": "text", "day": "%d%m%Y"}`. `decimal` is the
    mark before decimals, "." or ",". `missing` lists cells that count as missing values.

    Every guess and every skipped row is reported as an `AlgebraWarning`. A faulty row is an
    error that names it.
    """
    from taa._files.table import TableReader

    options = ReadOptions.from_arguments(locals())
    if address := address_in(path):
        from taa._files.databases.reading import read_database

        return Corpus._of(read_database(address, options))
    options = options.for_files()
    return Corpus._of(TableReader(matching_paths(path), options).read())


def read_names(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    header: bool | None = None,
    aliases: str | int | Sequence[str | int] | None = None,
) -> dict[str, list[str]]:
    """Read a name list as a dict from each entity to its aliases, ready for `count_names`.

    The file has one name to a line, or rows of `entity,alias`, with or without that header. It
    may be text, a workbook, Parquet or JSON.

    `header` says whether the first row names the columns. `aliases` lists the columns whose cells
    are looked for, by heading or by number from 1. Otherwise both are guessed, and a warning names
    any row or column that is left out.
    """
    from taa._files.name_columns import Choices
    from taa._files.names import name_rows

    if header is not None:
        require_flag("header", header)
    columns = aliases if aliases is None or isinstance(aliases, list | tuple) else [aliases]
    return name_rows(as_path(path), encoding, Choices(header, columns))
