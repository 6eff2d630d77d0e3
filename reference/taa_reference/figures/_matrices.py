"""Examples 2 to 4, with Figures 1 and 2: from texts to document-term matrices."""

from collections.abc import Mapping
from math import log
from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference._keys import Key
from taa_reference.figures._idioms import observed_columns, positive, term_vector
from taa_reference.figures._steps import Observer, unobserved


def example_2(
    ops: Backend, text: str = "Today is a sunny day", *, step: Observer = unobserved
) -> AnyArray:
    """Example 2: the term-index matrix of one document, d."""
    return step("1", "N = Tokenize(d)", ops.tokenize("d", text))


def figure_1(ops: Backend, document: Key, text: str, *, step: Observer = unobserved) -> AnyArray:
    """Figure 1: the counts of one document's unigrams and bigrams (erratum one-document)."""

    def bigram(pair: Any) -> Any:
        (_, first), (_, second) = pair
        return first, second

    n = step("1", "N = Tokenize(d)", ops.tokenize(document, text))
    v1 = step("2", "V₁ = ρ(Sum₂(N)ᵀ)", term_vector(ops, document, n))
    t = step("3", "T = N ⊗ LShift₁(N)ᵀ", ops.matmul(n, ops.transpose(ops.left_shift(n, 1))))
    v2 = step("4", "V₂ = Flatten(T)", ops.flatten(t))
    v2 = step("5", "V₂ = ρ(V₂)", ops.rename(v2, rows={ops.UNIT: document}, columns=bigram))
    v2 = step("6", "V₂ = σ[x > 0](V₂)", ops.filter(v2, positive))
    return step("7", "V_d = Merge(V₁, V₂)", ops.merge(v1, v2))


def example_3(ops: Backend, texts: Mapping[Any, str], *, step: Observer = unobserved) -> AnyArray:
    """Example 3: Figure 1 for each of `{document: text}`, merged (erratum per-document)."""
    vectors = [figure_1(ops, document, text, step=step) for document, text in texts.items()]
    return step("8", "M = Merge(V_d₁, …, V_dₙ)", ops.merge(ops.zeros([], []), *vectors))


def figure_2(ops: Backend, m1: AnyArray, k: int = 1000, *, step: Observer = unobserved) -> AnyArray:
    """Figure 2: from the counts M₁, the tf-idf of the k terms in the fewest documents.

    Terms in no document are dropped first (erratum idf), and the counts are taken into REAL
    (erratum counts-to-real). On real text the k terms tie at df = 1 (erratum informative).
    """

    def idf(df: int) -> float:
        return log(m1.shape[0] / df)

    def real(a: AnyArray, function: Any) -> AnyArray:
        return ops.apply(a, function, semiring=ops.REAL)

    m2 = step("1", "M₂ = Apply[x > 0](M₁)", ops.apply(m1, positive))
    v = step("2", "V = Sum₁(M₂)", observed_columns(ops, ops.sum(m2, over="rows")))
    i = step(
        "3", "I = σ[x ≤ k](Sort(V))", ops.filter(ops.sort(v, over="columns"), lambda x: x <= k)
    )
    v1 = step("4", "V₁ = Apply[idf](Π[:, I.K₂](V))", real(ops.extract(v, columns=i.columns), idf))
    m3 = step("5", "M₃ = Π[:, I.K₂](M₁)", ops.extract(m1, columns=i.columns))
    return step("6", "M = Expand[⊙](V₁, M₃)", ops.expand(ops.hadamard, v1, real(m3, float)))


def example_4(
    ops: Backend, texts: Mapping[Any, str], k: int = 1000, *, step: Observer = unobserved
) -> AnyArray:
    """Example 4: Figure 2 on the unigram counts of `{document: text}`."""
    vectors = [term_vector(ops, d, ops.tokenize(d, text)) for d, text in texts.items()]
    m1 = step("0", "M₁ = Merge(V_d₁, …, V_dₙ)", ops.merge(ops.zeros([], []), *vectors))
    return figure_2(ops, m1, k, step=step)
