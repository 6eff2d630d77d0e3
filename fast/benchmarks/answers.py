"""Reduces a result to a few numbers, so that processes can check that they agree."""

import math
from collections.abc import Iterable
from typing import Any
from zlib import crc32

import numpy as np

from benchmarks.case import Answer


def of_matrix(matrix: Any, columns: Iterable[Any] | None = None) -> Answer:
    """Describe a SciPy matrix by a sum in which each row and column has a weight of its own.

    Given the keys of the columns, their order does not matter. A tuple is its words with spaces.
    """
    height, width = matrix.shape
    random = np.random.default_rng(0)
    left, right = random.random(height) + 1, random.random(width) + 1
    if columns is not None:
        labels = (" ".join(key) if isinstance(key, tuple) else str(key) for key in columns)
        right = np.fromiter((crc32(label.encode()) for label in labels), float) / 2**32 + 1
    return {
        "rows": height,
        "columns": width,
        "nonzeros": int(matrix.count_nonzero()),
        "total": float(matrix.sum()),
        "weighted": float(left @ (matrix @ right)),
    }


def agree(one: Answer, other: Answer) -> bool:
    return one.keys() == other.keys() and all(
        math.isclose(one[name], other[name], rel_tol=1e-11) for name in one
    )
