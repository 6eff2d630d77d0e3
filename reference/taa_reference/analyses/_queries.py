"""Which documents match a query of PostgreSQL's text search, by LShift, ⊕ and ⊙ over BOOLEAN."""

from collections.abc import Callable, Iterable, Mapping
from operator import not_
from typing import Any, TypeAlias

from taa_reference._backend import AnyArray, Backend

QueryTree: TypeAlias = tuple[Any, ...]


def matching(
    ops: Backend,
    texts: Mapping[Any, str],
    query: QueryTree,
    *,
    tokenizer: Callable[[str], Iterable[str]] | None = None,
) -> list[Any]:
    """The documents of `{document: text}` that match a query, which is given as a tree.

    Its leaves are `("term", t)` and `("prefix", t)`. Its other nodes are `("!", a)`, `("&", a, b)`,
    `("|", a, b)`, and `(n, a, b)` for `a <n> b`.
    """
    return [
        document
        for document, text in texts.items()
        if holds(
            ops, ops.tokenize(document, text, tokenizer=tokenizer, semiring=ops.BOOLEAN), query
        )
    ]


def holds(ops: Backend, n: AnyArray, query: QueryTree) -> bool:
    """Outside a phrase, the operators are those of logic. N is the term-index matrix."""
    match query:
        case "!", a:
            return not holds(ops, n, a)
        case "&", a, b:
            return holds(ops, n, a) and holds(ops, n, b)
        case "|", a, b:
            return holds(ops, n, a) or holds(ops, n, b)
    # A negated word also matches outside the text, so empty positions are put in front of it.
    margin = reach(query) + 1
    moved = ops.rename(n, columns=lambda position: position + margin)
    padded = ops.reindex(moved, columns=range(1, margin + n.shape[1] + 1))
    return anywhere(ops, starts(ops, padded, query)[0])


def starts(ops: Backend, n: AnyArray, query: QueryTree) -> tuple[AnyArray, int]:
    """A row that is true at each position where the query starts, and its width from there.

    As in PostgreSQL, an operand that is nowhere in the document gives no width to its operator.
    """
    match query:
        case "term" | "prefix" as kind, t:
            rows = [(d, s) for d, s in n.rows if (s == t if kind == "term" else s.startswith(t))]
            return ops.sum(ops.extract(n, rows=rows), over="rows"), 0
        case "!", operand:
            a, width = starts(ops, n, operand)
            return ops.apply(a, not_), width
    (a, a_width), (b, b_width) = starts(ops, n, query[1]), starts(ops, n, query[2])
    has_a, has_b = anywhere(ops, a), anywhere(ops, b)
    if query[0] == "|":
        return ops.add(a, b), max(has_a * a_width, has_b * b_width)
    if query[0] == "&":
        return ops.hadamard(a, b), has_a * has_b * max(a_width, b_width)
    shift = a_width + query[0]
    return ops.hadamard(a, shifted(ops, b, shift)), has_a * has_b * (shift + b_width)


def shifted(ops: Backend, a: AnyArray, steps: int) -> AnyArray:
    """LShift, which brings in from the right what holds far from any word, as at position 1."""
    if a[ops.UNIT, 1]:
        return ops.apply(ops.left_shift(ops.apply(a, not_), steps), not_)
    return ops.left_shift(a, steps)


def anywhere(ops: Backend, a: AnyArray) -> bool:
    return bool(ops.sum(a, over="both")[ops.UNIT, ops.UNIT])


def reach(query: QueryTree) -> int:
    """The sum of the query's distances."""
    distance = query[0] if isinstance(query[0], int) else 0
    return distance + sum(reach(part) for part in query[1:] if isinstance(part, tuple))
