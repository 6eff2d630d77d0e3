"""Runs kernels side by side. They release the GIL, so plain threads do."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

from taa._base.settings import settings

Part = TypeVar("Part")
Result = TypeVar("Result")

# Below this many steps a thread costs more than it saves. Tests lower it to force the split.
WORK_PER_THREAD = 100_000


def threads_for(work: int) -> int:
    """How many parts to cut `work` steps into."""
    return max(1, min(settings.threads, work // WORK_PER_THREAD))


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """One pool to a process, since a forked child inherits no threads. It grows on demand."""
    return ThreadPoolExecutor(max_workers=256, thread_name_prefix="taa")


def in_parallel(function: Callable[[Part], Result], parts: Sequence[Part]) -> list[Result]:
    """`function` of each part, one thread to a part; the caller's thread takes the first."""
    if len(parts) < 2:
        return [function(part) for part in parts]
    others = [_pool(os.getpid()).submit(function, part) for part in parts[1:]]
    try:
        first = function(parts[0])
    finally:
        wait(others)
    return [first, *(other.result() for other in others)]
