"""The options with which a user says how to read a source."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, Self, get_args

from taa._base.errors import InvalidArgument, brief
from taa._files.values.hints import Hints, checked_hints

DecimalMark = Literal[".", ","]
Quoting = Literal["double", "backslash", "single", "none"]
Format = Literal[
    "csv",
    "lines",
    "json",
    "jsonl",
    "json-columns",
    "json-index",
    "parquet",
    "xlsx",
    "ris",
    "wos",
    "medline",
    "endnote",
    "bibtex",
    "conllu",
]


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read_corpus` and `scan_corpus`, which have an argument for each field."""

    id: str | Literal[False] | None = None
    text: str | Sequence[str] | None = None
    date: str | None = None
    day_first: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    sheet: str | None = None
    types: Mapping[str, str] | None = None
    decimal: str | None = None
    missing: str | Sequence[str] | None = None
    header: int | None = None  # the number of its row, counted from 1, or False for none
    quoting: Quoting | None = None
    format: Format | None = None
    records: str | None = None
    member: str | None = None
    table: str | None = None
    query: str | None = None

    @classmethod
    def from_arguments(cls, arguments: Mapping[str, Any]) -> Self:
        """Take each option by name from the `locals()` of one of those functions."""
        return cls(**{option.name: arguments[option.name] for option in fields(cls)})

    def __post_init__(self) -> None:
        if isinstance(self.text, list):
            object.__setattr__(self, "text", tuple(self.text))
        names = self.text if isinstance(self.text, tuple) else [self.text or ""]
        if not names or not all(isinstance(name, str) for name in names):
            raise InvalidArgument(
                f"text must name a column, or be a list of names, not {brief(self.text)}. "
                "Give a column's number as a str, such as '2'."
            )
        for name in ("encoding", "separator", "sheet", "records", "member", "table", "query"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InvalidArgument(f"{name} must be a str, not {brief(value)}.")
        if self.table is not None and self.query is not None:
            raise InvalidArgument("Give a table or a query, and not both.")
        for name, choices in (("quoting", get_args(Quoting)), ("format", get_args(Format))):
            if (value := getattr(self, name)) is not None and value not in choices:
                raise InvalidArgument(
                    f"{name} must be one of {', '.join(choices)}, not {brief(value)}."
                )
        mark = self.separator
        if mark is not None and (len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0'):
            raise InvalidArgument(f"The separator must be one ASCII character, not {mark!r}.")
        if (mark, self.quoting) in (("'", "single"), ("\\", "backslash")):
            raise InvalidArgument(f"{mark!r} cannot be both the separator and part of the quoting.")
        # To pandas, 0 means the first row. Taking it for False would be a silent misreading.
        is_row = isinstance(self.header, int) and 0 < self.header < 2**31
        if not is_row and self.header is not None and self.header is not False:
            raise InvalidArgument(
                f"header must be a row's number, from 1, or False, not {brief(self.header)}."
            )

    def for_files(self) -> Self:
        """These options, after checking that none of them is only for databases."""
        if self.table is not None or self.query is not None:
            raise InvalidArgument(
                "--table and --query (table=, query=) need the URL of a database, such as "
                "postgresql://user@host/news, sqlite:///news.db or duckdb:///news.duckdb."
            )
        return self

    @property
    def texts(self) -> tuple[str, ...]:
        """The columns that were named for the text."""
        return (self.text,) if isinstance(self.text, str) else tuple(self.text or ())

    @property
    def hints(self) -> Hints:
        return checked_hints(self.day_first, self.decimal, self.missing, self.types)

    @property
    def wanted(self) -> list[str]:
        """All the columns that the user named, for the id, the text or the date."""
        return [name for name in (self.id, *self.texts, self.date) if isinstance(name, str)]
