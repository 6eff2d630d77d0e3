"""The operators of the algebra. Each checks, aligns, calls a kernel and labels the result."""

from taa._arrays.array import Array, ArrayOperators
from taa._operators.apply import apply
from taa._operators.construct import array, identity, ones, zeros
from taa._operators.elementwise import add, equal, expand, hadamard
from taa._operators.filter import filter
from taa._operators.flatten import flatten, unflatten
from taa._operators.kronecker import kronecker
from taa._operators.matmul import matmul
from taa._operators.merge import merge
from taa._operators.positions import left_shift, union
from taa._operators.rekey import extract, reindex, rename, transpose
from taa._operators.sort import sort
from taa._operators.sum import sum
from taa._operators.top import top_k, top_terms

__all__ = [
    "add", "apply", "array", "expand", "extract", "filter", "flatten", "hadamard", "identity",
    "kronecker", "left_shift", "matmul", "merge", "ones", "reindex", "rename", "sort", "sum",
    "top_k", "top_terms", "transpose", "unflatten", "union", "zeros",
]  # fmt: skip

Array._operators = ArrayOperators(add, hadamard, matmul, transpose, equal)
