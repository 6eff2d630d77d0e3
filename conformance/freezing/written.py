"""Frozen cases that are written out here because random draws would not find them.

A case's id comes from its position in the sequence, so add new ones only at the end of `others`.
"""

from collections.abc import Iterator
from itertools import combinations, product
from string import ascii_lowercase

from taa_conformance._cases.case import Cells, KeyMap, Keys, Step
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, Key, Value, tabulate
from taa_conformance._cases.oracle import evaluate
from taa_conformance._cases.semirings import FLOATS, INTEGERS, REFERENCE
from taa_conformance._draws.values import NOT_VALUES, SMALL, WIDE
from taa_conformance._runs.plan import id_prefix

# The number of the first written case. Random cases have lower numbers.
FIRST = 501

# Terms that fit in 32 or 64 bits, whose total or product just fits or just does not.
TERMS = (
    (2**31 - 1, 1), (2**53, 1), (2**63 - 2, 1), (2**63 - 1, 1), (2**62, 2**62),
    (2**63 - 1, 2**63 - 1, 3), (-(2**63) + 1, -1), (-(2**63), -1), (2**63 - 1, -(2**63)),
    (2**63 - 1, 1, -2),
)  # fmt: skip
FACTORS = (
    (50_000, 50_000), (2**53 + 1, 1), (3_037_000_499, 3_037_000_499), (2**32, 2**31),
    (2**32, 2**32), (2**62 + 1, 4), (2**63 - 1, 0), (-(2**32), 2**31), (-(2**63), -1),
    (-(2**62), 3),
)  # fmt: skip

# Each tuple holds keys in canonical order. Sort gets equal values at them, and must break the tie.
TIES: tuple[tuple[Key, ...], ...] = (
    (-10, -9, -1, 0, 2, 10, 2**31, 2**53, 2**53 + 1),
    ("", " ", "10", "9", "B", "a", "a\0", "a ", "ab", "e\u0301", "z", "é", "\uff5e", "\U0001f600"),
    (-(2**63) - 1, 2**63, 2**64, 2**64 + 1),
    (9, 10, "", "1", "a", (), (1,), ("",), ((),)),
    ((2, "z"), (10,), ("a",), ("a", 9), ("a", 10), ("a", "b", "c"), ("a", "c"), ("a b",), ("b",)),
    ((("a",), "z"), (("a", "b"), "c"), (("a", ("b",)), "a"), ((("a",),), "a")),
)


def written_cases(operator: str, semiring: str) -> Iterator[tuple[str, Step]]:
    for rule, step in structures(semiring):
        if step.operator == operator:
            yield f"{rule}/{operator}/{semiring.lower()}/001", step
    steps = (
        *at_integer_limits(semiring),
        *admissions(semiring),
        *ties(semiring),
        *precision(semiring),
        *others(semiring),
    )
    for number, step in enumerate((step for step in steps if step.operator == operator), FIRST):
        yield f"{id_prefix(operator, semiring)}/{number}", step


def vector(semiring: str, *values: Value, row: Key = "r") -> Grid:
    return Grid(semiring, (row,), tuple(ascii_lowercase[: len(values)]), (values,))


def at_integer_limits(semiring: str) -> Iterator[Step]:
    """Each operator that adds or multiplies, at the limits of machine integers."""
    if semiring not in INTEGERS:
        return
    for terms in (terms for terms in TERMS if semiring == "INTEGER" or min(terms) >= 0):
        line = vector(semiring, *terms)
        column = evaluate(Step("transpose", {"a": line}))
        yield Step("sum", {"a": line, "over": "columns"})
        yield Step("sum", {"a": column, "over": "rows"})
        yield Step("sum", {"a": line, "over": "both"})
        yield Step("matmul", {"a": vector(semiring, *[1] * len(terms)), "b": column})
        a, b = vector(semiring, terms[0]), vector(semiring, terms[1])
        yield Step("add", {"a": a, "b": b})
        yield Step("expand", {"operator": "add", "vector": a, "matrix": b})
        yield Step("apply", {"a": a, "function": Function("plus", semiring, terms[1])})
    for x, y in (pair for pair in FACTORS if semiring == "INTEGER" or min(pair) >= 0):
        a, b = vector(semiring, x, row="a"), vector(semiring, y, row="a")
        for operator in ("hadamard", "matmul", "kronecker"):
            yield Step(operator, {"a": a, "b": b})
        yield Step("expand", {"operator": "hadamard", "vector": a, "matrix": b})
        a, b = (Grid(semiring, (("d", "t"),), (1,), ((value,),)) for value in (x, y))
        yield Step("union", {"a": a, "b": b})


def admissions(semiring: str) -> Iterator[Step]:
    """Every kind of value that a semiring refuses or converts."""
    converted = (True, False, *((2**53, 2**53 + 1) if semiring in FLOATS else ()))
    for value in (*converted, *NOT_VALUES.get(semiring, ())):
        yield Step("array", {"cells": Cells((("r", "c", value),)), "semiring": semiring})


