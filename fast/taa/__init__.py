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
from taa._text.matrices import document_term_matrix
from taa._text.names import count_names
from taa._text.reading import read_corpus, read_names
from taa._text.stopping import stop_words
from taa._text.tokenizer import Tokenizer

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
    "Tokenizer",
    "TooLarge",
    "UnknownKey",
    "WrongShape",
    "configure",
    "count_names",
    "document_term_matrix",
    "read_corpus",
    "read_names",
    "stop_words",
]
