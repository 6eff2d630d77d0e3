"""JSON Lines and JSON arrays, in batches."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._files.columns import TEXT_NAMES, named_like, plain
from taa._files.content.streams import look_ahead
from taa._files.frames import mended, series
from taa._files.readers.lines import line_batches
from taa._files.rows import Rows


def json_rows(
    blocks: Iterator[bytes], origin: str, text: str | None, *, whole: bool
) -> Iterator[Rows]:
    """One object to a line. A file that is read `whole` may instead be a single JSON value."""
    tables = _Tables(origin, TEXT_NAMES if text is None else frozenset({plain(text)}))
    head, blocks = look_ahead(blocks, 256)
    if whole or head.lstrip().startswith(b"["):
        content = b"".join(blocks)
        if content.strip() and not re.match(rb"\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{", content):
            yield tables.of(dict(enumerate(_objects(_parse(content, origin, 1)), 1)))
            return
        blocks = iter([content])
    for first, lines in line_batches(blocks, origin):
        numbered = enumerate(lines, first)
        if objects := {at: _parse(line, origin, at) for at, line in numbered if line.strip()}:
            yield tables.of(objects)


def _objects(value: Any) -> list[Any]:
    """The rows of an array, or of an object that wraps one array of objects."""
    if isinstance(value, dict):
        arrays = [v for v in value.values() if isinstance(v, list) and v and isinstance(v[0], dict)]
        if len(arrays) == 1 and not named_like(TEXT_NAMES, value):
            return arrays[0]
    if not isinstance(value, list):
        return [value]
    return [{"text": row} if isinstance(row, str) else row for row in value]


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


@dataclass
class _Tables:
    """Turns objects into rows. A text that first appears as an array is a column of tokens."""

    origin: str
    text_names: frozenset[str]
    tokenised: dict[str, bool] = field(default_factory=dict)

    def of(self, objects: dict[int, Any]) -> Rows:
        for number, row in objects.items():
            if not isinstance(row, dict):
                raise InvalidArgument(
                    f"{self.origin}, row {number} is {brief(row)}, not a JSON object."
                )
        names = dict.fromkeys(chain(self.tokenised, *objects.values()))
        columns = [self._column(name, objects) for name in names]
        frame = pl.DataFrame(columns or None, height=len(objects))
        return Rows(frame, self.origin, np.array(list(objects), np.int64), ragged=True)

    def _column(self, name: str, objects: dict[int, Any]) -> pl.Series:
        values = [row.get(name) for row in objects.values()]
        first = next((value for value in values if value is not None), None)
        if first is not None and plain(name) in self.text_names:
            self.tokenised.setdefault(name, _is_tokens(first))
        if not self.tokenised.get(name):
            return series(mended(name), list(map(_cell, values)))
        for number, value in zip(objects, values, strict=True):
            if value is not None and not _is_tokens(value):
                raise InvalidArgument(
                    f"{self.origin}, row {number}: {name!r} holds arrays of tokens in the rows "
                    f"before, and here {brief(value)}."
                )
        return pl.Series(name, [list(map(mended, v or ())) for v in values], pl.List(pl.String))


def _is_tokens(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(token, str) for token in value)


def _cell(value: object) -> str | None:
    """Text, as in a CSV file, so that a column's type never depends on which lines came first."""
    if value is None or isinstance(value, str):
        return value
    return json.dumps(value, ensure_ascii=False)
