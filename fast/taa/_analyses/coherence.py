"""The coherence of topics: how often their heaviest words share a document, as NPMI."""

from itertools import combinations
from math import log
from statistics import fmean

from taa import _operators as ops
from taa._analyses.shared_steps import as_frequencies, positive
from taa._arrays import NATURAL, Array
from taa._base.dispatch import operation
from taa._base.errors import InvalidArgument, some_of
from taa._base.notes import note
from taa._keys import Key, KeySet, key_set, with_tokenization
from taa._operators.key_steps import size


def mean_npmi(m: Array, topics: list[list[Key]], terms: KeySet) -> float:
    """Averages NPMI over each topic's pairs of words, then over the topics. `m` may be a plan."""
    m = as_frequencies(m, "coherence")
    topics = [words for words in topics if len(words) > 1]
    if not topics:
        raise InvalidArgument("Coherence needs pairs of words, and no topic has two.")
    words = key_set(dict.fromkeys(word for topic in topics for word in topic))
    counts = ops.reindex(m, columns=with_tokenization(words, terms._tokenization))
    present = ops.apply(counts, positive, semiring=NATURAL)
    return _mean_npmi(present.T @ present, size(m.rows), topics)


@operation
def _mean_npmi(shared: Array, documents: int, topics: list[list[Key]]) -> float:
    """`shared[a, b]` is the number of documents that have both words, also where a is b."""
    frequencies = {word: shared[word, word] for word in shared.rows}
    absent = [word for word, frequency in frequencies.items() if not frequency]
    if len(absent) == len(frequencies):
        raise InvalidArgument(
            "Coherence needs documents × terms, and no row has any of the topics' words, such as "
            f"{some_of(absent, len(absent))}."
        )
    if absent:
        note(
            f"No document has {some_of(absent, len(absent))}, so each pair with such a word "
            "scores -1."
        )
    return fmean(
        fmean(
            _npmi(shared[a, b], frequencies[a], frequencies[b], documents)
            for a, b in combinations(words, 2)
        )
        for words in topics
    )


def _npmi(both: int, first: int, second: int, documents: int) -> float:
    if both == 0:
        return -1.0
    if both == documents:  # The formula gives 0 / 0. Neither word tells anything of the other.
        return 0.0
    return log(both * documents / (first * second)) / log(documents / both)
