"""What a user may say about how to read a source."""

from dataclasses import dataclass
from typing import Literal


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

    @property
    def wanted(self) -> list[str]:
        return [name for name in (self.id, self.text, self.date) if isinstance(name, str)]
