"""Example 1, with Figure 3: from a table of articles to their topics."""

from collections.abc import Callable, Iterable
from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference._keys import KeySet
from taa_reference._tokens import split_words
from taa_reference.figures._idioms import observed_columns, observed_rows, positive, term_vector
from taa_reference.figures._names import (
    Names,
    count_names,
    extract_names,
    ngram_key,
    phrases_by_entity,
    unnested,
)
from taa_reference.figures._query import Article, Funnel, Query, in_range
from taa_reference.figures._steps import Observer, unobserved


def figure_3(
    ops: Backend, table: Iterable[Article], query: Query, *, step: Observer = unobserved
) -> Funnel:
    """Figure 3, steps 1 to 11: select articles by date and by names, then prune their matrix."""

    def mentions(names: Names) -> AnyArray:
        if query.overlapping:
            return extract_names(ops, fv, names)
        return count_names(ops, texts, names)

    def enough(counts: AnyArray, c: int) -> AnyArray:
        tally = ops.apply(counts, positive) if query.distinct else counts
        return ops.filter(ops.sum(tally, over="columns"), lambda x: x >= c)  # Erratum at-least.

    def keep(documents: Any) -> AnyArray:
        terms = m.columns - [word for stop in query.stop_words for word in split_words(stop)]
        return observed_columns(ops, ops.extract(m, rows=documents, columns=terms))

    texts = step("1", "D = σ[d₁ ≤ date ≤ d₂](R)", texts_in_range(table, query))
    m = fv = step("2", "M = FV = the empty array", ops.zeros([], []))
    for d, text in texts.items():
        n1 = step("3.1", "N₁ = Tokenize(d)", ops.tokenize(d, text))
        v = step("3.2", "V = ρ(Sum₂(N₁)ᵀ)", term_vector(ops, d, n1))
        ns = ngrams(ops, n1, longest_name(query), step)
        n = step("3.5", "N = Merge(N₁, N₂, …)", ops.merge(*ns))
        vf = step("3.6", "V_f = ρ(Sum₂(N)ᵀ)", with_flat_keys(ops, term_vector(ops, d, n)))
        fv = step("3.7", "FV = Merge(FV, V_f)", ops.merge(fv, vf))
        m = step("3.8", "M = Merge(M, V)", ops.merge(m, v))
    fvo = step("4", "FV_o = Π[:, L_o](FV)", mentions(query.organizations))
    fvp = step("5", "FV_p = Π[:, L_p](FV)", mentions(query.persons))
    io = step("6", "I_o = σ[x ≥ c₁](Sum₂(FV_o))", enough(fvo, query.min_organizations))
    ip = step("7", "I_p = σ[x ≥ c₂](Sum₂(FV_p))", enough(fvp, query.min_persons))
    m = step("8", "M = Π[I_o.K₁ ∩ I_p.K₁, :](M)", keep(io.rows & ip.rows))
    return Funnel(fvo, fvp, m, prune(ops, m, query, step))


def ngrams(ops: Backend, n1: AnyArray, longest: int, step: Observer) -> list[AnyArray]:
    """Steps 3.3 and 3.4, for names of any length. Each keeps only the n-grams that occur."""
    ns = [n1]
    for shift in range(1, longest):
        number = "3.3" if shift == 1 else "3.4"
        formula = f"N{small(shift + 1)} = Union(N{small(shift)}, LShift{small(shift)}(N₁))"
        united = ops.union(ns[-1], ops.left_shift(n1, shift))
        ns.append(step(number, formula, observed_rows(ops, united)))
    return ns


def prune(ops: Backend, m: AnyArray, query: Query, step: Observer = unobserved) -> AnyArray:
    """Steps 9 to 11: keep the sums that reach their thresholds (erratum prune-direction)."""

    def reaching(threshold: int, over: str) -> AnyArray:
        return ops.filter(ops.sum(m, over=over), lambda x: x >= threshold)

    it = step("9", "I_t = σ[x ≥ θ₂](Sum₁(M))", reaching(query.min_term_sum, "rows"))
    id_ = step("10", "I_d = σ[x ≥ θ₁](Sum₂(M))", reaching(query.min_document_sum, "columns"))
    rest = step("11", "M = Π[I_d.K₁, I_t.K₂](M)", ops.extract(m, rows=id_.rows, columns=it.columns))
    return prune(ops, rest, query, step) if query.until_stable and rest.shape != m.shape else rest


def example_1(
    ops: Backend,
    table: Iterable[Article],
    query: Query,
    topic_model: Callable[[AnyArray], tuple[AnyArray, AnyArray]],
    k: int,
    *,
    step: Observer = unobserved,
) -> tuple[AnyArray, AnyArray, AnyArray]:
    """Example 1: the document-topic array, the topic-term array, and each document's top k topics.

    As in the paper, `topic_model` is any function from a document-term matrix to the first two.
    """
    m = figure_3(ops, table, query, step=step).pruned
    dtm, ttm = step("12", "DTM, TTM = TopicModel(M)", topic_model(m))
    return dtm, ttm, step("13", "T = σ[x > topics − k](Sort₂(DTM))", top_topics(ops, dtm, k))


def top_topics(ops: Backend, dtm: AnyArray, k: int) -> AnyArray:
    """The query of §3.2 (erratum top-k). Its `kept` pairs each document with its top k topics."""
    return ops.filter(ops.sort(dtm, over="columns"), lambda rank: rank > dtm.shape[1] - k)


def texts_in_range(table: Iterable[Article], query: Query) -> dict[Any, str]:
    articles = [Article(*row) for row in table]
    KeySet(article.id for article in articles)  # Refuses an id that is given twice.
    return {article.id: article.content for article in articles if in_range(article.date, query)}


def longest_name(query: Query) -> int:
    """The length of the n-grams that steps 4 and 5 will look up."""
    lists = (query.organizations, query.persons) if query.overlapping else ()
    entities = [aliases for names in lists for aliases in phrases_by_entity(names).values()]
    return max((len(alias) for aliases in entities for alias in aliases), default=1)


def with_flat_keys(ops: Backend, vector: AnyArray) -> AnyArray:
    return ops.rename(vector, columns=lambda term: ngram_key(unnested(term)))


def small(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
