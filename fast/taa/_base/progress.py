"""Progress reports: long work announces its stage, and listeners show it."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# A shorter run shows nothing. Tests lower it.
QUIET_SECONDS = 3.0

listeners: list[Callable[[str], None]] = []


def announce(stage: str) -> None:
    for listener in listeners:
        listener(stage)


@contextmanager
def showing_progress(is_wanted: bool | None) -> Iterator[None]:
    """Keep the latest stage on one line of standard error, and wipe that line at the end.

    If `is_wanted` is None, the line is shown only in a terminal or a notebook, and only if there is
    no other listener.
    """
    if is_wanted is None:
        is_watched = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        is_wanted = is_watched and not listeners
    started, width = time.monotonic(), 0

    def show(stage: str) -> None:
        nonlocal width
        if is_wanted and (seconds := time.monotonic() - started) >= QUIET_SECONDS:
            line = f"{stage} ({seconds:.0f} s)".ljust(width)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            width = len(line)

    listeners.append(show)
    try:
        yield
    finally:
        listeners.remove(show)
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)
