"""Parses a condition into a tree without redundant parentheses, and has helpers for trees."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from sqlglot import exp
from sqlglot.errors import ParseError, SqlglotError
from sqlglot.parsers.postgres import PostgresParser

from taa._base.errors import brief
from taa._files.sql import Refused
from taa._files.sql.dialect import (
    DEEPEST_NESTING,
    FUNCTION_MARK,
    LITERAL_MARK,
    TYPE_MARK,
    condition_tokens,
)

ORDERINGS = (exp.LT, exp.LTE, exp.GT, exp.GTE)
EQUALITIES = (exp.EQ, exp.NEQ, exp.NullSafeEQ, exp.NullSafeNEQ)

# Polars overflows its stack on a sum of some thousands of terms. AND, OR and IN have no limit.
_TALLEST_TREE = 1000
# Parentheses around one of these never matter.
_SELF_CONTAINED = (
    *(exp.Column, exp.Literal, exp.Null, exp.Boolean, exp.Paren, exp.Introducer),
    *(exp.Anonymous, exp.Cast, exp.Case, exp.Extract, exp.Substring, exp.Trim, exp.StrPosition),
)
# The constants with which the result of a comparison may itself be compared.
_TRUTHS = ("true", "false", "1", "0")
_RECURSION_LIMIT = threading.Lock()


@lru_cache(maxsize=32)
def parse_condition(condition: str) -> exp.Expr:
    """The condition's tree. It is shared, so copy it before you change it.

    Functions are `Anonymous` nodes, and DATE '2020-03-31' is an `Introducer`. A type is the `kind`
    of a `DataType`, as it was written. Chains of AND and of OR are balanced.
    """
    try:
        tokens, types = condition_tokens(condition)
        with _room_to_recurse():
            # Operators bind in Polars much as they do in PostgreSQL.
            trees = PostgresParser().parse_into(exp.Condition, tokens, condition)
    except ParseError as error:
        near = error.errors[0]["highlight"] if error.errors else ""
        raise Refused(f"it is not valid SQL (near {brief(near)}).") from None
    except RecursionError:
        raise Refused("it is nested too deeply.") from None
    except SqlglotError:
        raise Refused("it is not valid SQL.") from None
    if not trees or (tree := trees[0]) is None:
        raise Refused("it is not valid SQL.")
    root = exp.Paren(this=tree)  # With a parent, even the whole tree can be replaced.
    for node in reversed(list(tree.bfs())):
        if (tidy := _tidied(node, condition, types)) is not node:
            replace_node(node, tidy)
    _balance(root)
    _refuse_tall(root)
    return root


@contextmanager
def _room_to_recurse() -> Iterator[None]:
    """Raises the recursion limit: the parser makes about 25 calls for each pair of parentheses."""
    with _RECURSION_LIMIT:
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(limit + 40 * DEEPEST_NESTING)
        try:
            yield
        finally:
            sys.setrecursionlimit(limit)


def _tidied(node: exp.Expr, condition: str, types: list[str]) -> exp.Expr:
    """The node without the marks of `dialect` or needless parentheses. Its children come first."""
    if isinstance(node, exp.Identifier) and "start" in node.meta:
        node.set("quoted", condition[node.meta["start"]] in '"`')
    elif isinstance(node, exp.DataType) and node.text("kind").startswith(TYPE_MARK):
        node.set("kind", types[int(node.text("kind").removeprefix(TYPE_MARK))])
    elif isinstance(node, exp.Anonymous) and node.name.startswith(LITERAL_MARK):
        return exp.Introducer(this=node.name[len(LITERAL_MARK) :], expression=node.expressions[0])
    elif isinstance(node, exp.Anonymous):
        if not node.name.startswith(FUNCTION_MARK):
            raise Refused(f"it is not valid SQL (near {brief(node.name)}).")
        node.set("this", node.name.removeprefix(FUNCTION_MARK))
    elif isinstance(node, exp.Neg) and isinstance(node.this, exp.Literal) and node.this.is_number:
        digits = node.this.name
        return number_literal(digits[1:] if digits.startswith("-") else f"-{digits}")
    elif isinstance(node, exp.Pos) and node.this.is_number:
        return number_literal(node.this.sql())
    elif isinstance(node, exp.Paren):
        is_free = isinstance(node.parent, (exp.And, exp.Or)) or isinstance(
            node.this, _SELF_CONTAINED
        )
        return node.this if is_free else node
    elif isinstance(node, ORDERINGS + EQUALITIES):
        _refuse_chain(node)
    return node


def replace_node(old: exp.Expr, new: exp.Expr) -> None:
    """Like `old.replace(new)`, which visits every sibling and so makes a long IN quadratic."""
    if old.parent is None or old.arg_key is None or old.index is None:
        old.replace(new)
        return
    old.parent.args[old.arg_key][old.index] = new
    new.parent, new.arg_key, new.index = old.parent, old.arg_key, old.index


def number_literal(digits: str) -> exp.Literal:
    return exp.Literal(this=digits, is_string=False)


def _refuse_chain(node: exp.Expr) -> None:
    """Refuses 1 < n < 5, which SQL would read as comparing true or false with 5."""
    for inner, other in ((node.this, node.expression), (node.expression, node.this)):
        if not isinstance(inner, ORDERINGS + EQUALITIES) or isinstance(other, exp.Boolean):
            continue
        # XOR binds more tightly than =, so a = 1 XOR b = 1 is a chain too.
        is_misread = isinstance(node, ORDERINGS) or isinstance(inner.expression, exp.BitwiseXor)
        if is_misread or (isinstance(other, exp.Literal) and other.name.lower() not in _TRUTHS):
            raise Refused("comparisons cannot be chained. Join them with AND, or use parentheses.")


def _balance(root: exp.Expr) -> None:
    """Rebuild each chain of AND or OR as a tree whose height is the logarithm of its length."""
    waiting = list(root.iter_expressions())
    while waiting:
        node = waiting.pop()
        if isinstance(node, (exp.And, exp.Or)):
            terms = list(operands(node, type(node)))
            node.replace(balanced_chain(terms, type(node)))
            waiting += terms
        else:
            waiting += node.iter_expressions()


def operands(node: exp.Expr, kind: type[exp.Connector]) -> Iterator[exp.Expr]:
    """The terms of a chain. With `exp.And`, these are the conjuncts of a condition."""
    waiting = [node]
    while waiting:
        if isinstance(term := waiting.pop().unnest(), kind):
            waiting += [term.expression, term.this]
        else:
            yield term


def balanced_chain(terms: list[exp.Expr], kind: type[exp.Connector]) -> exp.Expr:
    """The terms joined by AND or by OR, as a balanced tree."""
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return kind(
        this=balanced_chain(terms[:half], kind), expression=balanced_chain(terms[half:], kind)
    )


def _refuse_tall(root: exp.Expr) -> None:
    waiting = [(root, 0)]
    while waiting:
        node, height = waiting.pop()
        if height > _TALLEST_TREE + 10:  # The leaves and the root take a few levels more.
            raise Refused(f"it has more than {_TALLEST_TREE:,} operations one upon another.")
        waiting += ((child, height + 1) for child in node.iter_expressions())


def operation_name(node: exp.Expr) -> str:
    """The name of a function, or that of sqlglot's class for any other node, in capitals."""
    return node.name if isinstance(node, exp.Anonymous) else node.key.upper()


def is_quantifier(node: exp.Expr) -> bool:
    """Whether it is ANY, ALL or SOME, which look like calls but cannot be evaluated alone."""
    return operation_name(node) in ("ANY", "ALL", "SOME")


def names_in(tree: exp.Expr) -> frozenset[str] | None:
    """The names in the tree that may be columns, or None if it has a wildcard such as *."""
    names: set[str] = set()
    for node in tree.walk():
        if _is_wildcard(node):
            return None
        if isinstance(node, exp.Column):
            parts = [part.name for part in node.parts]
            names |= {*parts, ".".join(parts)}
    return frozenset(names)


def reads_rows(node: exp.Expr) -> bool:
    """Whether the node refers to any column, and so is not a constant."""
    return any(isinstance(part, exp.Column) or _is_wildcard(part) for part in node.walk())


def _is_wildcard(node: exp.Expr) -> bool:
    return isinstance(node, exp.Star) or (
        isinstance(node, exp.Anonymous) and node.name == "COLUMNS"
    )
