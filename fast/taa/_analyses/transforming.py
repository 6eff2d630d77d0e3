"""`TopicModel.transform`: the topics of new documents, in memory or batch by batch."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

import numpy as np

from taa import _operators as ops
from taa._analyses.inference import FloatVector, lda_weights, nmf_weights
from taa._analyses.shared_steps import as_frequencies, positive, real
from taa._arrays import NATURAL, REAL, Array, from_dense
from taa._base.dispatch import Deferred
from taa._base.errors import InvalidArgument, InvalidValue
from taa._base.notes import note, plural
from taa._base.settings import require_dense
from taa._keys import KeySet, with_relation
from taa._primitives.batches import Batches, Each, Fold, Kind, Way, Whole
from taa._primitives.declaration import ROWS, Call, Columns, each_batch, primitive
from taa._text.corpus import CorpusLike, as_corpus
from taa._text.matrices import document_term_matrix
from taa._text.tokenizer import Splitter
from taa._text.tokens import is_split

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Method = Literal["nmf", "lda"]


@dataclass(frozen=True, eq=False)
class Fit:
    """What a model needs in order to find the topics of new documents.

    `parameters` is one row: for NMF the idf of each term, and for LDA the prior of each topic.
    """

    method: Method
    parameters: Array
    topic_terms: Array

    @cached_property
    def terms(self) -> KeySet:
        """The terms that have a weight in some topic."""
        return with_relation(ops.filter(self.topic_terms, positive).columns, None)

    @cached_property
    def ngram_range(self) -> tuple[int, int]:
        if not self.terms._depth:
            return 1, 1
        lengths = {max(len(term), 1) if isinstance(term, tuple) else 1 for term in self.terms}
        return min(lengths), max(lengths)

    @cached_property
    def _dense(self) -> tuple[FloatVector, FloatVector]:
        """The terms × topics weights and the parameters, as NumPy arrays."""
        keys = self.terms if self.method == "nmf" else self.topic_terms.rows
        weights = ops.extract(self.topic_terms, columns=self.terms).to_numpy()
        parameters = ops.reindex(self.parameters, columns=keys).to_numpy()[0]
        return np.ascontiguousarray(weights.T), parameters

    def shares(self, counts: "csr_array") -> FloatVector:
        """Documents × topics, for counts whose columns are `terms`."""
        if self.method == "nmf":
            return as_shares(nmf_weights(counts, *self._dense))
        require_whole_counts(counts)
        return as_shares(lda_weights(counts, *self._dense))


def as_shares(matrix: FloatVector) -> FloatVector:
    """Each row divided by its sum, unless that is zero."""
    totals = matrix.sum(axis=1, keepdims=True)
    return np.asarray(matrix / np.where(totals > 0, totals, 1))


def require_whole_counts(counts: "csr_array") -> None:
    if (counts.data != np.round(counts.data)).any():
        raise InvalidValue("LDA needs whole counts. For weights, use method='nmf'.")


def transformed(documents: Any, fit: Fit) -> Array:
    """The topics of counts, of a corpus, or of a plan of either."""
    if hasattr(documents, "tocsr"):
        raise InvalidArgument(
            "transform matches terms by key, and a SciPy matrix has none. "
            "Give it keys with taa.from_scipy(matrix, columns=terms)."
        )
    if isinstance(documents, Deferred):
        is_text = documents._kind is Kind.CORPUS
    else:
        is_text = not isinstance(documents, Array)
    if not is_text:
        return _topic_shares(as_frequencies(documents, "transform"), fit)
    # A user's tokenizer is passed as an argument, since pickling the terms for a worker drops it.
    known = fit.terms._tokenization
    counts = _counted_alike(documents, fit, (known.settings or known.function) if known else None)
    return _topic_shares(cast(Array, counts), fit)


@primitive(
    Kind.CORPUS,
    Kind.ARRAY,
    semiring=NATURAL,
    is_sparse=True,
    metadata=lambda call: ROWS & call.operand.metadata,
    per_document=Columns.LISTED,
    on_batches=each_batch,
)
def _counted_alike(corpus: CorpusLike, fit: Fit, tokenizer: Splitter | None) -> Array:
    """Counts of the model's terms, made with the tokenizer and the stop words that made those."""
    corpus, known = as_corpus(corpus), fit.terms._tokenization
    if tokenizer is None and not is_split(corpus._documents):
        reason = (
            f"its tokenizer was your own, {known.name}, which a saved or pickled model cannot keep"
            if known
            else "its terms do not remember a tokenizer"
        )
        raise InvalidArgument(
            f"This model cannot split text: {reason}.\nCount the new documents as you did the "
            "first ones, such as with taa.document_term_matrix, and pass the counts."
        )
    stop_words = known.stop_words if known else None
    counts: Array = document_term_matrix(
        corpus, ngram_range=fit.ngram_range, stop_words=stop_words, tokenizer=tokenizer
    )
    return ops.reindex(counts, columns=fit.terms)


class _Seen(NamedTuple):
    """What the warnings need to know of all the batches."""

    documents: int
    without_topics: int
    with_ngrams: int


def _on_batches(call: Call, batches: Batches) -> Way:
    if batches.axis != "rows":
        return Whole("transform streams only if the rows are the documents")
    seen = Fold(lambda parts: _Seen(*map(sum, zip(*parts, strict=True))), finish=_warn)
    return Each(run=_solved, aside=seen)


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=REAL,
    metadata=lambda call: ROWS & call.operand.metadata,
    on_batches=_on_batches,
)
def _topic_shares(m: Array, fit: Fit) -> Array:
    shares, seen = _solved(m, fit)
    _warn(seen, fit)
    return shares


def _solved(m: Array, fit: Fit) -> tuple[Array, _Seen]:
    topics = fit.topic_terms.rows
    require_dense(m.shape[0] * topics.size, f"The shares of {plural(topics.size, 'topic')}")
    shares = fit.shares(real(ops.reindex(m, columns=fit.terms)).to_scipy())
    seen = _Seen(len(shares), int((~shares.any(axis=1)).sum()), int(m.columns._depth > 0))
    return from_dense(m.rows, topics, shares, REAL), seen


def _warn(seen: _Seen, fit: Fit) -> None:
    if seen.documents and not seen.with_ngrams and fit.ngram_range[1] > 1:
        note(
            "The model has n-grams, and these counts have none. Pass the texts themselves, or "
            f"count them with ngram_range={fit.ngram_range}."
        )
    if seen.without_topics:
        note(
            f"The model has no weight for any term of {seen.without_topics:,} of "
            f"{plural(seen.documents, 'document')}. Each is kept, as a row of zeros."
        )
