"""Inverse document frequency and tf-idf: Figure 2 of the paper, for every term."""

from math import log

import numpy as np

from taa import _operators as ops
from taa._arrays import NATURAL, REAL, Array, require_array
from taa._arrays.bodies import Stored, settle
from taa._arrays.machine_carriers import carrier_of
from taa._base.dispatch import operation
from taa._base.errors import SemiringMismatch
from taa._keys.positions import distinct


def require_counts(m: Array, operator: str) -> None:
    require_array(m, operator)
    if m.semiring.name not in ("BOOLEAN", "NATURAL", "INTEGER", "RATIONAL", "REAL"):
        raise SemiringMismatch(
            f"{operator} needs counts or weights, not values of {m.semiring.name}.\n"
            "Convert them with taa.apply(m, function, semiring=taa.REAL)."
        )


def document_frequencies(m: Array) -> Array:
    """In how many documents each term occurs. Terms in none are dropped (erratum idf)."""
    return _observed(occurrences(m))


def occurrences(m: Array) -> Array:
    """The same with the zeros. Those of batches of documents add up."""
    return ops.sum(ops.apply(m, lambda x: int(x > 0), semiring=NATURAL), over="rows")


def _observed(frequencies: Array) -> Array:
    return ops.extract(frequencies, columns=ops.filter(frequencies, lambda x: x > 0).columns)


def idf_of(frequencies: Array, documents: int) -> Array:
    return ops.apply(_observed(frequencies), lambda df: log(documents / df), semiring=REAL)


@operation
def idf(m: Array) -> Array:
    """ln(documents / df) for each term of a document-term matrix: one row, `UNIT`, in REAL.

    Empty documents count as documents. A term that is in no document has no idf, and is left out.

    >>> weights = idf(taa.document_term_matrix(["sunny day", "day"]))
    >>> weights[taa.UNIT, "day"], round(weights[taa.UNIT, "sunny"], 3)
    (0.0, 0.693)
    """
    require_counts(m, "idf")
    return idf_of(occurrences(m), m.shape[0])


@operation
def tfidf(m: Array) -> Array:
    """Each count times its term's `idf`, in REAL, with no smoothing and no normalisation.

    A term that is in no document is left out.
    """
    require_counts(m, "tfidf")
    if (fused := _fused_tfidf(m)) is not None:
        return fused
    weights = idf(m)
    counts = ops.apply(ops.extract(m, columns=weights.columns), float, semiring=REAL)
    return ops.expand(ops.hadamard, weights, counts)


def _fused_tfidf(m: Array) -> Array | None:
    """The same values in two passes, for sparse counts in which every term occurs."""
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
    return Array(m.rows, m.columns, settle(carrier_of(REAL), body.cells.holding(values), 0.0))
