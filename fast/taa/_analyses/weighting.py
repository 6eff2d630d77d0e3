"""Inverse document frequency and tf-idf: Figure 2 of the paper, for every term."""

from math import log

import numpy as np

from taa import _operators as ops
from taa._analyses.shared_steps import apply_to_nonzero, as_counts, positive, real, scale_columns
from taa._arrays import NATURAL, REAL, Array
from taa._arrays.bodies import Stored, normal_form
from taa._arrays.machine_carriers import carrier_of
from taa._base.dispatch import composition
from taa._keys import KeySet
from taa._keys.positions import distinct
from taa._operators.key_steps import size
from taa._primitives.shortcuts import weighted


def occurrences(m: Array) -> Array:
    """In how many documents each term occurs."""
    return ops.sum(ops.apply(m, positive, semiring=NATURAL), over="rows")


def observed(frequencies: Array) -> KeySet:
    """The terms that are in some document. No other has an idf (erratum idf)."""
    return ops.filter(frequencies, positive).columns


def document_frequencies(m: Array) -> Array:
    """Like `occurrences`, but only for the terms that are in some document."""
    frequencies = occurrences(m)
    return ops.extract(frequencies, columns=observed(frequencies))


def inverse_frequency(df: int, documents: int) -> float:
    return log(documents / df)


@composition
def idf(m: Array) -> Array:
    """ln(documents / df) for each term of a document-term matrix: one row, `UNIT`, in REAL.

    Empty documents count as documents. A term that is in no document has no idf, and is left out.

    >>> weights = taa.idf(taa.document_term_matrix(["sunny day", "day"]))
    >>> weights[taa.UNIT, "day"], round(weights[taa.UNIT, "sunny"], 3)
    (0.0, 0.693)
    """
    m = as_counts(m, "idf")
    return apply_to_nonzero(document_frequencies(m), inverse_frequency, size(m.rows))


@composition
def tfidf(m: Array) -> Array:
    """Each count times its term's `idf`, in REAL, with no smoothing and no normalisation.

    A term that is in no document is left out.
    """
    m = as_counts(m, "tfidf")
    if isinstance(m, Array) and (fused := _fused_tfidf(m)) is not None:
        return fused
    frequencies = occurrences(m)
    terms = observed(frequencies)
    frequencies = ops.extract(frequencies, columns=terms)
    weights = apply_to_nonzero(frequencies, inverse_frequency, size(m.rows))
    scaled = scale_columns(real(ops.extract(m, columns=terms)), weights)
    return weighted(scaled, m, tfidf, drops_unused_terms=True)


def _fused_tfidf(m: Array) -> Array | None:
    """A faster `tfidf` for sparse counts in which every term occurs. Otherwise it gives None."""
    body = m._body
    if m.semiring != NATURAL or not isinstance(body, Stored) or not body.is_sparse:
        return None
    frequencies = body.cells.column_counts()
    if len(frequencies) < m.shape[1] or not frequencies.all():
        return None
    seen, which = distinct(frequencies, len(body.cells.rows) + 1)
    weights = np.array([log(m.shape[0] / df) for df in seen.tolist()])[which]
    values = weights[body.cells.indices]
    values *= body.cells.values
    return Array(m.rows, m.columns, normal_form(carrier_of(REAL), body.cells.holding(values), 0.0))
