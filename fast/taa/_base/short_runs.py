"""Lets a process that does one small job avoid Numba, which takes longer to load than the job.

Each step of counting words also has a version in Python or NumPy, with the same result.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# Plain Python counts the words of so many bytes in the time that Numba takes to load.
MOST_ITEMS = 2 * 2**20

_is_short_run = ContextVar("is_short_run", default=False)


@contextmanager
def short_run() -> Iterator[None]:
    """The process ends after this work, so no later work would gain from loading the kernels."""
    token = _is_short_run.set(True)
    try:
        yield
    finally:
        _is_short_run.reset(token)


def _has_numba() -> bool:
    return "numba" in sys.modules


def spares_numba(items: int) -> bool:
    """Whether a step on this many bytes, tokens or cells should avoid the compiled kernels."""
    return _is_short_run.get() and items <= MOST_ITEMS and not _has_numba()
