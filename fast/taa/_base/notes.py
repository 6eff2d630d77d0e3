"""Tells the user what was guessed, skipped or assumed."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

from taa._base.errors import AlgebraWarning

Note = Callable[[str], None]

_collector: ContextVar[Note | None] = ContextVar("collector", default=None)


@contextmanager
def notes_to(collector: Note) -> Iterator[None]:
    """Send this thread's notes to a function. A worker needs this, as nobody sees its warnings."""
    token = _collector.set(collector)
    try:
        yield
    finally:
        _collector.reset(token)


def note(message: str) -> None:
    """Warn at the line of the user's own code, however deep in this package the cause lies."""
    if collector := _collector.get():
        collector(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("taa."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AlgebraWarning, stacklevel=level)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def note_selection(
    condition: str, read: int, chosen: int, unknown: int, *, noun: str = "document"
) -> None:
    """Warn if a condition was `unknown` for some rows, or chose none of those that were read."""
    if unknown:
        note(f"Left out {plural(unknown, noun)} where the condition met a missing value.")
    if read and not chosen:
        note(f"The condition {condition} keeps 0 of {plural(read, noun)}.")


def note_empty(empty: int, count: int, first: str) -> None:
    if empty:
        share = f"{empty:,} of {plural(count, 'document')}"
        note(f"Empty text in {share}, starting with {first}. Each is kept, as a row of zeros.")
