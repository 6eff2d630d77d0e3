"""Sends tiny inputs down the paths that large ones take."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from taa._analyses import inverted_index
from taa._arrays import array, bodies
from taa._base import threads
from taa._base.settings import configure
from taa._keys import base, blocks, positions, ranking, set_operations
from taa._operators import sparse_product, top_product
from taa._text import (
    batches,
    chunks,
    counting,
    matrices,
    ngrams,
    numbered,
    phrases,
    refining,
    stemming,
)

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
    (threads, "WORK_PER_CALL"): [1, 5],
    (batches, "BATCH_SIZE"): [1, 7, 40],
    (batches, "SAMPLE_SIZE"): [1, 2],
    (chunks, "LARGEST_FIRST_CAPACITY"): [1],
    (chunks, "RULE_BYTES"): [1, 9],
    (counting, "BLOCK_SIZE"): [1, 6],
    (counting, "NARROW_BITS"): [0, 4],
    (matrices, "BLOCK_SIZE"): [3],
    (matrices, "UNCHECKED_FROM"): [1],
    (ngrams, "BUCKET_SIZE"): [1, 5],
    (ngrams, "PACKED_BITS"): [0],
    (phrases, "BLOCK_SIZE"): [1, 6],
    (refining, "BLOCK_SIZE"): [1, 6],
    (stemming, "BLOCK_BYTES"): [1, 9],
    (numbered, "BLOCK_SIZE"): [3],
    (positions, "WIDEST_MACHINE_SIZE"): [2, 8],
    (positions, "TABLE_SLOTS_PER_VALUE"): [0],
    (positions, "SORT_NEEDLES_FROM"): [0],
    (ranking, "WIDEST_CODE"): [0],
    (base, "KEYS_PER_CHUNK"): [2],
    (base, "DICTIONARY_UP_TO"): [0],
    (set_operations, "KEYS_PER_COMPARISON"): [0],
    (array, "CELLS_PER_CHUNK"): [2],
    (blocks, "BLOCK_LENGTH"): [2],
    (bodies, "CELLS_PER_BLOCK"): [2],
    (bodies, "FOLD_UP_TO_PARTS"): [0],
    (bodies, "FEW_LINES"): [1, 0],
    (inverted_index, "SLOTS_PER_POSTING"): [0],
    (sparse_product, "SCAN_FROM_TERMS_PER_COLUMN"): [1000, 0],
    (sparse_product, "PYTHON_TERMS_PER_BLOCK"): [2],
    (top_product, "COLUMNS_PER_GROUP"): [2, 1],
    (top_product, "SCAN_FROM_TERMS_PER_COLUMN"): [1000],
    (top_product, "PRUNE_FROM_TERMS"): [0],
    (top_product, "COMMON_FROM_SHARE"): [0.6],
    (top_product, "COST_OF_A_STORED_VALUE"): [0.01],
    (top_product, "LOOSEST_BOUND"): [1],
    (top_product, "TERMS_PER_BLOCK"): [2],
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
