"""The settings that users may change: threads and limits."""

import os
from dataclasses import dataclass, field, fields
from types import TracebackType

from taa._base.errors import InvalidArgument, TooLarge, brief


def _default_threads() -> int:
    given = os.environ.get("TAA_THREADS", "")
    if given:
        if not given.isdecimal() or int(given) < 1:
            raise InvalidArgument(f"TAA_THREADS must be a positive integer, not {given!r}.")
        return int(given)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass
class Settings:
    threads: int = field(default_factory=_default_threads)
    max_dense_cells: int = 100_000_000
    max_listed_keys: int = 20_000_000
    max_decompressed_bytes: int = 16 * 2**30


settings = Settings()


class configure:
    """Change settings for the whole process, or, in a `with` block, until the block ends.

    `threads` bounds the threads of one call. `max_dense_cells` bounds a result that must be
    written out cell by cell, `max_listed_keys` a lazy key set that must be written out key by
    key, and `max_decompressed_bytes` what one compressed file may expand to in memory.
    """

    def __init__(
        self,
        *,
        threads: int | None = None,
        max_dense_cells: int | None = None,
        max_listed_keys: int | None = None,
        max_decompressed_bytes: int | None = None,
    ) -> None:
        given = (threads, max_dense_cells, max_listed_keys, max_decompressed_bytes)
        changes = {
            setting.name: value
            for setting, value in zip(fields(Settings), given, strict=True)
            if value is not None
        }
        for name, value in changes.items():
            if type(value) is not int or value < 1:
                raise InvalidArgument(f"{name} must be a positive integer, not {brief(value)}.")
        self._before = {name: getattr(settings, name) for name in changes}
        vars(settings).update(changes)

    def __enter__(self) -> None:
        return None

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        vars(settings).update(self._before)


def require_dense(cells: int, what: str) -> None:
    """Refuse, before any work, a result of more cells than the limit."""
    _require(cells, "cells", what, "max_dense_cells")


def require_streamed(cells: int, what: str) -> None:
    """Refuse a job that visits too many cells.

    It holds a block at a time, so its limit is higher.
    """
    _require(cells, "cells, a block at a time", what, "max_dense_cells", times=50)


def require_listed(keys: int, what: str) -> None:
    """Refuse, before any work, to visit more keys of a lazy key set than the limit."""
    _require(keys, "keys", what, "max_listed_keys")


def _require(count: int, unit: str, what: str, setting: str, times: int = 1) -> None:
    limit = times * getattr(settings, setting)
    if count > limit:
        size = f"{count:,}" if count.bit_length() < 100 else f"over 2^{count.bit_length() - 1}"
        raise TooLarge(
            f"{what} needs {size} {unit}, and the limit is {limit:,}.\n"
            f"Extract or filter first, or raise the limit with taa.configure({setting}=...)."
        )
