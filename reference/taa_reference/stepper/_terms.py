"""Which terms made a cell of a product."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from taa_reference._arguments import require_at_most
from taa_reference._backend import AnyArray
from taa_reference._display import counted, html_table
from taa_reference._errors import InvalidArgument, KeyMismatch, SemiringMismatch, UnknownKey
from taa_reference._keys import Key, KeySet, as_cell, halves, require_equal_keys
from taa_reference._labels import label
from taa_reference._semiring import total
from taa_reference.stepper._exhibits import ROOM_FOR_A_KEY

Cell: TypeAlias = tuple[Key, Key]
Product: TypeAlias = Literal["matmul", "hadamard", "kronecker", "union"]

MOST_TERMS = 100_000
MOST_SHOWN = 20


@dataclass(frozen=True)
class Term:
    """One term of a cell: `value` is `left` ⊙ `right`, read at `left_cell` and `right_cell`."""

    left_cell: Cell
    right_cell: Cell
    left: Any
    right: Any
    value: Any


@dataclass(frozen=True, repr=False)
class Explanation:
    """A cell of a product of A and B. Its `value` is the ⊕ of its `terms`.

    Of several terms, those that are zero are left out and counted in `zeros`.
    """

    cell: Cell
    value: Any
    terms: tuple[Term, ...]
    zeros: int

    def __repr__(self) -> str:
        lines = [f"  {where} = {values} = {value}" for where, values, value in self._rows()]
        return "\n".join([self._heading(), *lines])

    def _repr_html_(self) -> str:
        return html_table(self._heading(), [["", "factors", "product"], *self._rows()])

    def _heading(self) -> str:
        count = len(self.terms)
        heading = f"{named(self.cell)} = {label(self.value)}, from {counted(count, 'term')}"
        if self.zeros:
            heading += f" (and {self.zeros:,} that {'is' if self.zeros == 1 else 'are'} zero)"
        return heading + (f"; the first {MOST_SHOWN}" if count > MOST_SHOWN else "")

    def _rows(self) -> list[list[str]]:
        return [
            [
                f"A{named(term.left_cell)} ⊙ B{named(term.right_cell)}",
                f"{label(term.left)} ⊙ {label(term.right)}",
                label(term.value),
            ]
            for term in self.terms[:MOST_SHOWN]
        ]


def named(cell: Cell) -> str:
    return f"[{label(cell[0], ROOM_FOR_A_KEY)}, {label(cell[1], ROOM_FOR_A_KEY)}]"


def explain_cell(
    a: AnyArray, b: AnyArray, row: Key, column: Key, *, product: Product = "matmul"
) -> Explanation:
    """The terms that make one cell of `a @ b`, without computing the rest.

    `product` may instead be "hadamard", "kronecker" or "union". The arrays may be of any backend.
    """
    if not all(hasattr(operand, "semiring") for operand in (a, b)):
        raise InvalidArgument("Give the two operands of the product, then a row and a column.")
    semiring, cell = a.semiring, as_cell((row, column))
    if semiring != b.semiring:
        raise SemiringMismatch(f"One operand is over {semiring} and the other over {b.semiring}.")
    terms = []
    for left_cell, right_cell in factors(a, b, cell, product):
        left, right = a[left_cell], b[right_cell]
        terms.append(Term(left_cell, right_cell, left, right, semiring.multiply(left, right)))
    shown = tuple(term for term in terms if len(terms) == 1 or term.value != semiring.zero)
    value = total(semiring, (term.value for term in terms))
    return Explanation(cell, value, shown, len(terms) - len(shown))


def factors(a: AnyArray, b: AnyArray, cell: Cell, product: Product) -> list[tuple[Cell, Cell]]:
    """The cells of A and of B that each term multiplies."""
    row, column = cell
    if product == "matmul":
        require_at_most(MOST_TERMS, max(a.shape[1], b.shape[0]))
        require_equal_keys(KeySet(a.columns), KeySet(b.rows))
        if row not in a.rows or column not in b.columns:
            raise UnknownKey(f"The product has no cell {named(cell)}.")
        return [((row, j), (j, column)) for j in a.columns]
    if (product in ("hadamard", "union") and a.columns != b.columns) or (
        product == "hadamard" and a.rows != b.rows
    ):
        raise KeyMismatch(f"The operands of {product} do not have the key sets that it needs.")
    if product == "hadamard":
        return [(cell, cell)]
    if product == "kronecker":
        (a_row, b_row), (a_column, b_column) = halves(row), halves(column)
        return [((a_row, a_column), (b_row, b_column))]
    if product == "union":
        document, (first, second) = halves(row)[0], halves(halves(row)[1])
        return [(((document, first), column), ((document, second), column))]
    raise InvalidArgument(f"A product is matmul, hadamard, kronecker or union, not {product!r}.")
