"""Text associative arrays, sparse and compiled."""

from typing import TYPE_CHECKING, Any

from taa._base.importing import collector_paused

with collector_paused():
    from taa._analyses.concordance import concordance
    from taa._analyses.cooccurrence import collocations, cooccurrence, ppmi
    from taa._analyses.example_one import Funnel, TopicAnalysis, find_topics
    from taa._analyses.grouping import group
    from taa._analyses.informative import informative_terms
    from taa._analyses.keyness import keyness
    from taa._analyses.metadata import select, with_metadata
    from taa._analyses.pruning import prune
    from taa._analyses.scoring import score
    from taa._analyses.search import bm25, search
    from taa._analyses.similarity import neighbours, normalize
    from taa._analyses.topic_models import TopicModel, topic_model
    from taa._analyses.vectors import nearest, word_vectors
    from taa._analyses.weighting import idf, tfidf
    from taa._arrays import (
        BOOLEAN,
        INTEGER,
        MAX_MIN,
        MAX_PLUS,
        MAX_TIMES,
        MIN_PLUS,
        NATURAL,
        RATIONAL,
        REAL,
        Array,
        Semiring,
    )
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
    from taa._exchange.bags import from_gensim
    from taa._exchange.long_form import from_frame
    from taa._exchange.matrices import from_numpy, from_scipy
    from taa._exchange.matrix_market import read_matrix_market, write_matrix_market
    from taa._exchange.saved.files import load, save
    from taa._keys import UNIT, KeySet
    from taa._operators import (
        add,
        apply,
        array,
        expand,
        extract,
        filter,
        flatten,
        hadamard,
        identity,
        kronecker,
        left_shift,
        matmul,
        merge,
        ones,
        reindex,
        rename,
        sort,
        sum,
        top_k,
        top_terms,
        transpose,
        unflatten,
        union,
        zeros,
    )
    from taa._plans.plan import Plan, collect
    from taa._plans.scanning import scan_corpus
    from taa._reports.database_tables import write_tables
    from taa._reports.folder import write_report
    from taa._reports.pictures.plot import plot
    from taa._text.corpus import Corpus
    from taa._text.lexicons import read_lexicon
    from taa._text.matrices import document_term_matrix
    from taa._text.names import count_names
    from taa._text.reading import read_corpus, read_names
    from taa._text.stopping import stop_words
    from taa._text.term_index import term_index, tokenize
    from taa._text.tokenizer import Tokenizer

if TYPE_CHECKING:
    from taa._exchange.vectorizer import Vectorizer

    __version__: str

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
    "AlgebraWarning",
    "Array",
    "Corpus",
    "DuplicateKey",
    "Funnel",
    "InvalidArgument",
    "InvalidKey",
    "InvalidValue",
    "KeyMismatch",
    "KeySet",
    "NotABijection",
    "NotComparable",
    "Overflow",
    "Overlap",
    "Plan",
    "Semiring",
    "SemiringMismatch",
    "Tokenizer",
    "TooLarge",
    "TopicAnalysis",
    "TopicModel",
    "UnknownKey",
    "Vectorizer",
    "WrongShape",
    "add",
    "apply",
    "array",
    "bm25",
    "collect",
    "collocations",
    "concordance",
    "configure",
    "cooccurrence",
    "count_names",
    "document_term_matrix",
    "expand",
    "extract",
    "filter",
    "find_topics",
    "flatten",
    "from_frame",
    "from_gensim",
    "from_numpy",
    "from_scipy",
    "group",
    "hadamard",
    "identity",
    "idf",
    "informative_terms",
    "keyness",
    "kronecker",
    "left_shift",
    "load",
    "matmul",
    "merge",
    "nearest",
    "neighbours",
    "normalize",
    "ones",
    "plot",
    "ppmi",
    "prune",
    "read_corpus",
    "read_lexicon",
    "read_matrix_market",
    "read_names",
    "reindex",
    "rename",
    "save",
    "scan_corpus",
    "score",
    "search",
    "select",
    "sort",
    "stop_words",
    "sum",
    "term_index",
    "tfidf",
    "tokenize",
    "top_k",
    "top_terms",
    "topic_model",
    "transpose",
    "unflatten",
    "union",
    "with_metadata",
    "word_vectors",
    "write_matrix_market",
    "write_report",
    "write_tables",
    "zeros",
]

if not TYPE_CHECKING:  # a type checker that saw these would accept any misspelt name

    def __getattr__(name: str) -> Any:
        # Vectorizer inherits from scikit-learn, which takes a second to import.
        if name == "Vectorizer":
            from taa._exchange.vectorizer import Vectorizer

            return Vectorizer
        if name == "__version__":
            from importlib.metadata import version

            return version("text-algebra")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
