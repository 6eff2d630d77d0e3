"""A scikit-learn transformer. Importing this module imports scikit-learn."""

from collections.abc import Iterable
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from taa import _operators as ops
from taa._analyses.weighting import document_frequencies, idf
from taa._arrays import Array
from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.frame_types import Frame
from taa._base.notes import note, plural
from taa._exchange.fitted_terms import FittedTerms
from taa._keys import Key
from taa._operators.checks import require_choice, require_integer
from taa._text.corpus import Corpus, CorpusLike, is_frame
from taa._text.matrices import document_term_matrix
from taa._text.tokenizer import Splitter

SAMPLE_ROWS = 1000


class Vectorizer(TransformerMixin, BaseEstimator, auto_wrap_output_keys=None):  # type: ignore[misc, call-arg]
    """Turns documents into a SciPy matrix, as a step of a scikit-learn `Pipeline`.

    `ngram_range`, `stop_words` and `tokenizer` are those of `document_term_matrix`. `fit` keeps
    the terms that are in `min_df` documents or more, and of those the `max_terms` most frequent.
    `weighting` is "count", or "tfidf" with the idf of the fitted documents. No row is normalised.

    The documents are a list of texts, or a frame. `text` names the frame's column of text; without
    it, `fit` looks for the only one, and `transform` reads the same.

    After `fit`, `terms_` lists the columns' keys, and `idf_` their `idf`.
    """

    terms_: list[Key]
    idf_: NDArray[np.float64]
    # These defaults serve a vectorizer that was pickled without them.
    text: str | list[str] | None = None
    _fitted_text: str | None = None
    _kept: tuple[list[Key], object, FittedTerms] | None = None

    def __init__(
        self,
        *,
        ngram_range: tuple[int, int] = (1, 1),
        stop_words: str | Iterable[str] | None = None,
        tokenizer: Splitter | None = None,
        min_df: int = 1,
        max_terms: int | None = None,
        weighting: Literal["count", "tfidf"] = "count",
        text: str | list[str] | None = None,
    ) -> None:
        self.ngram_range, self.stop_words, self.tokenizer = ngram_range, stop_words, tokenizer
        self.min_df, self.max_terms, self.weighting = min_df, max_terms, weighting
        self.text = text

    def fit(self, X: CorpusLike, y: object = None) -> Self:
        """Learn the terms and their idf from the documents `X`."""
        self._learn(X)
        return self

    def fit_transform(self, X: CorpusLike, y: object = None) -> csr_array:
        """`fit` and then `transform`, with one pass over the text."""
        return self._weighted(self._learn(X).to_scipy())

    def transform(self, X: CorpusLike) -> csr_array:
        """The documents by the fitted terms. Other terms are left out."""
        fitted = self._fitted_terms()
        counts = fitted.of_few_texts(X)
        if counts is None:
            counts = fitted.of_matrix(self._count(X, self._fitted_text))
        return self._weighted(counts)

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """The terms as scikit-learn names features: an n-gram's words are joined by spaces."""
        check_is_fitted(self)
        names = [" ".join(term) if isinstance(term, tuple) else term for term in self.terms_]
        return np.array(names, dtype=object)

    def set_output(self, *, transform: str | None = None) -> Self:
        """The output stays a sparse matrix, since a frame would hold every zero."""
        if transform not in (None, "default"):
            note(f"Vectorizer gives a SciPy sparse matrix, even with transform={transform!r}.")
        return self

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.string, tags.input_tags.two_d_array = True, False
        return tags

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in super().__getstate__().items() if name != "_kept"}

    def _fitted_terms(self) -> FittedTerms:
        """The `FittedTerms`, which are cached until the terms or the settings change."""
        if not hasattr(self, "terms_"):
            check_is_fitted(self)
        stop_words: Any = self.stop_words
        if isinstance(stop_words, Iterable) and not isinstance(stop_words, str):
            stop_words = list(stop_words)  # A copy shows if the user changes the list later.
        settings = self.ngram_range, stop_words, self.tokenizer
        if self._kept is None or self._kept[0] is not self.terms_ or self._kept[1] != settings:
            fitted = FittedTerms(self.terms_, self.ngram_range, self.stop_words, self.tokenizer)
            self._kept = self.terms_, settings, fitted
        return self._kept[2]

    def _count(self, documents: CorpusLike, guessed: str | None) -> Array:
        if isinstance(documents, np.ndarray) and documents.ndim == 2:
            documents = _from_grid(documents)
        elif is_frame(documents):
            text = self.text or guessed or _only_text(documents)
            documents = Corpus(documents, id=False, text=text)
        counts: Array = document_term_matrix(
            documents,
            ngram_range=self.ngram_range,
            stop_words=self.stop_words,
            tokenizer=self.tokenizer,
        )
        return counts

    def _learn(self, documents: CorpusLike) -> Array:
        require_choice("weighting", self.weighting, "count", "tfidf")
        require_integer("min_df", self.min_df, 1)
        guessed = _only_text(documents) if is_frame(documents) and not self.text else None
        counts = self._count(documents, guessed)
        terms = ops.filter(document_frequencies(counts), lambda df: df >= self.min_df).columns
        if self.max_terms is not None:
            require_integer("max_terms", self.max_terms, 1)
            terms &= ops.top_terms(ops.extract(counts, columns=terms), self.max_terms).columns
        if not terms:
            raise InvalidArgument(
                f"No term is left: of {plural(counts.shape[1], 'term')} in "
                f"{plural(counts.shape[0], 'document')}, none reaches min_df={self.min_df}."
            )
        counts = ops.extract(counts, columns=terms)
        self.terms_, self.idf_ = list(terms), idf(counts).to_numpy()[0]
        self._fitted_text = guessed
        return counts

    def _weighted(self, counts: csr_array) -> csr_array:
        """Apply the chosen weighting to the counts, in place."""
        if self.weighting != "count":
            counts.data = counts.data * self.idf_[counts.indices]
            counts.eliminate_zeros()  # A term of every fitted document has the idf 0.
        return counts


