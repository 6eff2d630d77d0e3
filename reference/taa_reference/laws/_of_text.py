"""Tokens and n-grams."""

from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.laws._law import Sides, law
from taa_reference.laws._phrases import (
    Shifts,
    chain,
    counts,
    nested,
    of_documents,
    read_at,
    term_index,
    union_tree,
)
from taa_reference.laws._sources import (
    matrix,
    ngram_length,
    ngram_list,
    pairs,
    shifts,
    subset,
    terms_of,
    text_positions,
    texts,
    the_semiring,
)


@law(X=pairs("1", "S"), Y=pairs("1", "T"), a=matrix("X×P"), b=matrix("Y×P"))
def both_figures_count_the_same_bigrams(ops: Backend, a: AnyArray, b: AnyArray) -> Sides:
    """Sum₂(Union(A, B)) ≅ Flatten(A ⊗ Bᵀ)ᵀ, for one document"""
    flat = ops.transpose(ops.flatten(ops.matmul(a, ops.transpose(b))))
    renamed = ops.rename(flat, rows=lambda pair: (pair[0][0], (pair[0][1], pair[1][1])))
    return ops.sum(ops.union(a, b), over="columns"), renamed


@law(bound=2, corpus=texts("D"), length=ngram_length, semiring=the_semiring)
def a_union_chain_counts_sliding_windows(
    ops: Backend, corpus: dict[Any, str], length: int, semiring: Any
) -> Sides:
    """Sum₂(Union(… Union(N, LShift₁ N) …, LShiftₖ₋₁ N))(d, w) is the number of windows of k
    words in d that read w, for the term-index matrix N of a corpus
    """
    totals = ops.sum(chain(ops, term_index(ops, corpus, semiring), length), over="columns")
    cells: dict[Any, Any] = {}
    for d, text in corpus.items():
        words = text.split()
        for start in range(len(words) - length + 1):
            cell = (d, nested(words[start : start + length])), ops.UNIT
            cells[cell] = semiring.add(cells.get(cell, semiring.zero), semiring.one)
    return totals, ops.array(cells, rows=totals.rows, columns=[ops.UNIT], semiring=semiring)


@law(
    bound=2,
    X=pairs("1", "T"),
    P=text_positions,
    a=matrix("X×P"),
    length=ngram_length,
    ngrams=ngram_list,
)
def listed_ngrams_need_only_their_words(
    ops: Backend, a: AnyArray, length: int, ngrams: list[tuple[Any, ...]]
) -> Sides:
    """Π[L, :](chain of N) = Π[L, :](chain of Π[words of L, :](N)), for a chain of Union and
    LShift and a list L of one document's n-grams
    """
    wanted = {(ops.UNIT, nested(ngram)) for ngram in ngrams}
    words = {(ops.UNIT, word) for ngram in ngrams for word in ngram}
    right = ops.extract(chain(ops, ops.extract(a, rows=words), length), rows=wanted)
    return ops.extract(chain(ops, a, length), rows=wanted), right


@law(bound=2, corpus=texts("D"), documents=subset("D"), semiring=the_semiring)
def selecting_documents_goes_through_tokenize(
    ops: Backend, corpus: dict[Any, str], documents: list[Any], semiring: Any
) -> Sides:
    """Π_S(Tokenize(corpus)) = Tokenize(the documents S), padded to the same positions"""
    whole = term_index(ops, corpus, semiring)
    part = term_index(ops, {d: corpus[d] for d in documents}, semiring)
    return of_documents(ops, whole, documents), ops.reindex(part, columns=whole.columns)


@law(bound=2, corpus=texts("D"), documents=subset("D"), semiring=the_semiring)
def selecting_documents_goes_through_counting(
    ops: Backend, corpus: dict[Any, str], documents: list[Any], semiring: Any
) -> Sides:
    """Π[S, :](M(corpus)) = M(the documents S), padded to the same terms"""
    whole = counts(ops, corpus, semiring)
    part = counts(ops, {d: corpus[d] for d in documents}, semiring)
    return ops.extract(whole, rows=documents), ops.reindex(part, columns=whole.columns)


@law(bound=2, corpus=texts("D"), tree=shifts, semiring=the_semiring)
def a_tree_of_unions_marks_its_windows(
    ops: Backend, corpus: dict[Any, str], tree: Shifts, semiring: Any
) -> Sides:
    """in any tree of Unions over shifts of a corpus's N, the cell ((d, w), i) is 1 if the words of
    d at i plus those shifts read w, and else 0
    """
    marks = union_tree(ops, term_index(ops, corpus, semiring), tree)
    cells = {
        ((d, window), start + 1): semiring.one
        for d, text in corpus.items()
        for start in range(len(text.split()))
        if (window := read_at(text.split()[start:], tree)) is not None
    }
    return marks, ops.array(cells, rows=marks.rows, columns=marks.columns, semiring=semiring)


@law(bound=1, corpus=texts("D"), documents=subset("D"), tree=shifts, semiring=the_semiring)
def selecting_documents_goes_through_a_tree_of_unions(
    ops: Backend, corpus: dict[Any, str], documents: list[Any], tree: Shifts, semiring: Any
) -> Sides:
    """Π_S(a tree of Unions over shifts of N) = that tree over the N of the documents S, padded to
    the same positions
    """
    whole = union_tree(ops, term_index(ops, corpus, semiring), tree)
    part = union_tree(ops, term_index(ops, {d: corpus[d] for d in documents}, semiring), tree)
    return of_documents(ops, whole, documents), ops.reindex(part, columns=whole.columns)


@law(bound=2, X=terms_of("D"), a=matrix("X×1"), documents=subset("D"))
def selecting_documents_goes_through_unflatten(
    ops: Backend, a: AnyArray, documents: list[Any]
) -> Sides:
    """Reindex[S, :](Unflatten(Aᵀ)) = Unflatten[S, T](Π_S(A)ᵀ), where T holds all of A's terms"""
    whole = ops.unflatten(ops.transpose(a))
    part = ops.transpose(of_documents(ops, a, documents))
    right = ops.unflatten(part, rows=documents, columns=whole.columns)
    return ops.reindex(whole, rows=documents), right
