"""Semirings, and how an array holds its values."""

from taa._arrays.array import Array, from_csr, from_dense, require_array
from taa._arrays.keyed import sparse_cells
from taa._arrays.semirings import (
    BOOLEAN,
    INTEGER,
    MAX_MIN,
    MAX_PLUS,
    MAX_TIMES,
    MIN_PLUS,
    NATURAL,
    RATIONAL,
    REAL,
    Semiring,
)

__all__ = [
    "BOOLEAN",
    "INTEGER",
    "MAX_MIN",
    "MAX_PLUS",
    "MAX_TIMES",
    "MIN_PLUS",
    "NATURAL",
    "RATIONAL",
    "REAL",
    "Array",
    "Semiring",
    "from_csr",
    "from_dense",
    "require_array",
    "sparse_cells",
]
