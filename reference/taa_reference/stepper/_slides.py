"""One step of a walk, with all that is shown of it."""

from dataclasses import dataclass
from typing import Any, get_args

from taa_reference._errors import InvalidArgument
from taa_reference._keys import Key
from taa_reference._labels import label
from taa_reference.stepper._errata import Departure
from taa_reference.stepper._exhibits import exhibit
from taa_reference.stepper._recorder import Calls
from taa_reference.stepper._terminal import departure_lines, step_lines
from taa_reference.stepper._terms import Explanation, Product, explain_cell


@dataclass(frozen=True, repr=False)
class Slide:
    """A step: its `number` and `formula` in the paper, a `note` on it, and the `value` it gave.

    `document` is the one that it works on, or None if it works on them all.
    """

    number: str
    formula: str
    note: str
    value: Any
    document: "Key | None"
    _calls: Calls
    _departure: Departure | None

    def explain_cell(self, row: Key, column: Key) -> Explanation:
        """The terms that made a cell, if this step is a product."""
        if self._product is None:
            raise InvalidArgument(f"Step {self.number}, {self.formula}, is not a product.")
        a, b = self._calls[self._product].arguments
        return explain_cell(a, b, row, column, product=self._product)

    @property
    def _product(self) -> Product | None:
        return next((name for name in get_args(Product) if name in self._calls), None)

    @property
    def _heading(self) -> str:
        of = "" if self.document is None else f" for {label(self.document)}"
        return f"Step {self.number}{of}"

    @property
    def _largest_cell(self) -> tuple[Key, Key] | None:
        """The cell of a product that is explained before anyone asks."""
        cells = self.value.cells if self._product else {}
        return max(cells, key=cells.__getitem__, default=None)

    def __repr__(self) -> str:
        lines = step_lines(f"{self._heading}: {self.formula}", self.note, exhibit(self.value))
        if cell := self._largest_cell:
            lines += ["", *f"For example, {self.explain_cell(*cell)}".splitlines()]
        if self._departure:
            lines += ["", *departure_lines(self._departure)]
        return "\n".join(lines)
