"""One large file of copies of the dictionary. It is written once, and kept in the cache."""

import math
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from unittest.mock import patch

from benchmarks.corpora import CACHE, dictionary

SHELVES = 7

_TERMS_OF_ONE_COPY = 219_000
_COINED_PER_DOCUMENT = 20


@dataclass(frozen=True)
class LargeFile:
    """Columns `id`, `shelf` and `text`. Each copy is followed by its coined documents, if any.

    If the vocabulary `grows`, it does so as the square root of the text (Heaps' law), through
    documents of coined words that occur once.
    """

    copies: int
    grows: bool = False
    suffix: str = ".csv"
    small: bool = False
    documents: int | None = None  # Only so many of the dictionary's are copied.

    def coined(self, copy: int) -> list[str]:
        terms = (200 if self.small else _TERMS_OF_ONE_COPY) * self.grows
        start, stop = (round(terms * math.sqrt(copies)) for copies in (max(copy, 1), copy + 1))
        words = [f"zq{number}" for number in range(start, stop)]
        step = _COINED_PER_DOCUMENT
        return [" ".join(words[first : first + step]) for first in range(0, len(words), step)]

    def distinct_rows(self) -> tuple[list[str], list[int], list[int]]:
        """Each different row's text and shelf, and the number of times that the file has it."""
        texts = dictionary(self.small)[: self.documents]
        coined = [text for copy in range(self.copies) for text in self.coined(copy)]
        shelves = [number % SHELVES for number in range(len(texts))] + [0] * len(coined)
        return texts + coined, shelves, [self.copies] * len(texts) + [1] * len(coined)

    def path(self) -> Path:
        name = f"{'small-' * self.small}{self.copies}-copies{'-growing' * self.grows}{self.suffix}"
        path = CACHE / (f"{self.documents}-documents-{name}" if self.documents else name)
        if not path.exists():
            CACHE.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(f".{os.getpid()}")
            self._write(draft)
            draft.replace(path)
        return path

    def _write(self, path: Path) -> None:
        if self.suffix == ".parquet":
            import polars as pl

            rows = pl.scan_csv(replace(self, suffix=".csv").path())
            rows.sink_parquet(path, row_group_size=20 if self.small else 10_000)
            return
        # Without Polars, which would keep the memory that it used, and add it to the measured peak.
        quoted = [text.replace('"', '""') for text in dictionary(self.small)[: self.documents]]
        with path.open("w", encoding="utf-8", newline="") as file:
            file.write("id,shelf,text\n")
            for copy in range(self.copies):
                for number, text in enumerate(quoted):
                    file.write(f'd{copy}-{number},{number % SHELVES},"{text}"\n')
                for number, text in enumerate(self.coined(copy)):
                    file.write(f"c{copy}-{number},0,{text}\n")


@contextmanager
def in_batches(small: bool) -> Iterator[None]:
    """Have a small file read in batches and parts, as a large one is."""
    from taa._files import source

    with patch.object(source, "BATCH_BYTES", 2**16 if small else source.BATCH_BYTES):
        yield
