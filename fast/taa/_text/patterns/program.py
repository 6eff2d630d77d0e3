"""A regular expression as a graph of steps (Thompson's construction).

The pattern is parsed by `re`'s own parser, and `re` also says which characters each literal or
class matches. So escapes, flags and Unicode mean here what they mean there. The parser is not a
public module, so anything in its output that is not known here leaves the pattern to `re`.
"""

import re
from collections.abc import Callable, Iterable
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any, NamedTuple, TypeAlias

MOST_STEPS = 1000

# A class of characters, as the numbers of the tests that they pass. None is the edge of the text.
Passed: TypeAlias = frozenset[int] | None


class NeedsRe(Exception):
    """This pattern, or this pattern on these texts, must be left to `re`."""


class Read(NamedTuple):
    """Take one character that passes a test."""

    test: int
    then: int


class Choose(NamedTuple):
    """Go on in several ways. A match by an earlier one is preferred."""

    ways: list[int]


class Check(NamedTuple):
    """Go on if a condition holds of the characters before and after this place."""

    holds: Callable[[Passed, Passed], bool]
    then: int


# The step at which a match is complete.
MATCH = 0

_ONE_CHARACTER = "LITERAL", "NOT_LITERAL", "IN", "ANY"


class Program:
    def __init__(self, pattern: re.Pattern[str]) -> None:
        self.steps: list[Read | Choose | Check] = [Choose([])]
        self.tests: list[re.Pattern[str]] = []
        self.looked_back_at: set[int] = set()  # The tests that are applied to a previous character.
        self._numbers: dict[tuple[str, int], int] = {}
        parsed = _parser.parse(pattern.pattern, pattern.flags)
        self.start = self._sequence(parsed, pattern.flags, MATCH)

    def _add(self, step: Read | Choose | Check) -> int:
        if len(self.steps) == MOST_STEPS:
            raise NeedsRe
        self.steps.append(step)
        return len(self.steps) - 1

    def _sequence(self, items: Iterable[Any], flags: int, then: int) -> int:
        """Add the steps that match the items and go on to step `then`. Return the first."""
        for item in reversed(list(items)):
            then = self._item(item, flags, then)
        return then

    def _item(self, item: Any, flags: int, then: int) -> int:
        match item[0].name, item[1]:
            case name, _ if name in _ONE_CHARACTER:
                return self._add(Read(self._test(item, flags), then))
            case "BRANCH", (_, branches):
                return self._add(Choose([self._sequence(one, flags, then) for one in branches]))
            # When it looks for a first character, `re` ignores a group's own (?a) or (?u).
            case "SUBPATTERN", (_, on, off, body) if not on & (re.ASCII | re.UNICODE):
                return self._sequence(body, (flags | on) & ~off, then)
            # Engines differ on when to stop repeating something that can be empty.
            case "MAX_REPEAT" | "MIN_REPEAT" as name, (least, most, body) if body.getwidth()[0]:
                return self._repeat(body, least, most, name == "MAX_REPEAT", flags, then)
            case "AT", place:
                return self._add(Check(self._anchor(place.name, flags), then))
            case "ASSERT" | "ASSERT_NOT" as name, (direction, body) if (
                len(body) == 1 and body[0][0].name in _ONE_CHARACTER
            ):
                test, wanted = self._test(body[0], flags), name == "ASSERT"
                return self._add(Check(self._look(test, direction < 0, wanted), then))
        raise NeedsRe

    def _repeat(self, body: Any, least: int, most: int, greedy: bool, flags: int, then: int) -> int:
        def ways(again: int) -> list[int]:
            return [again, then] if greedy else [then, again]

        first = then
        if most == _parser.MAXREPEAT:
            first = self._add(loop := Choose([]))
            loop.ways.extend(ways(self._sequence(body, flags, first)))
        else:
            for _ in range(most - least):
                first = self._add(Choose(ways(self._sequence(body, flags, first))))
        for _ in range(least):
            first = self._sequence(body, flags, first)
        return first

    def _anchor(self, name: str, flags: int) -> Callable[[Passed, Passed], bool]:
        if name in ("AT_BOUNDARY", "AT_NON_BOUNDARY"):
            word, wanted = self._test(_parser.parse(r"\w")[0], flags), name == "AT_BOUNDARY"
            self.looked_back_at.add(word)
            return lambda before, after: (passes(before, word) != passes(after, word)) == wanted
        if name in ("AT_BEGINNING", "AT_END") and flags & re.MULTILINE:
            within_line = self._test(_parser.parse(r"[^\n]")[0], flags)
            return self._look(within_line, name == "AT_BEGINNING", False)
        if name in ("AT_BEGINNING", "AT_BEGINNING_STRING"):
            return lambda before, _: before is None
        if name == "AT_END_STRING":
            return lambda _, after: after is None
        raise NeedsRe  # A plain $ also matches before a last newline, so it looks two ahead.

    def _look(self, test: int, behind: bool, wanted: bool) -> Callable[[Passed, Passed], bool]:
        if behind:
            self.looked_back_at.add(test)
        return lambda before, after: passes(before if behind else after, test) == wanted

    def _test(self, item: Any, flags: int) -> int:
        """The number of the test for an item that matches one character."""
        number = self._numbers.setdefault((repr(item), flags), len(self.tests))
        if number == len(self.tests):
            alone = _parser.SubPattern(_parser.State(), [item])
            self.tests.append(_compiler.compile(alone, flags & ~re.DEBUG))
        return number


def passes(character: Passed, test: int) -> bool:
    return character is not None and test in character
