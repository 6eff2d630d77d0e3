"""The operators, each with its definition and the way it is called from Python."""

from typing import NamedTuple


class Signature(NamedTuple):
    """The number of an operator's definition, and the arguments that it takes by position."""

    rule: str
    positional: tuple[str, ...]


# The title of each definition, by its number in the paper.
TITLES = {
    "2.1": "Semiring",
    "2.2": "Partially ordered semiring",
    "2.3": "Text associative array",
    "2.4": "Addition",
    "2.5": "Hadamard product",
    "2.6": "Array multiplication",
    "2.7": "Array identity",
    "2.8": "Kronecker product",
    "2.9": "Transpose",
    "2.10": "Document-term matrix",
    "2.11": "Term-index matrix",
    "2.12": "Term vector",
    "2.13": "Extraction",
    "2.14": "Rename",
    "2.15": "Apply",
    "2.16": "Filter",
    "2.17": "Sort",
    "2.18": "Merge",
    "2.19": "Expand",
    "2.20": "Flatten",
    "2.21": "Left shift",
    "2.22": "Union",
    "2.23": "Sum",
}

SIGNATURES = {
    "array": Signature("2.3", ("cells",)),
    "zeros": Signature("2.4", ("rows", "columns")),
    "add": Signature("2.4", ("a", "b")),
    "ones": Signature("2.5", ("rows", "columns")),
    "hadamard": Signature("2.5", ("a", "b")),
    "matmul": Signature("2.6", ("a", "b")),
    "identity": Signature("2.7", ("rows", "columns", "mapping")),
    "kronecker": Signature("2.8", ("a", "b")),
    "transpose": Signature("2.9", ("a",)),
    "tokenize": Signature("2.11", ("document", "text")),
    "extract": Signature("2.13", ("a",)),
    "reindex": Signature("2.13", ("a",)),
    "rename": Signature("2.14", ("a",)),
    "apply": Signature("2.15", ("a", "function")),
    "filter": Signature("2.16", ("a", "predicate")),
    "sort": Signature("2.17", ("a",)),
    "merge": Signature("2.18", ()),
    "expand": Signature("2.19", ("operator", "vector", "matrix")),
    "flatten": Signature("2.20", ("a",)),
    "unflatten": Signature("2.20", ("a",)),
    "left_shift": Signature("2.21", ("a", "n")),
    "union": Signature("2.22", ("a", "b")),
    "sum": Signature("2.23", ("a",)),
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