def _from_grid(cells: NDArray[Any]) -> NDArray[Any]:
    """The documents of a 2-D NumPy array: texts if it has one column, or else rows of tokens."""
    if cells.shape[1] == 1:
        return cells[:, 0]
    for cell in cells[:SAMPLE_ROWS].flat:
        if isinstance(cell, str) and len(cell.split()) > 1:
            raise InvalidArgument(
                f"This array has {cells.shape[1]} columns, so a text such as {brief(str(cell))} "
                "would be one token. Pass one column, or a frame with text=. If the cells are "
                "tokens, pass the rows as lists."
            )
    return cells


def _only_text(frame: Frame) -> str:
    """The name of the frame's one column of text. A warning names the other string columns."""
    import polars as pl

    from taa._files.columns import TEXT_NAMES, named_like

    corpus = Corpus(frame)
    assert corpus._layout is not None  # a frame has one
    chosen, table = corpus._layout.text, corpus._table().head(SAMPLE_ROWS)
    texts = table.select(pl.selectors.string() | pl.selectors.categorical()).cast(pl.String)
    words = {cells.name: cells.str.count_matches(r"\S+").fill_null(0).sum() for cells in texts}
    own = words.pop(chosen, 0)
    words.pop(corpus._layout.id or "", None)
    # Labels and people's names are short beside the text. A title is known by its heading.
    usual = named_like(TEXT_NAMES | {"title", "headline", "subject", "summary"}, words)
    rivals = [
        name
        for name, count in words.items()
        if count > table.height and (name in usual or count >= min(own / 2, 5 * table.height))
    ]
    if rivals:
        both = [name for name in table.columns if name == chosen or name in rivals]
        raise InvalidArgument(
            f"The frame has several columns of text: {some_of(both, len(both), 20)}.\n"
            f"Name one, as in Vectorizer(text={chosen!r}), or use all with text={both!r}."
        )
    if words:
        note(
            f"Vectorizer counts the column {chosen!r}, and leaves out "
            f"{some_of(words, len(words), 20)}. To choose, pass text=."
        )
    return chosen
