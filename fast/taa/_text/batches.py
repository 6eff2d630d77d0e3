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

# All of ASCII but its letters and digits.
_BETWEEN_CHUNKS = re.compile(r"[\0-/:-@\[-`{-\x7f]")


class Encoded(NamedTuple):
    """Padded bytes, and the number of texts that end in them."""

    data: NDArray[np.uint8]
    texts_ended: int


class TextBatch(NamedTuple):
    """A range of whole texts, or a range of the characters of one long text."""

    source: "Texts | str"
    start: int
    stop: int
    keeps_texts_whole: bool = False

    def encode(self, *, blank_zeros: bool = False) -> Iterator[Encoded]:
        """The batch as padded UTF-8, in several parts if it is far larger than was estimated.

        A NUL within a text would look like the text's end. That is rare, so the caller checks the
        number of ends, and if there are too many calls again with `blank_zeros`.
        """
        part = self.source[self.start : self.stop]
        texts = [part] if isinstance(part, str) else part
        ended = int(self.stop == len(self.source)) if isinstance(part, str) else len(texts)
        if blank_zeros:
            texts = [text.replace("\0", " ") for text in texts]
        if not isinstance(texts, list):
            import polars as pl

            yield _ended(texts.str.join("\0").cast(pl.Binary).item(), ended)
        elif len(joined := "\0".join(texts)) <= 2 * BATCH_SIZE or (
            isinstance(part, str) or (self.keeps_texts_whole and len(texts) == 1)
        ):
            yield _ended(joined.encode("utf-8", "surrogatepass"), ended)
        else:
            del joined
            for batch in _cut(texts, _offsets(texts), self.keeps_texts_whole):
                yield from batch.encode()


def _ended(content: bytes, texts_ended: int) -> Encoded:
    data = padded(content)
    if texts_ended:
        data[len(content)] = 0
    return Encoded(data, texts_ended)


def plan(texts: Texts, *, whole: bool = False) -> tuple[list[TextBatch], int]:
    """Jobs for the threads, and about how large all the texts are.

    A long list is judged by a sample, since measuring each of a million texts takes long. Unless
    the texts must stay `whole`, a long one is cut between two chunks.
    """
    stride = len(texts) // SAMPLE_SIZE if isinstance(texts, list) else 0
    if stride < 2:
        offsets = _offsets(texts)
        return _cut(texts, offsets, whole), int(offsets[-1])
    offsets = _offsets(texts[::stride]) * stride
    cuts = [min(stride * cut, len(texts)) for cut in even_cuts(offsets, BATCH_SIZE)]
    jobs = [TextBatch(texts, start, stop, whole) for start, stop in pairwise(cuts)]
    return jobs, int(offsets[-1])


def even_cuts(offsets: NDArray[np.int64], size: int) -> list[int]:
    """Indices that cut items with these offsets into groups of about `size`, both ends included."""
    inner = np.searchsorted(offsets, np.arange(size, offsets[-1], size), side="right") - 1
    return sorted({0, *inner.tolist(), len(offsets) - 1})


def _offsets(texts: Texts) -> NDArray[np.int64]:
    if isinstance(texts, list):
        return starts_of(np.fromiter(map(len, texts), np.int64, len(texts)) + 1)
    return starts_of(texts.str.len_bytes().to_numpy().astype(np.int64) + 1)


def _cut(texts: Texts, offsets: NDArray[np.int64], whole: bool) -> list[TextBatch]:
    long = set(np.flatnonzero(np.diff(offsets) > BATCH_SIZE).tolist())
    cuts = {*even_cuts(offsets, BATCH_SIZE), *long, *(number + 1 for number in long)}
    batches: list[TextBatch] = []
    for start, stop in pairwise(sorted(cuts)):
        if start in long and not whole:
            batches.extend(_pieces(texts[start]))
        else:
            batches.append(TextBatch(texts, start, stop, whole))
    return batches


def padded(content: bytes) -> NDArray[np.uint8]:
    """A copy with at least 16 spaces after it, whose size is a multiple of 64."""
    data = np.empty((len(content) + 16) // 64 * 64 + 64, np.uint8)
    data[: len(content)] = np.frombuffer(content, np.uint8)
    data[len(content) :] = ord(" ")
    return data


def _pieces(text: str) -> Iterator[TextBatch]:
    start = 0
    while start < len(text):
        between = _BETWEEN_CHUNKS.search(text, start + BATCH_SIZE)
        stop = between.start() if between else len(text)
        yield TextBatch(text, start, stop)
        start = stop
