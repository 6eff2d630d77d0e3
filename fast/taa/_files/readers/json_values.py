"""Parses JSON, with errors that name the line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from taa._base.errors import InvalidArgument, brief

_NOT_SPACE = re.compile(r"[^\s\ufeff]")


class JsonParser:
    """A JSON parser. If an object repeats a key, the last value wins and `doubt` has a warning."""

    def __init__(self, origin: str) -> None:
        self.origin, self.doubt, self._line = origin, "", 1
        # NaN and Infinity are no JSON, but Python writes them for missing numbers.
        self._decoder = json.JSONDecoder(
            parse_constant=lambda _: None, object_pairs_hook=self._object
        )

    def line(self, line: bytes, number: int) -> Any:
        self._line = number
        try:
            return self._decoder.decode(line.decode().rstrip().lstrip("\ufeff"))
        except (RecursionError, ValueError) as error:
            raise self._refusal(error, number) from None

    def values(self, text: str) -> Iterator[tuple[int, Any]]:
        """Values that follow one another, each with the number of its first line."""
        start, stop = 0, 0
        while found := _NOT_SPACE.search(text, stop):
            self._line += text.count("\n", start, found.start())
            start = found.start()
            try:
                value, stop = self._decoder.raw_decode(text, start)
            except (RecursionError, ValueError) as error:
                raise self._refusal(error, getattr(error, "lineno", self._line)) from None
            yield self._line, value

    def _object(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs) and not self.doubt:
            for key in (key for key, value in pairs if found[key] != value):
                self.doubt = (
                    f"{self.origin}: an object at or below line {self._line} has the key "
                    f"{brief(key)} twice. Only the last value of such a key is read."
                )
                break
        return found

    def _refusal(self, error: Exception, line: int) -> InvalidArgument:
        cause = f"cannot be read: {error}"
        if isinstance(error, json.JSONDecodeError):
            cause = f"is not valid JSON: {error.msg} (column {error.colno})"
        return InvalidArgument(
            f"{self.origin}, line {line} {cause}. Expected one object to a line, or one array of "
            "objects. If the file is no JSON, pass --format (format=), such as csv or lines."
        )
