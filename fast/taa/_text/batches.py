"""Cuts texts into batches of UTF-8 that fit a processor's cache. A zero byte ends each text."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import polars as pl

Texts: TypeAlias = "list[str] | pl.Series"

# Tests lower this to force the cuts.
BATCH_SIZE = 1 << 19

_BETWEEN_CHUNKS = re.compile("[^0-9A-Za-z\x80-\U0010ffff]")


class Batch(NamedTuple):
    """A range of whole texts, or a range of the characters of one long text."""

    source: "Texts | str"
    start: int
    stop: int

    def encode(self) -> tuple[NDArray[np.uint8], NDArray[np.intp]]:
        """The bytes, padded for the kernels, and the position at which each text ends."""
        part = self.source[self.start : self.stop]
        if isinstance(part, str):
            return _encode([part.replace("\0", " ")], ended=self.stop == len(self.source))
        data, ends = _encode(part, ended=True)
        if len(ends) > len(part):
            return _encode([text.replace("\0", " ") for text in part], ended=True)
        return data, ends


def cut(texts: Texts) -> tuple[list[Batch], int]:
    """The batches, and the size of all the texts."""
    if isinstance(texts, list):
        sizes = np.fromiter(map(len, texts), np.int64, len(texts)) + 1
    else:
        sizes = texts.str.len_bytes().to_numpy().astype(np.int64) + 1
    long = np.flatnonzero(sizes > BATCH_SIZE)
    batches: list[Batch] = []
    for start, stop in pairwise(sorted({*even_cuts(sizes, BATCH_SIZE), *long, *(long + 1)})):
        if sizes[start] > BATCH_SIZE:
            batches.extend(_pieces(texts[int(start)]))
        else:
            batches.append(Batch(texts, int(start), int(stop)))
    return batches, int(sizes.sum())


def even_cuts(sizes: NDArray[np.int64], size: int) -> list[int]:
    """Where to cut a row of things into groups of about `size`, both ends included."""
    reached = np.cumsum(sizes)
    marks = np.arange(size, reached[-1] if len(sizes) else 0, size)
    return sorted({0, *np.searchsorted(reached, marks, side="right").tolist(), len(sizes)})


def padded(content: bytes) -> NDArray[np.uint8]:
    """A copy with at least eight spaces after it, whose size is a multiple of 64."""
    data = np.empty((len(content) + 8) // 64 * 64 + 64, np.uint8)
    data[: len(content)] = np.frombuffer(content, np.uint8)
    data[len(content) :] = ord(" ")
    return data


def _pieces(text: str) -> Iterator[Batch]:
    start = 0
    while start < len(text):
        between = _BETWEEN_CHUNKS.search(text, start + BATCH_SIZE)
        stop = between.start() if between else len(text)
        yield Batch(text, start, stop)
        start = stop


def _encode(texts: Texts, *, ended: bool) -> tuple[NDArray[np.uint8], NDArray[np.intp]]:
    if isinstance(texts, list):
        content = "\0".join(texts).encode("utf-8", "surrogatepass")
    else:
        import polars as pl

        content = texts.str.join("\0").cast(pl.Binary).item()
    data = padded(content)
    if ended:
        data[len(content)] = 0
    return data, np.flatnonzero(data == 0)
