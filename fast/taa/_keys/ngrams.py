"""The key set of a document-term matrix: words and n-grams, held as term ids."""

from collections.abc import Sequence

import numpy as np

from taa._keys.base import KeySet
from taa._keys.columns import Column, Tuples, concatenate
from taa._keys.composite import Concatenation
from taa._keys.explicit import Coded
from taa._keys.positions import Indices, inverse
from taa._keys.ranking import Ranking


def ngram_keys(terms: KeySet, grams: Sequence[Indices]) -> tuple[KeySet, list[Indices]]:
    """The n-grams in canonical order, and for each length the positions of its n-grams.

    `grams` has one matrix of term ids for each length, shortest first. Each row of a matrix is one
    n-gram, and the rows are sorted.
    """
    columns = [_as_column(terms, matrix) for matrix in grams]
    sizes = [column.size for column in columns]
    ends = np.cumsum(sizes)[:-1]
    if sum(matrix.shape[1] > 1 for matrix in grams) < 2:
        # Words come before all tuples, so nothing interleaves.
        tables = [Coded(column, is_canonical=True) for column in columns]
        keys = tables[0] if len(tables) == 1 else Concatenation(tables, is_canonical=True)
        return keys, np.split(np.arange(sum(sizes)), ends)
    joined = concatenate(columns)
    ranks = Ranking(joined).codes
    return Coded(joined.take(inverse(ranks)), is_canonical=True), np.split(ranks, ends)


def _as_column(terms: KeySet, matrix: Indices) -> Column:
    parts = tuple(terms._column(ids) for ids in matrix.T)
    return parts[0] if len(parts) == 1 else Tuples(len(matrix), parts)
