"""A scikit-learn transformer. Importing this module imports scikit-learn."""

from collections.abc import Iterable
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from taa import _operators as ops
from taa._analyses.weighting import document_frequencies, idf
from taa._arrays import REAL, Array
from taa._base.errors import InvalidArgument
from taa._base.notes import plural
from taa._exchange.matrices import from_numpy
from taa._keys import Key
from taa._operators.checks import require_choice, require_whole
from taa._text.matrices import document_term_matrix
from taa._text.tokenizer import Splitter


class Vectorizer(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Turns documents into a SciPy matrix, as a step of a scikit-learn `Pipeline`.

    `ngram_range`, `stop_words` and `tokenizer` are those of `document_term_matrix`. `fit` keeps
    the terms that are in `min_df` documents or more, and of those the `max_terms` most frequent.
    `weighting` is "count", or "tfidf" with the idf of the fitted documents. No row is normalised.

    After `fit`, `terms_` lists the columns' keys, and `idf_` their `idf`.
    """

    terms_: list[Key]
    idf_: NDArray[np.float64]

    def __init__(
        self,
        *,
        ngram_range: tuple[int, int] = (1, 1),
        stop_words: str | Iterable[str] | None = None,
        tokenizer: Splitter | None = None,
        min_df: int = 1,
        max_terms: int | None = None,
        weighting: Literal["count", "tfidf"] = "count",
    ) -> None:
        self.ngram_range, self.stop_words, self.tokenizer = ngram_range, stop_words, tokenizer
        self.min_df, self.max_terms, self.weighting = min_df, max_terms, weighting

    def fit(self, X: Any, y: Any = None) -> Self:
        """Learn the terms and their idf from the documents `X`."""
        self._learn(X)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Any:
        """`fit` and then `transform`, with one pass over the text."""
        return self._weighted(self._learn(X))

    def transform(self, X: Any) -> Any:
        """The documents by the fitted terms. Other terms are left out."""
        check_is_fitted(self)
        return self._weighted(ops.reindex(self._count(X), columns=self.terms_))

    def get_feature_names_out(self, input_features: Any = None) -> NDArray[np.object_]:
        """The terms as scikit-learn names features: an n-gram's words are joined by spaces."""
        check_is_fitted(self)
        names = [" ".join(term) if isinstance(term, tuple) else term for term in self.terms_]
        return np.array(names, dtype=object)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string, tags.input_tags.two_d_array = True, False
        return tags

    def _count(self, documents: Any) -> Array:
        if isinstance(documents, np.ndarray) and documents.shape[1:] == (1,):
            documents = documents[:, 0]  # a column of texts, not documents of one token
        counts: Array = document_term_matrix(
            documents,
            ngram_range=self.ngram_range,
            stop_words=self.stop_words,
            tokenizer=self.tokenizer,
        )
        return counts

    def _learn(self, documents: Any) -> Array:
        require_choice("weighting", self.weighting, "count", "tfidf")
        require_whole("min_df", self.min_df, 1)
        counts = self._count(documents)
        terms = ops.filter(document_frequencies(counts), lambda df: df >= self.min_df).columns
        if self.max_terms is not None:
            require_whole("max_terms", self.max_terms, 1)
            terms &= ops.top_terms(ops.extract(counts, columns=terms), self.max_terms).columns
        if not terms:
            raise InvalidArgument(
                f"No term is left: of {plural(counts.shape[1], 'term')} in "
                f"{plural(counts.shape[0], 'document')}, none reaches min_df={self.min_df}."
            )
        counts = ops.extract(counts, columns=terms)
        self.terms_, self.idf_ = list(terms), idf(counts).to_numpy()[0]
        return counts

    def _weighted(self, counts: Array) -> Any:
        if self.weighting == "count":
            return counts.to_scipy()
        weights = from_numpy(self.idf_[None], columns=counts.columns)
        return ops.expand(ops.hadamard, weights, ops.apply(counts, float, semiring=REAL)).to_scipy()
