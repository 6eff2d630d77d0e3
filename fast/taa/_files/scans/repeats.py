"""Finds the hashes that repeat among any number of ids, in bounded memory."""

from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile, gettempdir
from typing import IO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import TooLarge

Hashes: TypeAlias = NDArray[np.uint64]

# How many hashes are sorted and written to disk at a time. Tests lower it, to force that.
RUN_LENGTH = 2**20

_BUCKETS = np.arange(2**10, dtype=np.uint64) << 54
# Chance makes this many pairs of equal 64-bit hashes only among more than 10¹¹ ids.
_BY_CHANCE = 1000


class Repeats:
    """Finds repeated hashes by an external sort.

    Sorted runs go to an anonymous temporary file, which cannot outlive the process. They are read
    back one bucket at a time, a bucket being the hashes with the same top ten bits.
    """

    def __init__(self) -> None:
        self._waiting: list[Hashes] = []
        self._held = 0
        self._file: IO[bytes] | None = None
        # For each run, the offset in the file at which each bucket starts, and then the end.
        self._runs: list[NDArray[np.int64]] = []

    def add(self, later: Iterable[Hashes]) -> None:
        for hashes in later:
            for start in range(0, len(hashes), RUN_LENGTH):
                self._waiting.append(hashes[start : start + RUN_LENGTH])
                self._held += len(self._waiting[-1])
                if self._held >= RUN_LENGTH:
                    self._write(self._sorted_run())

    def earliest(self) -> Hashes:
        """A bounded number of repeated hashes, including that of the first id to repeat."""
        most = 2 * RUN_LENGTH + _BY_CHANCE  # more than one run can hold
        found, runs = np.empty(0, np.uint64), np.empty(0, np.int64)
        for pieces in self._buckets():
            hashes = np.concatenate(pieces)
            ordered = np.sort(hashes)
            is_repeat = ordered[1:] == ordered[:-1]
            if not is_repeat.any():
                continue
            is_repeat[1:] &= ordered[2:] != ordered[:-2]  # Only the second occurrence counts.
            numbers = np.repeat(np.arange(len(pieces)), list(map(len, pieces)))
            runs = np.append(runs, numbers[np.argsort(hashes, kind="stable")[1:][is_repeat]])
            found = np.append(found, ordered[1:][is_repeat])
            if len(found) > 2 * most:
                kept = np.argpartition(runs, most)[:most]
                found, runs = found[kept], runs[kept]
        return found

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _sorted_run(self) -> Hashes:
        run = np.concatenate([np.empty(0, np.uint64), *self._waiting])
        self._waiting, self._held = [], 0
        run.sort()
        # Two of each are enough, and keep a bucket small even if all the ids are the same.
        return np.concatenate([run[:2], run[2:][run[2:] != run[:-2]]])

    def _write(self, run: Hashes) -> None:
        try:
            self._file = self._file or TemporaryFile()  # noqa: SIM115
            starts = np.append(np.searchsorted(run, _BUCKETS), len(run))
            self._runs.append(self._file.tell() + run.itemsize * starts)
            self._file.write(run.data)
            self._file.flush()
        except OSError as error:
            raise TooLarge(
                f"Checking the ids takes 8 bytes for each in {gettempdir()}: {error.strerror}.\n"
                "Set TMPDIR to another folder, or number the documents with --no-id (id=False)."
            ) from None

    def _buckets(self) -> Iterator[list[Hashes]]:
        """For each bucket in turn, its hashes from each run."""
        if self._file is None:
            yield [self._sorted_run()]
            return
        self._write(self._sorted_run())
        for bucket in range(len(_BUCKETS)):
            pieces = []
            for starts in self._runs:
                self._file.seek(starts[bucket])
                content = self._file.read(starts[bucket + 1] - starts[bucket])
                pieces.append(np.frombuffer(content, np.uint64))
            yield pieces
