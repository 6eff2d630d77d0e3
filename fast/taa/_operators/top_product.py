"""The largest cells of each row of a product, found without ever holding the whole product."""

from itertools import pairwise
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from taa._arrays import REAL, Array
from taa._arrays.bodies import Stored
from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells, Move
from taa._arrays.machine_carriers import Floats, Machine
from taa._arrays.row_kernels import write_rows
from taa._arrays.semirings import MAX_MIN
from taa._base.settings import require_dense, settings
from taa._kernels import algebra
from taa._keys import KeySet, key_set
from taa._keys.positions import Indices, Positions, every, fit, owners, starts_of, unite
from taa._operators.sparse_product import multiply_cells, terms_per_row
from taa._operators.top import largest

if TYPE_CHECKING:
    from taa._kernels.algebra.bounding import Bounds

# Tests change these to force each path.
COLUMNS_PER_GROUP = 32
SCAN_FROM_TERMS_PER_COLUMN = 0.1
PRUNE_FROM_TERMS = 10_000_000
COMMON_FROM_SHARE = 1 / 12
COST_OF_A_STORED_VALUE = 5  # in terms of the product, when a cell is computed on its own
LOOSEST_BOUND = 0.15
TERMS_PER_BLOCK = 4_000_000

# The rows, the columns and the values of some cells, row by row and best first.
Chosen = tuple[Positions, Positions, Values]


def largest_of_product(
    carrier: Carrier, left: Cells, right: Cells, keys: KeySet, k: int, floor: float | None = None
) -> Chosen:
    """Each row's k largest cells, with ties in the canonical order of the product's column `keys`.

    The left's used columns must be the right's used rows. The result may leave out cells below
    `floor`, which saves time and room.
    """
    height, k = left.shape[0], min(k, keys.size)
    require_dense(height * k, "This top-k")
    if height * k == 0:
        return fit([], height), fit([], keys.size), left.values[:0]
    left = left.spread(every(height), left.columns)
    terms = terms_per_row(left, right)
    can_list = keys._in_memory or keys.size <= settings.max_listed_keys
    if can_list and isinstance(carrier, Machine) and _cannot_overflow(carrier, left, right):
        return _by_kernel(carrier, left, right, terms, keys, k, floor)
    return _in_blocks(carrier, left, right, terms, keys, k)


def _cannot_overflow(carrier: Machine, left: Cells, right: Cells) -> bool:
    """Whether the values are so small that no sum of their sums or products can overflow."""
    bound = float(np.diff(left.starts).max())
    for values in (left.values, right.values):
        bound *= 1 + max(float(values.max(initial=0)), -float(values.min(initial=0)))
    return carrier.semiring is MAX_MIN or bound < (1e300 if isinstance(carrier, Floats) else 2**62)


def _in_blocks(
    carrier: Carrier, left: Cells, right: Cells, terms: Indices, keys: KeySet, k: int
) -> Chosen:
    """Multiply a few rows at a time and take their top k. This serves any semiring."""
    # A block ends with the row that fills it, so half of the limit is left for that row.
    size = max(1, min(TERMS_PER_BLOCK, settings.max_dense_cells // 2))
    cuts = np.unique(starts_of(terms)[:-1] // size, return_index=True)[1].tolist()
    parts = []
    for first, last in pairwise([*cuts, len(terms)]):
        count = last - first
        block = left.moved(Move(np.arange(first, last), every(count), count), None)
        body = Stored(carrier, multiply_cells(carrier, block, right), carrier.zero)
        rows, columns = largest(Array(key_set(range(count)), keys, body), k)
        parts.append((fit(rows + first, len(terms)), columns, body.values_at(rows, columns)))
    down, across, values = zip(*parts, strict=True)
    return np.concatenate(down), np.concatenate(across), carrier.join(list(values))


def _by_kernel(
    carrier: Machine,
    left: Cells,
    right: Cells,
    terms: Indices,
    keys: KeySet,
    k: int,
    floor: float | None,
) -> Chosen:
    right, positions = _in_canonical_order(right, keys, k)
    height, width = len(terms), len(positions)
    groups = -(-width // COLUMNS_PER_GROUP)
    kernel = algebra.top_product.over_built_in(*carrier.operations.values())
    if floor is None:
        floor = -inf if isinstance(carrier, Floats) else -(2**63)
    scan_from = max(1, int(SCAN_FROM_TERMS_PER_COLUMN * width))
    # Pruning reads every column once, and then computes a few times k cells on their own.
    cost = COST_OF_A_STORED_VALUE * right.count / width
    prune_from = max(width, int(4 * k * cost))
    may_prune = carrier.semiring is REAL and terms[terms >= prune_from].sum() > PRUNE_FROM_TERMS
    bounds = _bounds(left, right, groups, floor, cost) if may_prune else None
    factors, paths = (_matrix(left), _matrix(right), terms), (scan_from, bounds, prune_from)
    arguments = *factors, width, groups, *paths, k, carrier.zero, floor
    room = np.arange(height + 1) * k
    work = starts_of(terms) + room * k.bit_length()
    rows = write_rows(lambda *out: kernel(*arguments, *out), room, carrier.dtype, work)
    assert rows is not None
    return fit(owners(rows.starts), height), positions[rows.indices], rows.values


def _matrix(cells: Cells) -> tuple[Indices, Indices, Values]:
    return *cells.structure, cells.values


def _in_canonical_order(right: Cells, keys: KeySet, k: int) -> tuple[Cells, Positions]:
    """The columns that can be chosen, in the order that breaks ties, and each one's position.

    The unused columns hold only zeros, so at most the first k of them can be chosen.
    """
    used = len(right.columns)
    if used + k >= keys.size:
        columns = every(keys.size)
    else:
        firsts = keys._at_ranks(fit(np.arange(used + k), keys.size))
        columns = unite(right.columns, np.sort(firsts), keys.size)
    order = np.argsort(keys._ranks(columns), kind="stable")
    move = Move(order, every(len(order)), len(order))
    return right.spread(right.rows, columns).moved(None, move), columns[order]


def _bounds(left: Cells, right: Cells, groups: int, floor: float, cost: float) -> "Bounds | None":
    """What pruning needs, or None if it would not pay or a value is too extreme to square."""
    for magnitudes in (np.abs(side.values) for side in (left, right)):
        if not 1e-100 < magnitudes.min() <= magnitudes.max() < 1e100:
            return None
    width, counts = len(right.columns), np.diff(right.starts)
    common_from = max(1, int(COMMON_FROM_SHARE * width))
    squares = np.square(right.values)
    whole, common = np.zeros((2, width))
    np.add.at(whole, right.indices, squares)
    squares *= np.repeat(counts >= common_from, counts)
    np.add.at(common, right.indices, squares)
    # For two typical columns, this is how far the bound on their cosine can lie above it.
    if np.median(common[whole > 0] / whole[whole > 0]) > max(LOOSEST_BOUND, floor):
        return None
    longest = float(np.sqrt(whole.max()))
    common_lengths, group_lengths = np.sqrt(common) / longest, np.zeros(groups)
    np.maximum.at(group_lengths, np.arange(width) % groups, common_lengths)
    scaled = np.divide(right.values, longest, out=squares).astype(np.float32)
    del squares, magnitudes  # The transpose needs their room.
    transpose = _matrix(right.transposed())
    return algebra.bounding.Bounds(
        common_from, longest, scaled, common_lengths, group_lengths, transpose, cost
    )
