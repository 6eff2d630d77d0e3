"""The operators, each with its definition and the way it is called from Python."""

from typing import NamedTuple


class Signature(NamedTuple):
    rule: str
    title: str
    positional: tuple[str, ...]


SIGNATURES = {
    "array": Signature("2.3", "Text associative array", ("cells",)),
    "zeros": Signature("2.4", "Addition", ("rows", "columns")),
    "add": Signature("2.4", "Addition", ("a", "b")),
    "ones": Signature("2.5", "Hadamard product", ("rows", "columns")),
    "hadamard": Signature("2.5", "Hadamard product", ("a", "b")),
    "matmul": Signature("2.6", "Array multiplication", ("a", "b")),
    "identity": Signature("2.7", "Array identity", ("rows", "columns", "mapping")),
    "kronecker": Signature("2.8", "Kronecker product", ("a", "b")),
    "transpose": Signature("2.9", "Transpose", ("a",)),
    "tokenize": Signature("2.11", "Term-index matrix", ("document", "text")),
    "extract": Signature("2.13", "Extraction", ("a",)),
    "reindex": Signature("2.13", "Extraction", ("a",)),
    "rename": Signature("2.14", "Rename", ("a",)),
    "apply": Signature("2.15", "Apply", ("a", "function")),
    "filter": Signature("2.16", "Filter", ("a", "predicate")),
    "sort": Signature("2.17", "Sort", ("a",)),
    "merge": Signature("2.18", "Merge", ()),
    "expand": Signature("2.19", "Expand", ("operator", "vector", "matrix")),
    "flatten": Signature("2.20", "Flatten", ("a",)),
    "unflatten": Signature("2.20", "Flatten", ("a",)),
    "left_shift": Signature("2.21", "Left shift", ("a", "n")),
    "union": Signature("2.22", "Union", ("a", "b")),
    "sum": Signature("2.23", "Sum", ("a",)),
}

OPERATORS = tuple(SIGNATURES)
"""The names of the operators that the suite tests, in the paper's order."""

CONSTRUCTORS = ("array", "zeros", "ones", "identity", "tokenize")

ERROR_CODES = (
    "key_mismatch",
    "unknown_key",
    "invalid_key",
    "duplicate_key",
    "not_a_bijection",
    "overlap",
    "semiring_mismatch",
    "invalid_value",
    "not_comparable",
    "wrong_shape",
    "invalid_argument",
    "overflow",
    "too_large",
)
