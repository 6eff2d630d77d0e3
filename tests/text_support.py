"""Awkward texts, and a way to send tiny inputs down the paths that large ones take."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from taa._base import threads
from taa._base.settings import configure
from taa._text import batches, chunks, counting, matrices, ngrams, phrases

quick = settings(
    max_examples=100,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)

# Each limit, with values that tiny inputs exceed.
LIMITS = {
    (threads, "WORK_PER_THREAD"): [1],
    (batches, "BATCH_SIZE"): [1, 7, 40],
    (batches, "SAMPLE_SIZE"): [1, 2],
    (chunks, "LARGEST_FIRST_CAPACITY"): [1],
    (chunks, "RULE_BYTES"): [1, 9],
    (counting, "BLOCK_SIZE"): [1, 6],
    (counting, "NARROW_BITS"): [0, 4],
    (matrices, "BLOCK_SIZE"): [3],
    (ngrams, "BUCKET_SIZE"): [1, 5],
    (ngrams, "PACKED_BITS"): [0],
    (phrases, "BLOCK_SIZE"): [1, 6],
}

paths = st.tuples(
    st.integers(1, 4),
    *(st.sampled_from([*values, getattr(*limit)]) for limit, values in LIMITS.items()),
)
SMALLEST_LIMITS = (3, *(values[0] for values in LIMITS.values()))


@contextmanager
def forced(path):
    thread_count, *values = path
    with ExitStack() as stack:
        stack.enter_context(configure(threads=thread_count))
        for limit, value in zip(LIMITS, values, strict=True):
            stack.enter_context(patch.object(*limit, value))
        yield


AWKWARD = [
    *"aAbBIJK09zZ@[`{/:_'-=< \n\0\x7f",
    *"İıΣσςßẞǅéÅ水がकिー½Ⅷ𝐀“”—❤\xa0\x85\u212a\u212b\u2028\ufe0f",
    *"\u00ad\u200c\u200d",  # dropped
    *"\u0301\u0307\u030a\u030c\u0323\u0338\u0345\u3099",  # marks that compose
    *"\u1100\u1161\u11a8",  # letters that compose
    *"\u2adc\U0001d15e\u0958",  # what NFC splits
    *["\ud800", "\udc00", "abcdefgh", "abcdefghabcdefgh", "абвгд", " ", " "],
]
awkward_texts = st.lists(st.sampled_from(AWKWARD) | st.characters(), max_size=25).map("".join)

words = st.sampled_from(["a", "A", "b", "B", "c", "é", "É"])


def sentences(most, least=0):
    """Few different words, so that n-grams repeat and names overlap."""
    parts = st.tuples(words, st.sampled_from([" ", " ", ".\n", "—"]))
    return st.lists(parts.map("".join), min_size=least, max_size=most).map("".join)


def cells(a):
    """The non-zero cells of one of our arrays, or of the reference's."""
    items = a.cells.items() if hasattr(a, "cells") else a.items()
    return {cell: value for cell, value in items if value}
