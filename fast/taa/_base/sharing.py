"""A queue of small jobs that threads take from, so that a slow thread does not delay the rest."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from taa._base.threads import in_parallel, threads_for

Item = TypeVar("Item")
Result = TypeVar("Result")


def share(
    worker: Callable[[Iterator[Item]], Result], jobs: Iterable[Item], work: int
) -> list[Result]:
    """Call `worker` once in each thread, with an iterator over the jobs that this thread takes.

    `work` is the total number of steps, which decides how many threads are used.
    """
    waiting = deque(jobs)

    def take() -> Iterator[Item]:
        while True:
            try:
                job = waiting.popleft()
            except IndexError:
                return
            yield job

    def run(_thread: int) -> Result:
        try:
            return worker(take())
        finally:
            waiting.clear()  # after an error or an interrupt, the others stop soon

    return in_parallel(run, range(max(1, min(len(waiting), threads_for(work)))))


def for_each(function: Callable[[Item], Result], jobs: Iterable[Item], work: int) -> list[Result]:
    """`[function(job) for job in jobs]`, on as many threads as `work` steps are worth."""
    if threads_for(work) == 1:
        return [function(job) for job in jobs]
    results: dict[int, Result] = {}

    def worker(numbered: Iterator[tuple[int, Item]]) -> None:
        for number, job in numbered:
            results[number] = function(job)

    share(worker, enumerate(jobs), work)
    return [results[number] for number in range(len(results))]
