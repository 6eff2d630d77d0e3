"""Workbooks."""

import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import Note
from taa._files.columns import listed, match_column
from taa._files.content.streams import require_expansion
from taa._files.readers.header import SAMPLE_ROWS, check_header, data_rows, find_header
from taa._files.rows import Rows


def read_sheet(path: Path, sheet: str | None, wanted: Sequence[str], note: Note) -> pl.DataFrame:
    """Every cell as text. By default, of the first visible sheet with the most familiar header."""
    import fastexcel

    try:
        if path.suffix.lower() == ".zip":
            raise InvalidArgument(f"{path} is a zip archive. Unpack it first.")
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                require_expansion(sum(part.file_size for part in archive.infolist()), path)
        book = fastexcel.read_excel(path)
        names = book.sheet_names
        chosen = None if sheet is None else match_column(sheet, names)
        if sheet is not None and chosen is None:
            raise InvalidArgument(f"{path} has no sheet {sheet!r}. It has {listed(names)}.")
        loaded = (
            book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            for name in ([chosen] if chosen else names)
        )
        filled = (
            (each.name, each.to_polars())
            for each in loaded
            if each.height and (chosen or each.visible == "visible")
        )
        best = max(filled, key=lambda pair: _familiarity(pair[1], wanted), default=None)
    except (fastexcel.FastExcelError, zipfile.BadZipFile) as error:
        cause = str(error).partition("\n")[0]
        raise InvalidArgument(f"{path} is not a workbook that can be read: {cause}") from None
    if best is None:
        raise InvalidArgument(f"{path} is empty.")
    if len(names) > 1 and not chosen:
        note(f"{path}: of the sheets {listed(names)}, only {best[0]!r} was read.")
    return best[1]


def _sample(cells: pl.DataFrame) -> list[tuple[str, ...]]:
    return cells.head(SAMPLE_ROWS).fill_null("").rows()


def _familiarity(cells: pl.DataFrame, wanted: Sequence[str]) -> int:
    header = find_header(_sample(cells), wanted)
    return header.familiar if header else -1


def sheet_rows(
    cells: pl.DataFrame, origin: str, wanted: Sequence[str], note: Note
) -> Iterator[Rows]:
    sample = _sample(cells)
    header = find_header(sample, wanted)
    if header is None:
        raise InvalidArgument(f"{origin} has no header in its first {SAMPLE_ROWS} rows.")
    check_header(header, sample, origin, note)
    body = cells.slice(header.index + 1).rename(dict(zip(cells.columns, header.names, strict=True)))
    return data_rows([Rows.counted(body, origin, header.index + 2)], header, origin, note)
