"""Example 4 of the paper, which picks informative terms, and a ranking that does so better."""

from math import expm1, log
from typing import Literal

from taa import _operators as ops
from taa._analyses.shared_steps import apply_to_nonzero, as_frequencies, real
from taa._analyses.weighting import document_frequencies, inverse_frequency, tfidf
from taa._arrays import Array
from taa._base.dispatch import composition, operation
from taa._base.notes import note, plural
from taa._keys import KeySet
from taa._operators.checks import require_choice, require_integer
from taa._operators.key_steps import size


@composition
def informative_terms(
    m: Array, k: int = 1000, *, by: Literal["burstiness", "idf"] = "burstiness"
) -> Array:
    """The `tfidf` of the k most informative terms of a matrix of counts.

    "burstiness" prefers terms that are in far fewer documents than chance would put them in. The
    score is ln(df) × (idf − the idf that a Poisson model expects), and the best come first.

    "idf" is the paper's Example 4 as written: the terms in the fewest documents. On real text
    many words that occur in one document tie, and alphabetical order decides, with a warning.
    """
    m = as_frequencies(m, "informative_terms")
    require_integer("k", k, 0)
    require_choice("by", by, "burstiness", "idf")
    terms = _rarest(document_frequencies(m), k) if by == "idf" else _burstiest(m, k)
    return tfidf(ops.extract(m, columns=terms))


@operation
def _rarest(frequencies: Array, k: int) -> KeySet:
    terms = ops.filter(ops.sort(frequencies, over="columns"), lambda rank: rank <= k).columns
    if terms:
        last = int(ops.extract(frequencies, columns=terms).to_numpy().max())
        tied = ops.filter(frequencies, lambda df: df == last).columns
        if not tied <= terms:
            note(
                f"{tied.size:,} terms tie for the last {plural((tied & terms).size, 'place')}: "
                f"each is in {plural(last, 'document')}, so the order of their keys decided.\n"
                'For a useful ranking, use by="burstiness".'
            )
    return terms


def _burstiest(m: Array, k: int) -> KeySet:
    frequencies, documents = document_frequencies(m), size(m.rows)
    counts = ops.extract(ops.sum(real(m), over="rows"), columns=frequencies.columns)
    observed = apply_to_nonzero(frequencies, inverse_frequency, documents)
    less_expected = apply_to_nonzero(counts, _log_expected_share, documents)
    # Without the weight ln(df), a name that is repeated in one document would come first.
    spread = apply_to_nonzero(frequencies, log)
    return ops.top_terms(spread * (observed + less_expected), k).columns


def _log_expected_share(count: float, documents: int) -> float:
    """A term scattered at random is in a share 1 − exp(−count / documents) of the documents."""
    return log(-expm1(-count / documents))
