"""What a user may say about how to read a source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from taa._files.values.hints import Hints, checked_hints


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read_corpus`."""

    id: str | Literal[False] | None = None
    text: str | None = None
    date: str | None = None
    day_first: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    types: Mapping[str, str] | None = None
    decimal: str | None = None
    missing: str | Sequence[str] | None = None

    @property
    def hints(self) -> Hints:
        return checked_hints(self.day_first, self.decimal, self.missing, self.types)

    @property
    def wanted(self) -> list[str]:
        return [name for name in (self.id, self.text, self.date) if isinstance(name, str)]
