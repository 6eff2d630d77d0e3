"""Cuts texts into batches of UTF-8 that fit a processor's cache. A zero byte ends each text."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from taa._keys.positions import starts_of

if TYPE_CHECKING:
    import polars as pl

Texts: TypeAlias = "list[str] | pl.Series"

# Tests lower these, to force the cuts and the sampling.
BATCH_SIZE = 1 << 19
SAMPLE_SIZE = 1 << 11

_BETWEEN_CHUNKS = re.compile("[^0-9A-Za-z\x80-\U0010ffff]")


class Batch(NamedTuple):
    """A range of whole texts, or a range of the characters of one long text."""

    source: "Texts | str"
    start: int
    stop: int

    def within_size(self) -> list["Batch"]:
        """This batch, or its parts if the sample misjudged it."""
        if not isinstance(self.source, list):
            return [self]
        texts = self.source[self.start : self.stop]
        if sum(map(len, texts)) + len(texts) <= 2 * BATCH_SIZE:
            return [Batch(texts, 0, len(texts))]
        return _cut(texts, _offsets(texts))

    def encode(self, *, blank_zeros: bool = False) -> NDArray[np.uint8]:
        """The padded bytes. Zeros within the texts are rare, and are sought only when asked."""
        whole = self.stop - self.start == len(self.source)
        part = self.source if whole else self.source[self.start : self.stop]
        texts = [part] if isinstance(part, str) else part
        if blank_zeros:
            texts = [text.replace("\0", " ") for text in texts]
        if isinstance(texts, list):
            content = "\0".join(texts).encode("utf-8", "surrogatepass")
        else:
            import polars as pl

            content = texts.str.join("\0").cast(pl.Binary).item()
        data = padded(content)
        if self.texts_ended:
            data[len(content)] = 0
        return data

    @property
    def texts_ended(self) -> int:
        if isinstance(self.source, str):
            return int(self.stop == len(self.source))
        return self.stop - self.start


def plan(texts: Texts) -> tuple[list[Batch], int]:
    """Jobs for the threads, and about how large all the texts are.

    A long list is judged by a sample, so that measuring every text can wait for the threads.
    """
    stride = len(texts) // SAMPLE_SIZE if isinstance(texts, list) else 0
    if stride < 2:
        offsets = _offsets(texts)
        return _cut(texts, offsets), int(offsets[-1])
    offsets = _offsets(texts[::stride]) * stride
    cuts = [min(stride * cut, len(texts)) for cut in even_cuts(offsets, BATCH_SIZE)]
    return [Batch(texts, start, stop) for start, stop in pairwise(cuts)], int(offsets[-1])


def even_cuts(offsets: NDArray[np.int64], size: int) -> list[int]:
    """Where to cut things that lie end to end into groups of about `size`, with both ends."""
    inner = np.searchsorted(offsets, np.arange(size, offsets[-1], size), side="right") - 1
    return sorted({0, *inner.tolist(), len(offsets) - 1})


def _offsets(texts: Texts) -> NDArray[np.int64]:
    if isinstance(texts, list):
        return starts_of(np.fromiter(map(len, texts), np.int64, len(texts)) + 1)
    return starts_of(texts.str.len_bytes().to_numpy().astype(np.int64) + 1)


def _cut(texts: Texts, offsets: NDArray[np.int64]) -> list[Batch]:
    long = set(np.flatnonzero(np.diff(offsets) > BATCH_SIZE).tolist())
    cuts = {*even_cuts(offsets, BATCH_SIZE), *long, *(number + 1 for number in long)}
    batches: list[Batch] = []
    for start, stop in pairwise(sorted(cuts)):
        batches.extend(_pieces(texts[start]) if start in long else [Batch(texts, start, stop)])
    return batches


def padded(content: bytes) -> NDArray[np.uint8]:
    """A copy with at least 16 spaces after it, whose size is a multiple of 64."""
    data = np.empty((len(content) + 16) // 64 * 64 + 64, np.uint8)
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
