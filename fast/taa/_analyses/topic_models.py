"""Topic models, step 12 of the paper's Figure 3: scikit-learn's NMF and tomotopy's LDA."""

import warnings
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, NamedTuple, cast, overload

import numpy as np

from taa import _operators as ops
from taa._analyses.coherence import mean_npmi
from taa._analyses.inference import FloatVector
from taa._analyses.rankings import top_of_rows
from taa._analyses.shared_steps import require_counts
from taa._analyses.transforming import Fit, as_shares, require_whole_counts, transformed
from taa._analyses.transforming import Method as Method
from taa._analyses.weighting import idf, tfidf
from taa._arrays import REAL, Array, from_dense
from taa._base.dispatch import Deferred, operation
from taa._base.errors import InvalidArgument, InvalidValue, brief
from taa._base.notes import note, plural
from taa._base.progress import announce
from taa._base.settings import require_dense
from taa._keys import UNIT_KEYS, Key, key_set, with_relation
from taa._operators.checks import require_integer
from taa._text.corpus import CorpusLike

if TYPE_CHECKING:
    from taa._base.dispatch import Plan

NMF_ROUNDS = 500
LDA_SWEEPS = 500
COHERENCE_WORDS = 10


class _TwoArrays(NamedTuple):
    document_topics: Array
    topic_terms: Array


class TopicModel(_TwoArrays):
    """Documents × topics and topics × terms, in REAL. Topics are numbered from 1, largest first.

    A row of either sums to 1, or is zero if it has no weight in the model at all. The model unpacks
    into these two arrays. `taa.save` and `taa.load` keep it whole.
    """

    # This is an attribute and not a field, because programs unpack the model into two arrays.
    _fit: Fit | None = None

    def words(self, count: int = 10) -> dict[Key, list[Key]]:
        """Each topic's heaviest terms, by descending weight, then ascending key."""
        return {topic: list(terms) for topic, terms in top_of_rows(self.topic_terms, count).items()}

    @overload
    def transform(self, m: Deferred) -> "Plan[Array]": ...
    @overload
    def transform(self, m: Array | CorpusLike) -> Array: ...
    def transform(self, m: Array | CorpusLike | Deferred) -> "Array | Plan[Array]":
        """Documents × topics for new documents. The topics stay as they are.

        `m` holds counts, whose terms are matched to the model's by key. Or it is a corpus or a
        list of texts, which is counted with the tokenizer, stop words and n-grams of the model's
        own counts. A plan of either streams. A document with none of the model's terms gets a row
        of zeros, with a warning.

        >>> model = taa.topic_model(taa.document_term_matrix(["oil gas", "oil", "corn"]), 2)
        >>> model.transform(["Corn and more corn"]).to_numpy().round(2).tolist()
        [[0.0, 1.0]]
        """
        if self._fit is None:
            raise InvalidArgument(
                "transform needs a model as topic_model or load gave it. This one was put "
                "together from two arrays, which do not say how they were fitted."
            )
        return transformed(m, self._fit)

    @overload
    def coherence(self, m: Array) -> float: ...
    @overload
    def coherence(self, m: Deferred) -> "Plan[float]": ...
    def coherence(self, m: Array | Deferred) -> "float | Plan[float]":
        """How well the topics' words go together in the counts `m`, from -1 to 1. Higher is better.

        It is the mean, over the topics, of the mean NPMI of the pairs among a topic's ten heaviest
        words. NPMI is ln(P(a, b) / (P(a) P(b))) / −ln P(a, b), where P is a share of the rows of
        `m`. A pair that is in no document scores -1, and one that is in all of them 0.
        """
        topics = list(self.words(COHERENCE_WORDS).values())
        return mean_npmi(cast(Array, m), topics, self.topic_terms.columns)


def fitted(
    document_topics: Array, topic_terms: Array, method: Method, parameters: Array
) -> TopicModel:
    """A model that can `transform`. `parameters` is as in `Fit`."""
    model = TopicModel(document_topics, topic_terms)
    model._fit = Fit(method, parameters, topic_terms)
    return model


