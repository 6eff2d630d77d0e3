"""Holds a sequence of large values on disk, for a job that must read them more than once."""

import pickle
from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Spilled(Generic[Item]):
    """Items that are pickled to a temporary file, and can be iterated over again and again.

    The first item stays in memory, so that a job of one batch writes nothing. The file has no name,
    so the system removes it when it is closed, even if the process is killed.
    """

    def __init__(self, items: Iterable[Item]) -> None:
        self._first: list[Item] = []
        self._count, self._file = 0, None
        try:
            for item in items:
                if not self._first:
                    self._first.append(item)
                    continue
                self._file = self._file or TemporaryFile(prefix="taa-")  # noqa: SIM115
                pickle.dump(item, self._file, pickle.HIGHEST_PROTOCOL)
                self._count += 1
        except BaseException:
            self.close()
            raise

    def __iter__(self) -> Iterator[Item]:
        yield from self._first
        if self._file:
            self._file.seek(0)
            for _ in range(self._count):
                yield pickle.load(self._file)

    def close(self) -> None:
        if self._file:
            self._file.close()
