"""Dense vectors by truncated SVD, and the nearest rows by cosine."""

from math import sqrt
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from taa import _operators as ops
from taa._analyses.rankings import ranking
from taa._analyses.shared_steps import apply_to_nonzero, real, require_counts
from taa._arrays import REAL, Array, from_dense
from taa._base.dispatch import operation
from taa._base.errors import InvalidArgument, UnknownKey, brief
from taa._base.notes import note, plural
from taa._base.settings import require_dense
from taa._keys import UNIT, Key, key_set
from taa._operators.checks import require_integer

if TYPE_CHECKING:
    import polars as pl

# Relative to the largest, a singular value or a vector below this is a rounding error.
NEGLIGIBLE = 1e-7


@operation
def word_vectors(a: Array, dimensions: int = 100, *, seed: int = 0) -> Array:
    """A dense vector for each row: U√Σ of the truncated SVD, with columns 1 to `dimensions`.

    Give it `ppmi(cooccurrence(corpus))`, or a transposed `tfidf` for latent semantic analysis.
    The same seed gives the same result. There are never more dimensions than the array's rank;
    asking for more gives a warning.
    """
    require_counts(a, "word_vectors")
    require_integer("dimensions", dimensions, 1)
    require_integer("seed", seed, 0, 2**32 - 1)
    count = int(min(dimensions, *a.shape))
    require_dense(count * (a.shape[0] + a.shape[1]), f"An SVD of {count:,} dimensions")
    if not a.nnz:
        raise InvalidArgument("word_vectors needs an array with some value that is not zero.")
    vectors = _factor(real(a).to_scipy(), count, seed)
    if (rank := vectors.shape[1]) < dimensions:
        note(f"This array has {plural(rank, 'dimension')}, not the {dimensions:,} asked for.")
    return from_dense(a.rows, key_set(range(1, rank + 1)), vectors, REAL)


def _factor(matrix: Any, count: int, seed: int) -> NDArray[np.float64]:
    from scipy.sparse.linalg import svds

    if 2 * count >= min(matrix.shape):  # the iterative method needs room to spare
        require_dense(matrix.shape[0] * matrix.shape[1], f"An SVD of {count:,} dimensions")
        left, values, _ = np.linalg.svd(matrix.toarray(), full_matrices=False)
    else:
        start = np.random.default_rng(seed).standard_normal(min(matrix.shape))
        left, values, _ = svds(matrix, count, v0=start)
    order = np.argsort(-values, kind="stable")[:count]
    order = order[values[order] > NEGLIGIBLE * values.max()]
    vectors: NDArray[np.float64] = left[:, order] * np.sqrt(values[order])
    # A row with no weight in these dimensions holds only noise, which would give random cosines.
    lengths = np.linalg.norm(vectors, axis=1)
    vectors[lengths < NEGLIGIBLE * lengths.max()] = 0
    # The sign of each dimension is arbitrary, so its largest entry is made positive.
    vectors *= np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(len(order))])
    return vectors


@operation
def nearest(vectors: Array, key: Key, k: int = 10) -> "pl.DataFrame":
    """The k other rows with the largest cosine to one: a frame of `key`, `cosine` and metadata.

    `vectors` may be `word_vectors`, or any weights, such as documents in `tfidf`. A row of zeros
    has no direction, and is left out.
    """
    require_counts(vectors, "nearest")
    require_integer("k", k, 0)
    if key not in vectors.rows:
        raise UnknownKey(f"{brief(key)} is not a row of these vectors.")
    vectors = real(vectors)
    squares = ops.filter(ops.sum(vectors * vectors, over="columns"), bool)
    if key not in squares.rows:
        raise InvalidArgument(f"The vector of {brief(key)} is zero, so nothing is near it.")
    others, own = squares.rows - [key], sqrt(squares[key, UNIT])
    target = ops.rename(ops.extract(vectors, rows=[key]), rows={key: UNIT})
    products = ops.extract(vectors @ target.T, rows=others)
    norms = apply_to_nonzero(
        ops.extract(squares, rows=others), lambda square: 1 / (sqrt(square) * own)
    )
    return ranking(products * norms, k, "key", "cosine")