@operation
def topic_model(m: Array, topics: int = 10, *, method: Method = "nmf", seed: int = 0) -> TopicModel:
    """Fit topics to a document-term matrix of counts. The same seed gives the same result.

    "nmf" factorises the `tfidf` weights, with every document scaled to length 1. "lda" samples
    from the counts, and needs the extra `lda`. There are never more topics than documents or
    terms that have a count; asking for more gives a warning.
    """
    require_counts(m, "topic_model")
    require_model(topics, method, seed)
    terms = ops.filter(ops.sum(m, over="rows"), lambda x: x > 0).columns
    if (m.to_scipy().data < 0).any():
        raise InvalidValue("A topic model needs counts, and this array has a negative value.")
    if not terms:
        raise InvalidArgument("A topic model needs counts, and every cell of this array is zero.")
    used = ops.extract(m, columns=terms)
    counts = used.to_scipy()
    documents = int(np.count_nonzero(np.diff(counts.indptr)))
    if topics > min(documents, terms.size):
        note(
            f"{plural(topics, 'topic')} are too many for {plural(documents, 'document')} and "
            f"{plural(terms.size, 'term')}, so there are {min(documents, terms.size):,}."
        )
        topics = min(documents, terms.size)
    require_dense(topics * (m.shape[0] + terms.size), f"A model of {topics:,} topics")
    announce(f"Fitting {plural(topics, 'topic')} to {plural(documents, 'document')}")
    fit = _nmf(used, topics, seed) if method == "nmf" else _lda(counts, topics, seed)
    shares, weights = as_shares(fit.shares * fit.weights.sum(axis=1)), as_shares(fit.weights)
    order = np.argsort(-shares.sum(axis=0), kind="stable")
    numbers = key_set(range(1, topics + 1))
    keys, parameters = (
        (terms, fit.parameters) if method == "nmf" else (numbers, fit.parameters[order])
    )
    return fitted(
        from_dense(m.rows, numbers, shares[:, order], REAL),
        ops.reindex(from_dense(numbers, terms, weights[order], REAL), columns=m.columns),
        method,
        from_dense(UNIT_KEYS, with_relation(keys, None), parameters[None], REAL),
    )


def require_model(topics: object, method: object, seed: object) -> None:
    require_integer("topics", topics, 1, 2**15 - 1)
    require_integer("seed", seed, 0, 2**32 - 1)
    if method not in ("nmf", "lda"):
        raise InvalidArgument(f"method must be 'nmf' or 'lda', not {brief(method)}.")
    if method == "lda" and find_spec("tomotopy") is None:
        raise ImportError('LDA needs the extra "lda". In a clone, run: pip install ".[lda]"')


class _RawTopics(NamedTuple):
    """A library's result, before the topics are scaled and put in order."""

    shares: FloatVector  # documents × topics
    weights: FloatVector  # topics × terms
    parameters: FloatVector  # each term's idf for NMF, and each topic's prior for LDA


def _nmf(m: Array, topics: int, seed: int) -> _RawTopics:
    from sklearn.decomposition import NMF
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.preprocessing import normalize

    weighted, term_weights = tfidf(m), idf(m).to_numpy()[0]
    if not weighted.nnz:
        note("Every term is in every document, so NMF runs on the counts instead of tf-idf.")
        weighted, term_weights = m, np.ones(m.shape[1])
    model = NMF(topics, init="nndsvda", max_iter=NMF_ROUNDS, random_state=int(seed))
    # An exact fit, as on a tiny matrix, makes scikit-learn take the root of a rounding error.
    with warnings.catch_warnings(), np.errstate(invalid="ignore", divide="ignore"):
        warnings.simplefilter("ignore", ConvergenceWarning)
        shares = model.fit_transform(normalize(weighted.to_scipy().astype(np.float64)))
    if model.n_iter_ == NMF_ROUNDS and model.reconstruction_err_ > 0.01:
        note(f"NMF had not settled after {NMF_ROUNDS} rounds. Fewer topics may fit better.")
    return _RawTopics(shares, model.components_, term_weights)


def _lda(counts: Any, topics: int, seed: int) -> _RawTopics:
    require_whole_counts(counts)
    require_dense(int(counts.sum()), "LDA, which holds every token,")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # from its compiled module
        import tomotopy

    model = tomotopy.LDAModel(k=int(topics), seed=int(seed))
    labels = np.arange(counts.shape[1]).astype(str).astype(object)
    filled = np.flatnonzero(np.diff(counts.indptr))
    for row in filled:
        cells = slice(counts.indptr[row], counts.indptr[row + 1])
        model.add_doc(labels[counts.indices[cells]].repeat(counts.data[cells].astype(int)).tolist())
    for done in range(0, LDA_SWEEPS, 50):
        announce(f"Fitting {plural(topics, 'topic')}: sweep {done} of {LDA_SWEEPS}")
        model.train(50, workers=1)  # with more workers, the result depends on their timing
    shares, weights = np.zeros((counts.shape[0], topics)), np.zeros((topics, counts.shape[1]))
    shares[filled] = [document.get_topic_dist() for document in model.docs]
    columns = list(map(int, model.used_vocabs))
    weights[:, columns] = [model.get_topic_word_dist(topic) for topic in range(topics)]
    return _RawTopics(shares, weights, np.array(model.alpha, np.float64))
