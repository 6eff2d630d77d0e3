"""Phrases that the figures share."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference._keys import Key


def positive(x: Any) -> bool:
    return bool(x > 0)


def term_vector(ops: Backend, document: Key, n: AnyArray) -> AnyArray:
    """ρ(Sum₂(N)ᵀ): {d} × T. Sum, transpose, then rename (erratum transpose-place)."""
    counts = ops.transpose(ops.sum(n, over="columns"))
    return ops.rename(counts, rows={ops.UNIT: document}, columns=lambda row: row[1])


def observed_rows(ops: Backend, a: AnyArray) -> AnyArray:
    """A without its rows of zeros (erratum observed-terms)."""
    return ops.extract(a, rows=ops.filter(a, positive).rows)


def observed_columns(ops: Backend, a: AnyArray) -> AnyArray:
    """A without its columns of zeros. Every row stays, which a bare Filter does not promise."""
    return ops.extract(a, columns=ops.filter(a, positive).columns)
