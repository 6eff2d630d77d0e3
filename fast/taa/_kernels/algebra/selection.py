"""Steps that pick the k largest cells of one row.

The best cells so far are kept in a heap, as two parallel vectors of values and columns, with the
worst cell at the root. Of two equal values, the one in the later column is worse.
"""

from typing import Any

import numpy as np

from taa._kernels.algebra.arithmetic import Vector, unsigned
from taa._kernels.compiler import step

# A heap starts full of placeholders in this column, which lose every tie with a real cell.
NO_COLUMN = 2**32 - 1


@step
def _is_worse(value: Any, column: Any, other_value: Any, other_column: Any) -> Any:
    return (value < other_value) | ((value == other_value) & (column > other_column))


@step
def _replace_root(values: Vector, columns: Vector, size: int, value: Any, column: Any) -> None:
    """Put a cell in the place of the worst of the first `size`, and restore the heap."""
    at, child = 0, 1
    while child < size:
        left, right = unsigned(child), unsigned(min(child + 1, size - 1))
        child += _is_worse(values[right], columns[right], values[left], columns[left])
        worst = unsigned(child)
        if not _is_worse(values[worst], columns[worst], value, column):
            break
        values[unsigned(at)], columns[unsigned(at)] = values[worst], columns[worst]
        at, child = child, 2 * child + 1
    values[unsigned(at)], columns[unsigned(at)] = value, column


@step
def clear(values: Vector, columns: Vector, floor: Any) -> None:
    """Empty the heap. It will then take no value below `floor`."""
    values[:], columns[:] = floor, NO_COLUMN


@step
def offer(values: Vector, columns: Vector, value: Any, column: Any) -> None:
    """Put a cell in the heap if it is better than the worst one there."""
    if value >= values[0] and _is_worse(values[0], columns[0], value, np.uint32(column)):
        _replace_root(values, columns, len(values), value, np.uint32(column))


@step
def sort_best_first(values: Vector, columns: Vector) -> int:
    """Turn the heap into a sorted list, and count the cells that come before the placeholders."""
    count = 0
    for last in range(len(values) - 1, -1, -1):
        value, column = values[0], columns[0]
        _replace_root(values, columns, last, values[last], columns[last])
        values[last], columns[last] = value, column
        count += column != NO_COLUMN
    return count


@step
def find_maxima(row: Vector, maxima: Vector) -> None:
    """The largest value of each group of columns, so that most groups need no second look.

    Group g has the columns g, g + n, g + 2n and so on, where n is the number of groups. Unlike
    groups of neighbouring columns, these let the compiler compare many values in one instruction.
    """
    for group in range(unsigned(len(maxima))):
        maxima[group] = row[group]
    for start in range(len(maxima), len(row), len(maxima)):
        for group in range(unsigned(min(len(maxima), len(row) - start))):
            value, most = row[unsigned(start) + group], maxima[group]
            maxima[group] = value if value > most else most


@step
def kth_largest(maxima: Vector, values: Vector, columns: Vector, floor: Any) -> Any:
    """The k-th largest group maximum, or else `floor`: a lower bound on the k-th largest cell.

    The heap serves as scratch space, and is left empty.
    """
    clear(values, columns, floor)
    for group in range(unsigned(len(maxima))):
        if maxima[group] > values[0]:
            _replace_root(values, columns, len(values), maxima[group], np.uint32(group))
    found = values[0]
    clear(values, columns, floor)
    return found
