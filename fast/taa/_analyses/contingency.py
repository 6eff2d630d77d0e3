"""Tests of independence on many 2 × 2 tables at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def association(
    both: NDArray[Any], first: NDArray[Any] | float, second: NDArray[Any], total: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each table's PMI, and its G² = 2 Σ observed × ln(observed / expected).

    Of `total` events, `first` have one property, `second` have another, and `both` have both.
    """
    observed = np.array(
        [[both, first - both], [second - both, total - first - second + both]], float
    )
    expected = observed.sum(axis=1)[:, None] * observed.sum(axis=0) / (total or 1)
    logs = np.log(np.divide(observed, expected, out=np.ones_like(observed), where=observed > 0))
    terms = observed * logs
    # With the terms added in this order, a table and its transpose get exactly the same G².
    strength = 2 * ((terms[0, 0] + terms[1, 1]) + (terms[0, 1] + terms[1, 0]))
    return logs[0, 0], np.maximum(strength, 0)  # Only rounding can make it negative.
