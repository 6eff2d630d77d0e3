"""The paper read literally, where that gives a wrong answer or none: one function to an erratum.

Nothing else in the package uses these. They are here so that each erratum can be run.
"""

from collections.abc import Callable, Iterable
from datetime import date
from typing import Any

import taa_reference as ops
from taa_reference._array import Array, tabulate
from taa_reference._keys import UNIT, Key, KeySet, halves, product
from taa_reference._semiring import V, indicator
from taa_reference.figures import Article

__all__ = [
    "Undefined",
    "at_least",
    "extract_absent",
    "filter_rectangle",
    "identity_domain",
    "lost_id",
    "merge_association",
    "prune_direction",
    "shift_bound",
    "top_k",
    "transpose_place",
    "union_terms",
    "union_weights",
]


class Undefined(Exception):
    """The paper's words give no result for this input."""


def shift_bound(n: Array[V]) -> Array[V]:
    """LShift₁ of Definition 2.21, whose cases compare the position with |T|."""
    terms = n.rows.size

    def value(row: Key, i: Any) -> V:
        if i < terms and i + 1 in n.columns:
            return n.cells[row, i + 1]
        if i == terms:
            return n.semiring.zero
        raise Undefined(f"no case gives position {i} a value when |T| = {terms}")

    return tabulate(n.rows, n.columns, n.semiring, value)


def filter_rectangle(a: Array[V], f: Callable[[V], bool]) -> Array[V]:
    """Definition 2.16, where the surviving pairs must be a product K₁f × K₂f."""
    pairs = [cell for cell, value in a.cells.items() if f(value)]
    rows, columns = KeySet({i for i, _ in pairs}), KeySet({j for _, j in pairs})
    if product(rows, columns) != KeySet(pairs):
        raise Undefined(f"the pairs {pairs} are not a product of two sets")
    return tabulate(rows, columns, a.semiring, lambda i, j: a.cells[i, j])


def top_k(dtm: Array[V], k: int) -> KeySet:
    """T.K of §3.2, for rank ≥ |D| − k. Its ρ is read as σ, since a Rename takes no predicate."""
    return ops.filter(ops.sort(dtm, over="columns"), lambda x: x >= dtm.rows.size - k).kept


def prune_direction(m: Array[int], theta_1: int, theta_2: int) -> Array[int]:
    """Steps 9 to 11 of Figure 3, which filter on sum < θ."""
    i_t = ops.filter(ops.sum(m, over="rows"), lambda x: x < theta_2)
    i_d = ops.filter(ops.sum(m, over="columns"), lambda x: x < theta_1)
    return ops.extract(m, rows=i_d.rows, columns=i_t.columns)


def at_least(fv: Array[int], c: int) -> KeySet:
    """The documents that steps 6 and 7 of Figure 3 select, by sum > c."""
    return ops.filter(ops.sum(fv, over="columns"), lambda x: x > c).rows


def union_terms(n1: Array[V], n2: Array[V]) -> Array[V]:
    """The Kronecker formula of Definition 2.22, for operands with the same rows {d} × T."""
    if n1.rows != n2.rows or len({halves(row)[0] for row in n1.rows}) > 1:
        raise Undefined("the operands do not have the same rows {d} × T")
    paired = ops.extract(ops.kronecker(n1, n2), columns=[(i, i) for i in n1.columns])
    return ops.rename(
        paired, rows=lambda row: (row[0][0], (row[0][1], row[1][1])), columns=lambda pair: pair[0]
    )


def union_weights(n1: Array[V], n2: Array[V]) -> Array[V]:
    """The case formula of Definition 2.22: 1 where both operands are 1, and otherwise 0."""
    semiring = n1.semiring

    def value(row: Any, i: Key) -> V:
        d, (t1, t2) = row
        return indicator(semiring, n1[(d, t1), i] == semiring.one == n2[(d, t2), i])

    return tabulate(union_terms(n1, n2).rows, n1.columns, semiring, value)


def extract_absent(fv: Array[V], names: Iterable[Key]) -> Array[V]:
    """Steps 4 and 5 of Figure 3: Π[:, L](FV), which Definition 2.13 gives only for a subset."""
    names = KeySet(names)
    if absent := names - fv.columns:
        raise Undefined(f"the corpus lacks {list(absent)}")
    return ops.extract(fv, columns=names)


def transpose_place(d: Key, n: Array[V]) -> Array[V]:
    """Step 2 of Figure 1 and step 3.2 of Figure 3: ρ[{1} → {d}, {d} × T → T](Sum₂(N))ᵀ."""
    sums = ops.sum(n, over="columns")
    try:
        return ops.rename(sums, rows={UNIT: d}, columns={row: halves(row)[1] for row in n.rows}).T
    except ops.NotABijection:
        raise Undefined(f"the rows are {list(sums.rows)}, not the {{1}} that ρ renames") from None


def lost_id(table: Iterable[Article], d1: date, d2: date) -> set[str]:
    """Step 1 of Figure 3: π_content of the articles in range. A relation is a set."""
    return {article.content for article in table if article.date and d1 <= article.date <= d2}


def identity_domain(k1: Iterable[Key], k2: Iterable[Key]) -> Array[int]:
    """The abbreviation of Definition 2.7: dom f = K₁ ∩ K₂, and f(k) = k for all k in K₁."""
    k1, k2 = KeySet(k1), KeySet(k2)
    if outside := k1 - k2:
        raise Undefined(f"f(k) = k is asked of {list(outside)}, outside dom f")
    return ops.identity(k1, k2, {k: k for k in k1})


def merge_association(first: Array[V], *rest: Array[V]) -> Array[V]:
    """Merge(A₁, Merge(A₂, …)) of §3.1, with the binary Merge of Definition 2.18."""
    try:
        return ops.merge(first, merge_association(*rest)) if rest else first
    except ops.Overlap:
        raise Undefined("an inner Merge has filled a cell that another operand holds") from None
