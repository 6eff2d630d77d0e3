"""Symbols that stand for a law's arguments. Whatever Python does to one, it spells in Lean."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import count
from typing import Any

from taa_reference import UNIT


class NotRecordable(Exception):
    """The law does something that one run on symbols cannot capture."""


class Scope:
    """The variables that are introduced while one law runs."""

    def __init__(self) -> None:
        self.numbers = count(1)
        self.ranges: dict[str, Keys] = {}
        self.results: dict[str, str] = {}

    def fresh(self, letter: str) -> str:
        return f"{letter}{next(self.numbers)}"

    def function(self, function: Callable[[Any], Any], kind: type["Term"]) -> str:
        """A function of the law as a Lean function, found by calling it on a variable."""
        if isinstance(function, Term):
            return function.text
        name = self.fresh("x")
        return f"fun {name} => {spell(function(kind(self, name)))}"

    def comprehension(self, item: str) -> str:
        """The list of this item for every value of the loop variables in it."""
        loops = [name for name in self.ranges if mentions(item, name)]
        return "".join(f"{self.ranges[name]}.each fun {name} => " for name in loops) + f"[{item}]"


@dataclass(frozen=True, eq=False)
class Term:
    """A Lean expression. As a string it is in brackets where an argument needs them."""

    scope: Scope
    text: str

    def __str__(self) -> str:
        return bracketed(self.text)

    def __bool__(self) -> bool:
        raise NotRecordable(f"it branches on {self.text}")

    def __index__(self) -> int:
        raise NotRecordable(f"it loops over {self.text}")

    def __hash__(self) -> int:
        return id(self)

    def __eq__(self, other: object) -> Any:
        return Term(self.scope, f"decide ({self.text} = {spell(other)})")

    def __ne__(self, other: object) -> Any:
        return Term(self.scope, f"decide ({self.text} ≠ {spell(other)})")


class Number(Term):
    def __add__(self, other: object) -> "Number":
        return Number(self.scope, f"{self} + {argument(other)}")


class Key(Term):
    """A key, which the law may take apart as a pair."""

    def __iter__(self) -> Iterator["Key"]:
        return iter((Key(self.scope, f"{self}.first"), Key(self.scope, f"{self}.second")))

    def __getitem__(self, half: int) -> "Key":
        return list(self)[half]


class Keys(Term):
    """A key set. A loop over it runs once, on a variable that stands for every key."""

    def __iter__(self) -> Iterator[Key]:
        name = self.scope.fresh("k")
        self.scope.ranges[name] = self
        yield Key(self.scope, name)

    def __contains__(self, key: object) -> bool:
        raise NotRecordable(f"it branches on whether a key is in {self.text}")

    def __or__(self, other: "Keys") -> "Keys":
        return Keys(self.scope, f"{self} ∪ {other}")

    def __and__(self, other: "Keys") -> "Keys":
        return Keys(self.scope, f"{self} ∩ {other}")

    __add__ = __or__


@dataclass(frozen=True, eq=False)
class Map(Term):
    """A dictionary, as a function and the key set on which it is defined."""

    domain: Keys

    def __iter__(self) -> Iterator[Key]:
        return iter(self.domain)

    def __getitem__(self, key: object) -> Key:
        return Key(self.scope, f"{self} {argument(key)}")

    def values(self) -> Keys:
        return Keys(self.scope, f"{self.domain}.image {self}")


class Function(Term):
    """A function or predicate on values. Its type says where they go, so it needs no `target`."""

    target = None

    def __call__(self, value: Term) -> Term:
        return Term(self.scope, f"{self} {value}")


class Semiring(Term):
    def __bool__(self) -> bool:
        return True

    @property
    def zero(self) -> Term:
        return Term(self.scope, "0")

    def multiply(self, x: Term, y: Term) -> Term:
        return Term(self.scope, f"{x} * {y}")

    def less_equal(self, x: Term, y: Term) -> Term:
        return Term(self.scope, f"decide ({x.text} ≤ {y.text})")


@dataclass(frozen=True, eq=False)
class Array(Term):
    """An array. One that may be undefined is spelled `← …`, which needs a `do` block around it."""

    semiring: Semiring

    @property
    def rows(self) -> Keys:
        return Keys(self.scope, f"{self}.rows")

    @property
    def columns(self) -> Keys:
        return Keys(self.scope, f"{self}.columns")

    @property
    def shape(self) -> tuple[Number, Number]:
        rows, columns = (Number(self.scope, f"{keys}.size") for keys in (self.rows, self.columns))
        return rows, columns

    def __getitem__(self, cell: tuple[object, object]) -> Term:
        array = str(self)
        if "←" in array:
            # Cells are read inside a Lean function, where `←` is not allowed, so name the array.
            array = self.scope.results.setdefault(self.text, self.scope.fresh("r"))
        return Term(self.scope, f"{array} {argument(cell[0])} {argument(cell[1])}")


@dataclass(frozen=True, eq=False)
class Filtered(Array):
    kept: Keys


def spell(thing: object) -> str:
    """A term, a number, or a key that Python has put together from terms."""
    match thing:
        case Term():
            return thing.text
        case int():
            return str(thing)
        case (first, second):
            return f"Key.pair {argument(first)} {argument(second)}"
        case tuple() if thing == UNIT:
            return "Key.unit"
    raise NotRecordable(f"it uses {thing!r}")


def spell_keys(scope: Scope, keys: Any) -> str:
    if isinstance(keys, Keys):
        return keys.text
    match list(keys):
        case []:
            return "∅"
        case [key] if any(mentions(spell(key), name) for name in scope.ranges):
            return f"ofList ({scope.comprehension(spell(key))})"
        case [key]:
            return f"{{{spell(key)}}}"
    raise NotRecordable("it lists several keys")


def spell_renaming(scope: Scope, renaming: Any) -> str:
    if isinstance(renaming, Mapping):
        ((key, image),) = renaming.items()
        return f"lookUp ({scope.comprehension(f'({spell(key)}, {spell(image)})')})"
    return scope.function(renaming, Key)


def argument(thing: object) -> str:
    return bracketed(spell(thing))


def bracketed(text: str) -> str:
    """The text in brackets, unless it has no space outside any."""
    depth = 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == " " and depth == 0:
            return f"({text})"
    return text


def mentions(text: str, name: str) -> bool:
    return re.search(rf"\b{name}\b", text) is not None
