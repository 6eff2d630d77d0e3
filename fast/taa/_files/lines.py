"""Formats with one document to a line: JSON Lines and plain text. Also a JSON array."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._files import records
from taa._files.frames import series
from taa._files.rows import Rows
from taa._files.streams import look_ahead


def line_batches(blocks: Iterator[bytes], origin: str) -> Iterator[tuple[int, list[bytes]]]:
    """Whole lines, and the number of the first of them."""
    pending, number = b"", 1
    for block in blocks:
        *lines, pending = (pending + block).splitlines(keepends=True) or [b""]
        yield number, lines
        number += len(lines)
        if len(pending) > records.MAX_ROW_BYTES:
            raise TooLarge(
                f"{origin}, row {number} is longer than the limit of "
                f"{records.MAX_ROW_BYTES:,} bytes."
            )
    yield number, pending.splitlines()


def text_rows(blocks: Iterator[bytes], origin: str) -> Iterator[Rows]:
    for first, lines in line_batches(blocks, origin):
        texts = series("text", [line.rstrip(b"\r\n").decode() for line in lines])
        yield Rows.counted(texts.to_frame(), origin, first)


def json_rows(blocks: Iterator[bytes], origin: str) -> Iterator[Rows]:
    head, blocks = look_ahead(blocks, 256)
    if head.lstrip().startswith(b"["):
        yield _table(dict(enumerate(_parse(b"".join(blocks), origin, 1), 1)), origin)
        return
    for first, lines in line_batches(blocks, origin):
        numbered = enumerate(lines, first)
        yield _table(
            {at: _parse(line, origin, at) for at, line in numbered if line.strip()}, origin
        )


def _parse(text: bytes, origin: str, line: int) -> Any:
    try:
        return json.loads(text.decode().rstrip(), parse_constant=lambda _: None)
    except json.JSONDecodeError as error:
        raise InvalidArgument(
            f"{origin}, line {line + error.lineno - 1} is not valid JSON: {error.msg} "
            f"(column {error.colno}). Expected one object to a line, or one array of objects."
        ) from None
    except (RecursionError, ValueError) as error:
        raise InvalidArgument(f"{origin}, line {line} cannot be read: {error}.") from None


def _table(objects: dict[int, Any], origin: str) -> Rows:
    for number, found in objects.items():
        if not isinstance(found, dict):
            raise InvalidArgument(f"{origin}, row {number} is {brief(found)}, not a JSON object.")
    names = dict.fromkeys(chain.from_iterable(objects.values()))
    columns = [series(name, [_cell(row.get(name)) for row in objects.values()]) for name in names]
    return Rows(
        pl.DataFrame(columns or None, height=len(objects)),
        origin,
        np.array(list(objects), np.int64),
        ragged=True,
    )


def _cell(value: object) -> str | None:
    """Text, as in a CSV file, so that a column's type never depends on which lines came first."""
    if value is None or isinstance(value, str):
        return value
    return json.dumps(value, ensure_ascii=False)
