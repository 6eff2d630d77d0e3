"""Comparing documents: keyness, groups that overlap, and pruning by document frequency."""

from collections.abc import Collection, Iterable, Mapping
from math import log, log2
from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.figures._idioms import observed_columns, positive


def group(ops: Backend, m: AnyArray, groups: Mapping[Any, Collection[Any]]) -> AnyArray:
    """Eᵀ ⊗ M, where E(d, g) = 1 if g is among `groups[d]`. A document may be in several."""
    e = ops.array({(d, g): 1 for d in m.rows for g in groups[d]}, rows=m.rows)
    return ops.matmul(ops.transpose(e), m)


def keyness(
    ops: Backend, m: AnyArray, target: Iterable[Any]
) -> dict[Any, tuple[int, int, float, float]]:
    """For each term that occurs: its count in the target rows and elsewhere, G² and log ratio."""
    chosen = set(target)
    sides = {d: ["target" if d in chosen else "other"] for d in m.rows}
    counts = observed_columns(ops, group(ops, m, sides))
    lengths = ops.sum(counts, over="columns")
    n, other_n = lengths["target", ops.UNIT], lengths["other", ops.UNIT]

    def compare(a: int, b: int) -> tuple[int, int, float, float]:
        # A count of zero is taken as ½, or as half of what the other side's share would give.
        share = a / n or min(1 / n, b / other_n) / 2
        other_share = b / other_n or min(1 / other_n, a / n) / 2
        log_ratio = log2(share / other_share)
        return a, b, g_squared([[a, b], [n - a, other_n - b]]), log_ratio

    return {t: compare(counts["target", t], counts["other", t]) for t in counts.columns}


def g_squared(table: list[list[int]]) -> float:
    """G² = 2 Σ O ln(O / E), where E = row total × column total / grand total, and 0 ln 0 = 0."""
    total = sum(map(sum, table))
    return 2 * sum(
        observed * log(observed * total / (sum(row) * sum(other[j] for other in table)))
        for row in table
        for j, observed in enumerate(row)
        if observed
    )


def prune(ops: Backend, m: AnyArray, *, min_df: float = 0, max_df: float = 1.0) -> AnyArray:
    """Π[:, I.K₂](M), where I = σ[min_df ≤ x ≤ max_df](Sum₁(Apply[x > 0](M))).

    A limit that is an integer is a number of documents, and a float is a share of them.
    """

    def measured(df: int, limit: float) -> float:
        return df if isinstance(limit, int) else df / max(m.shape[0], 1)

    df = ops.sum(ops.apply(m, positive), over="rows")
    i = ops.filter(df, lambda x: min_df <= measured(x, min_df) and measured(x, max_df) <= max_df)
    return ops.extract(m, columns=i.columns)
