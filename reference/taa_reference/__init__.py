"""The executable specification of the algebra of text associative arrays.

It follows Zheng and Gupta, "An Algebraic Approach for High-level Text Analytics" (SSDBM 2020),
definition by definition, over plain dictionaries that hold every cell. Where it departs from the
paper, it names the erratum. It is meant for reading and for small inputs.
"""

from taa_reference._array import Array, array
from taa_reference._axioms import BrokenAxiom, check_semiring
from taa_reference._basic import add, hadamard, identity, kronecker, matmul, ones, transpose, zeros
from taa_reference._built_in import (
    BOOLEAN,
    INTEGER,
    MAX_MIN,
    MAX_PLUS,
    MAX_TIMES,
    MIN_PLUS,
    NATURAL,
    RATIONAL,
    REAL,
)
from taa_reference._errors import (
    AlgebraError,
    DuplicateKey,
    InvalidArgument,
    InvalidKey,
    InvalidValue,
    KeyMismatch,
    NotABijection,
    NotComparable,
    Overflow,
    Overlap,
    SemiringMismatch,
    TooLarge,
    UnknownKey,
    WrongShape,
)
from taa_reference._keyed import extract, reindex, rename
from taa_reference._keys import UNIT, KeySet
from taa_reference._semiring import Semiring
from taa_reference._shaping import expand, flatten, merge, sum, unflatten
from taa_reference._term_index import left_shift, tokenize, union
from taa_reference._tokens import split_words
from taa_reference._valued import apply, filter, sort

# For the conformance suite. It is not in __all__: a backend made by `import *` has its own width.
INTEGER_BITS = None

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
    "UNIT",
    "AlgebraError",
    "Array",
    "BrokenAxiom",
    "DuplicateKey",
    "InvalidArgument",
    "InvalidKey",
    "InvalidValue",
    "KeyMismatch",
    "KeySet",
    "NotABijection",
    "NotComparable",
    "Overflow",
    "Overlap",
    "Semiring",
    "SemiringMismatch",
    "TooLarge",
    "UnknownKey",
    "WrongShape",
    "add",
    "apply",
    "array",
    "check_semiring",
    "expand",
    "extract",
    "filter",
    "flatten",
    "hadamard",
    "identity",
    "kronecker",
    "left_shift",
    "matmul",
    "merge",
    "ones",
    "reindex",
    "rename",
    "sort",
    "split_words",
    "sum",
    "tokenize",
    "transpose",
    "unflatten",
    "union",
    "zeros",
]
