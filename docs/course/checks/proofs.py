"""The checks that prove a law, by computing both of its sides on variables."""

from collections.abc import Callable, Iterator
from itertools import product
from string import ascii_letters
from typing import Any

import taa_reference as ops
from checks.judging import Exercises, given, require, require_array

# A sum of products of variables, each of which is one letter: ab + c is ("ab", "c").
Polynomial = tuple[str, ...]
Multiply = Callable[[Polynomial, Polynomial], Polynomial]
Array = ops.Array[Polynomial]


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    return tuple(sorted(p + q))


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    return tuple(sorted(x + y for x in p for y in q))


def factors(times: Multiply) -> Iterator[tuple[Array, Array]]:
    """A and B with a different variable in each cell, at every shape up to 3 × 3, that one last."""
    free: ops.Semiring[Polynomial] = ops.Semiring(
        name="free", add=add, multiply=times, zero=(), one=("",)
    )

    def variables(height: int, width: int, letters: Iterator[str]) -> Array:
        rows, columns = range(height), range(width)
        cells = {cell: (next(letters),) for cell in product(rows, columns)}
        return ops.array(cells, rows=rows, columns=columns, semiring=free)

    for i, j, k in product(range(4), repeat=3):
        letters = iter(ascii_letters)
        yield variables(i, j, letters), variables(j, k, letters)


def commuting(times: Any) -> str:
    # A ⊙ that forgot a letter or a term would make the sides equal too, and would prove nothing.
    for p, q in [(("b",), ("a",)), (("a", "b"), ("a", "b")), (("ac", "d"), ("b",)), ((), ("a",))]:
        found = given(times(p, q))
        kept = sorted(map(sorted, found)) == sorted(map(sorted, multiply(p, q)))
        require(kept, f"For {p} and {q} it gives {found}. Keep every product, and every letter.")
        require(found == times(q, p), f"{found} is not {times(q, p)}. Sort each product's letters.")
    for a, b in factors(times):
        require((a @ b).T == b.T @ a.T, f"The sides differ for {a.shape} and {b.shape}.")
    return "The law is proved in every commutative semiring, for all shapes up to 3 × 3."


def cheap_row_sums(row_sums: Any) -> str:
    products = 0

    def counting(p: Polynomial, q: Polynomial) -> Polynomial:
        nonlocal products
        products += 1
        return multiply(p, q)

    for a, b in factors(counting):
        right, products = ops.sum(a @ b, over="columns"), 0
        found = row_sums(a, b)
        require_array(found)
        require(found == right, f"The sides differ for the shapes {a.shape} and {b.shape}.")
    require(products < 3**3, "That is true, but multiplies as often as A ⊗ B does. Sum first.")
    return "It is proved in every semiring, up to 3 × 3. The optimiser uses it as sum-into-product."


EXERCISES: Exercises = {"8.1": commuting, "8.2": cheap_row_sums}
