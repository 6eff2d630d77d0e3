"""Text associative arrays, sparse and compiled."""

from taa._base.errors import (
    AlgebraError,
    AlgebraWarning,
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
from taa._base.settings import configure
from taa._text.corpus import Corpus
from taa._text.reading import read_corpus, read_names

__all__ = [
    "AlgebraError",
    "AlgebraWarning",
    "Corpus",
    "DuplicateKey",
    "InvalidArgument",
    "InvalidKey",
    "InvalidValue",
    "KeyMismatch",
    "NotABijection",
    "NotComparable",
    "Overflow",
    "Overlap",
    "SemiringMismatch",
    "TooLarge",
    "UnknownKey",
    "WrongShape",
    "configure",
    "read_corpus",
    "read_names",
]