def ties(semiring: str) -> Iterator[Step]:
    """Ties among stored values and among zeros, and values that are only nearly tied."""
    for keys, value in product(TIES, (0, 1)) if semiring == "NATURAL" else ():
        for order, over in ((keys[::-1], "columns"), (keys[1::2] + keys[::2], "rows")):
            line = Grid(semiring, keys[:1], order, ((value,) * len(keys),))
            a = line if over == "columns" else evaluate(Step("transpose", {"a": line}))
            yield Step("sort", {"a": a, "over": over})
    for palette in dict.fromkeys(WIDE.get(semiring, ())):
        line = vector(semiring, *sorted(palette, reverse=True))
        yield Step("sort", {"a": line, "over": "columns"})


def precision(semiring: str) -> Iterator[Step]:
    """Values with many digits, sent through each operator that could round them."""
    for palette in dict.fromkeys(WIDE.get(semiring, ())):
        a = vector(semiring, *palette)
        # Integers meet only 0 and 1, so that a backend cannot answer with an overflow.
        if semiring in INTEGERS:
            term, factor = (vector(semiring, *[x] * len(palette)) for x in (0, 1))
        else:
            term = factor = vector(semiring, *palette[1:], palette[0])
        column = evaluate(Step("transpose", {"a": a}))
        single = Grid(semiring, ("a",), ("r",), (factor.values[0][:1],))
        positions = tuple(range(1, len(palette) + 1))
        n, q = (Grid(semiring, (("d", "t"),), positions, grid.values) for grid in (a, factor))
        cells = Cells(tuple((*at, value) for at, value in a.cells.items()))
        yield Step("array", {"cells": cells, "semiring": semiring})
        yield Step("add", {"a": a, "b": term})
        yield Step("hadamard", {"a": a, "b": factor})
        yield Step("matmul", {"a": single, "b": a})
        yield Step("kronecker", {"a": a, "b": single})
        yield Step("transpose", {"a": a})
        yield Step("extract", {"a": a, "columns": Keys(a.columns[::-1])})
        yield Step("reindex", {"a": a, "rows": Keys(("q", "r"))})
        yield Step("rename", {"a": a, "rows": KeyMap((("r", "q"),))})
        yield Step("apply", {"a": a, "function": Function("identity", semiring)})
        yield Step("filter", {"a": a, "predicate": Function("not_equal", semiring, palette[2])})
        yield Step("merge", {"arrays": [a, column]})
        yield Step("expand", {"operator": "add", "vector": a, "matrix": term})
        yield Step("expand", {"operator": "hadamard", "vector": a, "matrix": factor})
        yield Step("flatten", {"a": a})
        yield Step("unflatten", {"a": evaluate(Step("flatten", {"a": a}))})
        yield Step("left_shift", {"a": n})
        yield Step("union", {"a": n, "b": q})
        yield Step("sum", {"a": a, "over": "rows"})
        yield Step("sum", {"a": a, "over": "columns"})


def others(semiring: str) -> Iterator[Step]:
    """Totals of one value among zeros, and shifts too long for a machine integer."""
    zero, one = REFERENCE[semiring].zero, REFERENCE[semiring].one
    for value in dict.fromkeys((one, SMALL[semiring][2 % len(SMALL[semiring])])):
        a = Grid(semiring, ("r", "s"), ("a", "b"), ((zero, zero), (zero, value)))
        for over in ("rows", "columns", "both"):
            yield Step("sum", {"a": a, "over": over})
    for n in (2**31, 2**32 + 1, 2**63 - 1) if semiring == "NATURAL" else ():
        yield Step("left_shift", {"a": Grid(semiring, ("r",), (1, 2, 3), ((1, 2, 3),)), "n": n})


def structures(semiring: str) -> Iterator[tuple[str, Step]]:
    """Cases for the definitions that are not operators, each with its definition's number."""
    zero, one = REFERENCE[semiring].zero, REFERENCE[semiring].one
    values = dict(zip("abcdefghi", (zero, *SMALL[semiring]), strict=False))
    left = tabulate(semiring, values, values, lambda x, y: values[x])
    right = tabulate(semiring, values, values, lambda x, y: values[y])
    yield "2.1", Step("add", {"a": left, "b": right})
    yield "2.1", Step("hadamard", {"a": left, "b": right})
    at_most = REFERENCE[semiring].less_equal
    pairs = {
        x + y: {"x": values[x], "y": values[y]}
        for x, y in combinations(values, 2)
        if at_most(values[x], values[y]) or at_most(values[y], values[x])
    }
    compared = tabulate(semiring, pairs, "xy", lambda pair, side: pairs[pair][side])
    yield "2.2", Step("sort", {"a": compared, "over": "columns"})
    first = Grid(semiring, ("d1",), ("a", "day"), ((one, one),))
    second = Grid(semiring, ("d2",), ("sunny", "day"), ((one, one),))
    merged = Step("merge", {"arrays": [first, second]})
    yield "2.10", merged
    yield "2.12", Step("sum", {"a": evaluate(merged), "over": "rows"})
