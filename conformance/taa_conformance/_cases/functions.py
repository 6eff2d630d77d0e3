"""The named functions that the suite passes to Apply, Filter and Tokenize."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from taa_conformance._cases.grid import Value
from taa_conformance._cases.scalars import Json, decode, encode
from taa_conformance._cases.semirings import REFERENCE

# What a named function computes from its semiring, a cell's value x and its own constant c.
Meaning = Callable[[Any, Value, Value], Value]

# The functions for Apply.
MAPS: dict[str, Meaning] = {
    "identity": lambda semiring, x, c: x,
    "constant": lambda semiring, x, c: c,
    "plus": lambda semiring, x, c: semiring.add(x, c),
    "times": lambda semiring, x, c: semiring.multiply(x, c),
}
# The predicates for Filter.
TESTS: dict[str, Meaning] = {
    "not_equal": lambda semiring, x, c: x != c,
    "equal": lambda semiring, x, c: x == c,
    "greater": lambda semiring, x, c: x != c and semiring.less_equal(c, x),
    "at_most": lambda semiring, x, c: semiring.less_equal(x, c),
}

# Each name is the tokenizer's Python source, so a printed case can be run as it stands. Only a
# Python backend is given a tokenizer.
TOKENIZERS: dict[str, Callable[[str], list[str]]] = {
    "str.split": str.split,
    "list": list,
    "lambda text: text.split(' ')": lambda text: text.split(" "),
    "lambda text: [text, 'Z', text]": lambda text: [text, "Z", text],
}


@dataclass(frozen=True)
class Function:
    """A function on one semiring's values, which another language can read from `description`.

    `name` is in `MAPS` or `TESTS`, with `value` as its constant. Or it is "table", and `entries`
    lists each (argument, result).
    """

    name: str
    semiring: str
    value: Value = None
    entries: tuple[tuple[Value, Value], ...] = ()

    def __call__(self, x: Value) -> Value:
        if self.name != "table":
            return (MAPS | TESTS)[self.name](REFERENCE[self.semiring], x, self.value)
        if x not in self._table:
            raise LookupError(
                f"the function was called on {x!r}, which no cell of its operand holds"
            )
        return self._table[x]

    @cached_property
    def _table(self) -> dict[Value, Value]:
        return dict(self.entries)

    @property
    def description(self) -> Json:
        described: Json = {"name": self.name, "semiring": self.semiring}
        if self.name == "table":
            described["entries"] = [[encode(x, self.semiring), encode(y)] for x, y in self.entries]
        elif self.name != "identity":
            described["value"] = encode(self.value, self.semiring)
        return described


def described_function(description: Json) -> Function:
    """The function that has this JSON description."""
    semiring = description["semiring"]
    entries = tuple((decode(x, semiring), decode(y)) for x, y in description.get("entries", ()))
    value = decode(description.get("value"), semiring)
    return Function(description["name"], semiring, value, entries)
