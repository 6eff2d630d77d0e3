"""Runs kernels in parallel. Kernels release the GIL, so ordinary threads are enough."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from functools import cache
from itertools import islice
from threading import Event
from typing import TypeVar

from taa._base.settings import settings

Part = TypeVar("Part")
Result = TypeVar("Result")

# Below this many steps a thread costs more than it saves. Tests lower it to force the split.
WORK_PER_THREAD = 100_000
# A kernel cannot be interrupted, so work that can outgrow its input is cut into calls of about
# this many steps, which take a fraction of a second. Tests lower this too.
WORK_PER_CALL = 1 << 25


def threads_for(work: int) -> int:
    """How many parts to cut `work` steps into."""
    return max(1, min(settings.threads, work // WORK_PER_THREAD))


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """The pool for this process id. A forked child needs its own, as it inherits no threads."""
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


def read_ahead(items: Iterator[Part], depth: int) -> Iterator[Part]:
    """Yield the items, while another thread prepares up to `depth` of the next ones."""
    if settings.threads == 1:
        yield from items
        return
    context, maker = copy_context(), ThreadPoolExecutor(1, thread_name_prefix="taa-reader")
    coming: deque[Future[list[Part]]] = deque()
    try:
        while True:
            while len(coming) <= depth:
                coming.append(maker.submit(context.run, lambda: list(islice(items, 1))))
            if not (made := coming.popleft().result()):
                return
            yield made.pop()
    finally:
        # The garbage collector may close this generator on any thread, so it must not wait.
        maker.shutdown(wait=False, cancel_futures=True)


def in_stages(stages: Callable[[Part], Iterator[Result]], parts: Sequence[Part]) -> list[Result]:
    """Like `in_parallel`, for long work that is written as a generator.

    The result for a part is the last value that its generator yields. After Ctrl-C, or an error in
    any thread, every thread stops at its next yield.
    """
    if len(parts) == 1:
        return list(deque(stages(parts[0]), maxlen=1))
    stopping = Event()

    def run(part: Part) -> Result:
        try:
            results = stages(part)
            latest = next(results)
            while not stopping.is_set():
                latest = next(results)
        except StopIteration:
            pass
        except BaseException:
            stopping.set()
            raise
        return latest

    try:
        return in_parallel(run, parts)
    finally:
        stopping.set()
