"""The public ways to read files. They import the readers, and with them Polars, on first use."""

import os
from collections.abc import Mapping, Sequence
from typing import Literal

from taa._files.paths import as_path
from taa._text.corpus import Corpus


def read_corpus(
    path: str | os.PathLike[str],
    *,
    id: str | Literal[False] | None = None,
    text: str | None = None,
    date: str | None = None,
    day_first: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    sheet: str | None = None,
    types: Mapping[str, str] | None = None,
    decimal: str | None = None,
    missing: str | Sequence[str] | None = None,
) -> Corpus:
    """Read CSV, TSV, JSON Lines, Parquet, a workbook or a folder of text files, compressed or not.

    `id`, `text` and `date` name columns, in any case. Each is guessed if only one column could
    be meant; with no id column, or with `id=False`, documents are numbered from 0. `day_first`
    says how to read 01/02/2020 when no other date in its column shows it. `encoding`,
    `separator` and `sheet` override what is detected.

    `types` gives columns their types, as in `{"zip": "text", "day": "%d%m%Y"}`. `decimal` is the
    mark before decimals, "." or ",". `missing` lists cells that count as missing values.

    Every guess and every skipped row is reported as an `AlgebraWarning`. A faulty row is an
    error that names it.
    """
    from taa._files.options import ReadOptions
    from taa._files.table import Table

    options = ReadOptions(
        id,
        text,
        date,
        day_first,
        encoding,
        separator,
        sheet,
        types=types,
        decimal=decimal,
        missing=missing,
    )
    return Corpus._of(Table([as_path(path)], options).read())


def read_names(
    path: str | os.PathLike[str], *, encoding: str | None = None
) -> dict[str, list[str]]:
    """Read a name list as a dict from each entity to its aliases, ready for `count_names`.

    The file has one name to a line, or rows of `entity,alias`, with or without that header. It
    may be text, a workbook, Parquet or JSON.
    """
    from taa._files.names import name_rows

    return name_rows(as_path(path), encoding)
