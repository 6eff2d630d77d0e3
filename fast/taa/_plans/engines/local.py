"""The engine that reads the batches one after another in this process."""

from collections.abc import Callable
from typing import Any

from taa._base.notes import plural
from taa._base.progress import announce
from taa._files.remarks import Remarks
from taa._plans.engines.jobs import BoundJob

# How many parts are combined at once: more would save copying, but hold more in memory.
# Tests lower it, to force a deep tree.
FAN_IN = 4


class Total:
    """Combines parts as they arrive. A tree keeps few parts waiting, and copies each few times."""

    def __init__(self, combine: Callable[[list[Any]], Any], in_order: bool = False) -> None:
        self._combine, self._in_order = combine, in_order
        self._levels: list[list[Any]] = []

    def add(self, part: Any) -> None:
        if self._in_order:
            self._levels = [[self._combine([*self._waiting(), part])]]
            return
        for waiting in self._levels:
            waiting.append(part)
            if len(waiting) < FAN_IN:
                return
            part = self._combine(waiting[:])
            waiting.clear()
        self._levels.append([part])

    def result(self) -> Any:
        rest = self._waiting()
        return rest[0] if len(rest) == 1 else self._combine(rest)

    def _waiting(self) -> list[Any]:
        return [part for waiting in reversed(self._levels) for part in waiting]


class InProcess:
    workers = None

    def fold(self, bound: BoundJob, title: str) -> tuple[list[Any], Remarks]:
        """The total of each of the job's folds."""
        totals = [Total(fold.combine, fold.in_order) for fold in bound.job.folds]
        remarks, read = Remarks(), 0
        for partition in bound.snapshot.partitions:
            for count, parts in bound.parts(partition, remarks):
                for total in totals:
                    total.add(parts.pop(0))
                read += count
                announce(f"{title}: {plural(read, 'document')}")
        return [total.result() for total in totals], remarks
