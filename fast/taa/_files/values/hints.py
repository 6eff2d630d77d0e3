"""The user's options about a table's values, and the advice that tells how to give them."""

import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from taa._base.errors import InvalidArgument, brief

# The ways to write a date as a count of units. Each has the length of its unit in microseconds, and
# its count on 1 January 1970.
DATE_COUNTS = {
    "unix-seconds": (10**6, 0),
    "unix-milliseconds": (10**3, 0),
    "spreadsheet-days": (86_400 * 10**6, 25_569),
}
TYPES = ("text", "number", "boolean", "date", *DATE_COUNTS)


@dataclass(frozen=True)
class Hints:
    """The options of `read_corpus` that concern values. `types` pairs columns with types."""

    day_first: bool | None = None
    decimal: str | None = None
    missing: tuple[str, ...] = ()
    types: tuple[tuple[str, str], ...] = ()


def checked_hints(day_first: bool | None, decimal: object, missing: object, types: object) -> Hints:
    if decimal is not None and not (isinstance(decimal, str) and decimal in (".", ",")):
        raise InvalidArgument(f"The decimal mark is '.' or ',', not {brief(decimal)}.")
    return Hints(day_first, decimal, _missing_cells(missing), _column_types(types))


def _missing_cells(given: object) -> tuple[str, ...]:
    if given is None:
        return ()
    cells = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if isinstance(given, Mapping | bytes) or not all(type(c) in (str, int, float) for c in cells):
        raise InvalidArgument(f"missing= takes cells, such as ['unknown'], not {brief(given)}.")
    return tuple(str(cell).strip() for cell in cells)


def _column_types(given: object) -> tuple[tuple[str, str], ...]:
    if given is None:
        return ()
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise InvalidArgument(f"types= takes a dict such as {{'zip': 'text'}}, not {brief(given)}.")
    for name, kind in given.items():
        if not isinstance(kind, str) or not (kind in TYPES or _is_date_format(kind)):
            raise InvalidArgument(
                f"The column {name!r} cannot have the type {brief(kind)}. The types are "
                f"{', '.join(map(repr, TYPES))}, and date formats with a year, such as '%d%m%Y'."
            )
    return tuple(given.items())


def _is_date_format(text: str) -> bool:
    """Whether strptime finds the year in a date that was written in this format."""
    example = datetime(2020, 3, 31, tzinfo=UTC)
    try:
        return datetime.strptime(example.strftime(text), text).year == example.year
    except Exception:  # A repeated directive raises an error of the `re` module.
        return False


def type_option(column: str, kind: str) -> str:
    """How to give a column a type, in a command and in Python."""
    return f"--type {shell_word(f'{column}={kind}')} (types={{{column!r}: {kind!r}}})"


def decimal_option(mark: str) -> str:
    return f"--decimal {mark!r} (decimal={mark!r})"


def missing_advice(cell: str) -> str:
    option = f"--missing={shell_word(cell)} (missing=[{brief(cell)}])"
    return f"To count such cells as missing, pass {option}."


def shell_word(text: str) -> str:
    """The text quoted for a shell, or "..." if it is long or unprintable.

    Users paste advice into a shell, where text from a file must never run as a command.
    """
    return shlex.quote(text) if text.isprintable() and len(text) <= 60 else "..."
