"""The deterministic automaton of a pattern, over the characters that have been met so far.

A state lists the steps that are still under way, in the order in which `re` would try them. Once
one of them completes a match, those after it are dropped. So the last match that the automaton
sees is the one that backtracking finds first, as in RE2.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._text.patterns.program import MATCH, Check, NeedsRe, Passed, Program, Read, passes

# An automaton can be exponentially larger than its pattern. This bounds the time to build one.
MOST_VISITS = 200_000

_MOST_CLASSES = 128  # A symbol is one byte.


class _State(NamedTuple):
    steps: tuple[int, ...]
    before: Passed
    is_start: bool = False


class Tables(NamedTuple):
    """The start states and the transition table, as the kernel `find_matches` takes them."""

    starts: NDArray[np.int32]
    table: NDArray[np.int32]


class Automaton:
    """Rebuilds its tables as new characters appear. `classes` is 0 for an unseen code point."""

    def __init__(self, program: Program) -> None:
        self.classes = np.zeros(sys.maxunicode + 1, np.uint8)
        self._program = program
        self._numbers: dict[Passed, int] = {None: 0}
        self.meet(range(1, 128))

    def meet(self, code_points: Iterable[int]) -> None:
        """Classify characters. Those that pass the same tests are alike to the automaton."""
        known = len(self._numbers)
        for code in code_points:
            tests = enumerate(self._program.tests)
            passed = frozenset(number for number, test in tests if test.match(chr(code)))
            number = self._numbers.setdefault(passed, len(self._numbers))
            # The terms' buffer is UTF-8, which has no surrogates.
            if number == _MOST_CLASSES or 0xD800 <= code <= 0xDFFF:
                raise NeedsRe
            self.classes[code] = number
        if len(self._numbers) > known:
            self.tables = _tables(self._program, tuple(self._numbers))


@lru_cache(maxsize=32)
def program_of(pattern: re.Pattern[str]) -> Program:
    try:
        return Program(pattern)
    except RecursionError:
        raise NeedsRe from None


def _tables(program: Program, classes: tuple[Passed, ...]) -> Tables:
    if (tables := _built(program, classes)) is None:
        raise NeedsRe
    return tables


@lru_cache(maxsize=64)
def _built(program: Program, classes: tuple[Passed, ...]) -> Tables | None:
    """The subset construction, or None if it takes too long."""
    width, visits = 2 * len(classes), 0
    states: list[_State] = []
    rows: dict[_State, int] = {}

    def row_of(steps: tuple[int, ...], before: Passed, *, is_start: bool = False) -> int:
        state = _State(steps, before and before & program.looked_back_at, is_start)
        if steps and state not in rows:
            states.append(state)
            rows[state] = len(states) * width
        return rows.get(state, 0)

    starts = [row_of((program.start,), before, is_start=True) for before in classes]
    table = [0] * width
    for state in states:  # The list grows as new states are reached.
        for after in classes:
            following: dict[int, None] = {}
            has_matched = False
            for number in _reached(program, state, after):
                visits += 1
                # After an empty match, `re` looks for a longer one at the same place.
                if number == MATCH and not state.is_start:
                    has_matched = True
                    break
                if isinstance(step := program.steps[number], Read) and passes(after, step.test):
                    following[step.then] = None
            # Within a character the state stays as it is, and no match starts.
            within = 0 if state.is_start else rows[state]
            table += [2 * row_of(tuple(following), after) + has_matched, 2 * within]
        if visits > MOST_VISITS:
            return None
    return Tables(np.array(starts, np.int32).repeat(2), np.array(table, np.int32))


def _reached(program: Program, state: _State, after: Passed) -> Iterator[int]:
    """The steps that can be reached without reading a character, the most preferred first."""
    waiting, seen = list(reversed(state.steps)), set()
    while waiting:
        if (number := waiting.pop()) in seen:
            continue
        seen.add(number)
        yield number
        step = program.steps[number]
        if isinstance(step, Check):
            waiting += [step.then] if step.holds(state.before, after) else []
        elif not isinstance(step, Read):
            waiting += reversed(step.ways)
