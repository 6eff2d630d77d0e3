"""Expressions that several laws share."""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, TypeAlias

from taa_reference._backend import AnyArray, Backend

Shifts: TypeAlias = "int | tuple[Shifts, Shifts]"
"""A tree of Unions, with a shift at each leaf."""


def zeros_like(ops: Backend, a: AnyArray) -> AnyArray:
    return ops.zeros(a.rows, a.columns, semiring=a.semiring)


def tabulated(ops: Backend, like: AnyArray, value: Any, semiring: Any = None) -> AnyArray:
    """The array with the keys of `like` whose cell (i, j) is `value(i, j)`."""
    cells = {(i, j): value(i, j) for i in like.rows for j in like.columns}
    return ops.array(
        cells, rows=like.rows, columns=like.columns, semiring=semiring or like.semiring
    )


def survivors(ops: Backend, filtered: AnyArray) -> AnyArray:
    """The result of a Filter with `kept` made visible: one row, and a column for each survivor."""
    return ops.extract(ops.flatten(filtered), columns=filtered.kept)


def regrouped(key: Any) -> Any:
    """((x, y), z) as (x, (y, z))."""
    (x, y), z = key
    return x, (y, z)


def nested(words: Iterable[Any]) -> Any:
    """(x, y, z) as ((x, y), z), the key that a chain of Unions gives it."""
    return reduce(lambda left, word: (left, word), words)


def chain(ops: Backend, n: AnyArray, length: int) -> AnyArray:
    """Union(… Union(N, LShift₁ N) …, LShiftₖ₋₁ N), for k = `length`."""
    return reduce(ops.union, [ops.left_shift(n, shift) for shift in range(1, length)], n)


def union_tree(ops: Backend, n: AnyArray, tree: Shifts) -> AnyArray:
    """For the tree (0, (1, 2)), this is Union(LShift₀ N, Union(LShift₁ N, LShift₂ N))."""
    if isinstance(tree, int):
        return ops.left_shift(n, tree)
    return ops.union(union_tree(ops, n, tree[0]), union_tree(ops, n, tree[1]))


def read_at(words: list[str], tree: Shifts) -> Any:
    """The tree with each shift replaced by the word at that place, or None if one is too far."""
    if isinstance(tree, int):
        return words[tree] if tree < len(words) else None
    halves = read_at(words, tree[0]), read_at(words, tree[1])
    return None if None in halves else halves


def term_index(ops: Backend, corpus: Mapping[Any, str], semiring: Any) -> AnyArray:
    """The Merge of the documents' term-index matrices."""
    matrices = [ops.tokenize(d, text, semiring=semiring) for d, text in corpus.items()]
    return ops.merge(ops.zeros([], [], semiring=semiring), *matrices)


def counts(ops: Backend, corpus: Mapping[Any, str], semiring: Any) -> AnyArray:
    """The document-term matrix of a corpus."""
    totals = ops.sum(term_index(ops, corpus, semiring), over="columns")
    return ops.unflatten(ops.transpose(totals), rows=list(corpus))


def of_documents(ops: Backend, n: AnyArray, documents: list[Any]) -> AnyArray:
    """Π_S(N): the rows (d, t) of the documents d in S."""
    return ops.extract(n, rows=[(d, t) for d, t in n.rows if d in documents])
