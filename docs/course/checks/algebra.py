"""The checks on semirings, products and laws."""

from itertools import pairwise, product
from typing import Any

import taa_reference as ops
from checks.judging import Exercises, given, require, require_array, require_cells

TOWNS = ["Ash", "Birch", "Cedar", "Dale", "Elm"]
ROADS = {
    ("Ash", "Birch"): 2,
    ("Ash", "Cedar"): 7,
    ("Birch", "Cedar"): 3,
    ("Birch", "Dale"): 9,
    ("Cedar", "Dale"): 1,
    ("Dale", "Elm"): 4,
}


def routes(legs: int) -> list[tuple[tuple[str, str], list[int]]]:
    """Every route of so many legs, by brute force: its ends, and the number on each road."""
    return [
        ((stops[0], stops[-1]), [ROADS[leg] for leg in pairwise(stops)])
        for stops in product(TOWNS, repeat=legs + 1)
        if all(leg in ROADS for leg in pairwise(stops))
    ]


def roads(semiring: ops.Semiring[Any]) -> ops.Array[Any]:
    return ops.array(ROADS, rows=TOWNS, columns=TOWNS, semiring=semiring)


def identities(answer: Any) -> str:
    zero, one = answer
    require(zero in range(1, 6) and one in range(1, 6), "Both must be ratings, from 1 to 5.")
    for stars in range(1, 6):
        require(max(stars, zero) == stars, f"a ⊕ 0 must be a, but max({stars}, {zero}) is not.")
        require(min(stars, one) == stars, f"a ⊙ 1 must be a, but min({stars}, {one}) is not.")
    return "Zero and one are roles, not numbers: here they are played by 1 and 5."


def broken_distributivity(answer: Any) -> str:
    a, b, c = answer
    left, right = a * max(b, c), max(a * b, a * c)
    require(left != right, f"Both sides are {left}. Which factor a turns an order round?")
    return f"The left side is {left} and the right {right}. So MAX_TIMES refuses negative values."


def concatenation(join: Any) -> str:
    cases = [
        ({"un"}, {"do"}, {"undo"}, "Each x comes before each y."),
        ({"un", "re"}, {"do", ""}, {"undo", "redo", "un", "re"}, "Pair every x with every y."),
        (set(), {"do"}, set(), "Zero must annihilate."),
    ]
    for xs, ys, right, hint in cases:
        found = given(join(xs, ys))
        require(found == right, f"For {xs} and {ys} it gives {found!r}, not {right}. {hint}")
    return "This is a semiring, and its ⊙ is not commutative: undo is not doun."


def three_legs(answer: Any) -> str:
    ends = [ends for ends, _ in routes(3)]
    counts = {pair: ends.count(pair) for pair in ends}
    require_cells(answer, counts, "Each @ adds one leg, and counting needs NATURAL.")
    return "Two routes of three legs lead from Ash to Elm."


def distances(shortest: Any) -> str:
    every = [route for legs in range(len(TOWNS)) for route in routes(legs)]
    best = {pair: min(sum(legs) for ends, legs in every if ends == pair) for pair, _ in every}
    hint = "Add the identity, so that a leg may stay put, and allow enough legs."
    require_cells(shortest(roads(ops.MIN_PLUS)), best, hint)
    return "Ash to Elm is 10, by way of every other town. This is the Bellman-Ford algorithm."


def widest(semiring: Any) -> str:
    require(isinstance(semiring, ops.Semiring), "Give a semiring, such as ops.MAX_PLUS.")
    every = routes(2)
    best = {pair: max(min(legs) for ends, legs in every if ends == pair) for pair, _ in every}
    hint = "⊙ joins the legs of one route, and ⊕ chooses between routes."
    require_cells(roads(semiring) @ roads(semiring), best, hint)
    return "The weakest bridge limits a route, and the lorry takes the best route."


def not_commutative(answer: Any) -> str:
    a, b = answer
    require_array(a)
    require_array(b)
    require(a.rows == a.columns == b.rows == b.columns, "Give all four sides the same keys.")
    require(a @ b != b @ a, "These two commute. Try one road there and another back.")
    return "One counterexample refutes a law. No number of examples proves one."


def cheap_row(one_row: Any) -> str:
    products = 0

    def multiply(x: int, y: int) -> int:
        nonlocal products
        products += 1
        return x * y

    counting = ops.Semiring(name="counting", add=ops.NATURAL.add, multiply=multiply, zero=0, one=1)
    cells = list(product(range(12), repeat=2))
    a = ops.array({(i, j): i + j for i, j in cells}, semiring=counting)
    b = ops.array({(j, k): j * k + j for j, k in cells}, semiring=counting)
    right = {(5, k): sum((5 + j) * (j * k + j) for j in range(12)) for k in range(12)}
    require_cells(one_row(a, b, 5), right, "The result is that one row of A ⊗ B.")
    require(products < 12**3, f"The row is right, but took {products:,} products. Extract first.")
    return f"It took {products} products; the whole of A ⊗ B takes {12**3:,}."


EXERCISES: Exercises = {
    "1.1": identities,
    "1.2": broken_distributivity,
    "1.3": concatenation,
    "2.1": three_legs,
    "2.2": distances,
    "2.3": widest,
    "6.1": not_commutative,
    "6.2": cheap_row,
}
