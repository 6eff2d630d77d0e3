"""Shrinking a failing case to a smaller one that fails in the same way."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, count
from math import prod
from typing import Any

import taa_reference
from taa_conformance._cases.case import Case, Cells, KeyMap, Keys, Step, key_sets, sliced
from taa_conformance._cases.grid import Grid, Key, tabulate
from taa_conformance._cases.oracle import Expected, expect
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._runs.judge import Failure

MOST_ATTEMPTS = 200
# To bound the time, a large case uses up one extra attempt for each this many cells.
CELLS_PER_ATTEMPT = 300

# A slot is one key set of one argument: (step, place among the step's parts, axis).
Slot = tuple[int, int, int]


def shrink(failure: Failure, attempt: Callable[[Case, Expected], Failure | None]) -> Failure:
    """Repeatedly moves to the first smaller case that fails in the same way.

    The smaller case must expect the same error, or none. Shrinking stops when no smaller case
    fails, when the attempts are used up, or when the backend hangs.
    """
    error = failure.expected if isinstance(failure.expected, str) else None
    seen = {repr(failure.case)}
    attempts = 0
    while failure.difference.kind != "hang":
        for case in _smaller(failure):
            if attempts >= MOST_ATTEMPTS:
                return failure
            if repr(case) in seen:
                continue
            seen.add(repr(case))
            attempts += _size(case) // CELLS_PER_ATTEMPT
            try:
                expected = expect(case)
            except (taa_reference.AlgebraError, LookupError):
                continue
            if expected.error != error:
                continue
            attempts += 1
            found = attempt(case, expected)
            if found is not None and found.difference.kind == failure.difference.kind:
                failure = found
                break
            if found is not None and found.difference.kind == "hang":
                return failure
        else:
            break
    return failure


def _smaller(failure: Failure) -> Iterator[Case]:
    """Candidates for a smaller case: fewer steps, fewer keys, simpler values, plainer keys."""
    case = failure.case
    last = len(case.steps) - 1
    if last:
        results = dict(enumerate(expect(case).results))
        yield Case((case.steps[failure.step].resolved(results),))
        yield sliced(case, failure.step)
        for number in reversed(range(last)):
            steps = tuple(step.resolved({number: results[number]}) for step in case.steps)
            yield sliced(Case(steps), last)
    slots = _slots(case)
    yield from _without_stretches(case, slots)
    for key, places in slots:
        sizes = range(len(places), 0, -1) if len(places) <= 5 else (len(places), 1)
        for size in sizes:
            for chosen in combinations(places, size):
                yield _with_key_changed(case, chosen, [key], ())
    for number, step in enumerate(case.steps):
        for simpler in _simpler_steps(step):
            yield Case((*case.steps[:number], simpler, *case.steps[number + 1 :]))
    taken = [key for key, _ in slots]
    plain = next(name for name in (f"k{number}" for number in count(1)) if name not in taken)
    for key, places in slots:
        if not (isinstance(key, str) and key.isascii() and key.isalnum()):
            yield _with_key_changed(case, tuple(places), [key], (plain,))


def _size(case: Case) -> int:
    parts = (part for step in case.steps for part in step.parts())
    return sum(prod(map(len, key_sets(part))) for part in parts if isinstance(part, Grid))


def _without_stretches(case: Case, slots: list[tuple[Key, list[Slot]]]) -> Iterator[Case]:
    """The case with a half, a quarter or an eighth cut from a long key set, list or text."""
    groups: dict[tuple[Slot, ...], list[Key]] = {}
    for key, places in slots:
        groups.setdefault(tuple(places), []).append(key)
    for share in (2, 4, 8):
        for number, step in enumerate(case.steps):
            for name in step.arguments.keys() & {"arrays", "text"}:
                items = step.arguments[name]
                for run in _stretches(len(items) if isinstance(items, list | str) else 0, share):
                    rest = items[: run.start] + items[run.stop :]
                    shorter = replace(step, arguments={**step.arguments, name: rest})
                    yield Case((*case.steps[:number], shorter, *case.steps[number + 1 :]))
        for chosen, keys in groups.items():
            # Integer keys may be the positions 1 to n, which stay valid only if the largest are
            # cut.
            if all(type(key) is int for key in keys):
                keys.sort()
            for run in _stretches(len(keys), share):
                yield _with_key_changed(case, chosen, keys[run], ())


def _stretches(length: int, share: int) -> list[slice]:
    """Slices of `length // share` items each, from the end backwards, unless they are tiny."""
    size = length // share
    return [slice(end - size, end) for end in range(length, size - 1, -size)] if size > 2 else []


def _slots(case: Case) -> list[tuple[Key, list[Slot]]]:
    """Each key in the case, with the slots in which it occurs."""
    found: dict[str, tuple[Key, list[Slot]]] = {}
    for number, step in enumerate(case.steps):
        for place, part in enumerate(step.parts()):
            for axis, keys in enumerate(key_sets(part)):
                for text, key in {repr(key): key for key in keys}.items():
                    found.setdefault(text, (key, []))[1].append((number, place, axis))
    return list(found.values())


def _with_key_changed(
    case: Case, slots: tuple[Slot, ...], keys: list[Key], into: tuple[Key, ...]
) -> Case:
    """In these slots, replaces `keys` by the one key of `into`, or removes them if it is empty."""
    texts = set(map(repr, keys))

    def change(number: int, place: int, part: Any) -> Any:
        def images(axis: int, old: Key) -> tuple[Key, ...]:
            return into if (number, place, axis) in slots and repr(old) in texts else (old,)

        match part:
            case Grid():
                rows = {new: old for old in part.rows for new in images(0, old)}
                columns = {new: old for old in part.columns for new in images(1, old)}
                cells = part.cells
                return tabulate(
                    part.semiring, rows, columns, lambda r, c: cells[rows[r], columns[c]]
                )
            case Keys():
                return Keys(tuple(new for old in part.keys for new in images(0, old)))
            case KeyMap(entries) | Cells(entries):
                changed: Any = tuple(
                    (first, second, *entry[2:])
                    for entry in entries
                    for first in images(0, entry[0])
                    for second in images(1, entry[1])
                )
                return type(part)(changed)
        return part

    def changed_step(number: int, step: Step) -> Step:
        places = count()
        return step.map_parts(lambda part: change(number, next(places), part))

    return Case(tuple(changed_step(number, step) for number, step in enumerate(case.steps)))


def _simpler_steps(step: Step) -> Iterator[Step]:
    if step.forms:
        yield replace(step, forms={})
    for name, argument in step.arguments.items():
        for simpler in _simpler_arguments(name, argument):
            yield replace(step, arguments={**step.arguments, name: simpler})


def _simpler_arguments(name: str, argument: Any) -> Iterator[Any]:
    if isinstance(argument, list) or (name == "text" and isinstance(argument, str)):
        items: Any = argument
        for length in dict.fromkeys((len(argument) // 2 or 1, 1)):
            for start in range(0, len(argument), length):
                yield items[:start] + items[start + length :]
    if isinstance(argument, list):
        for place, operand in enumerate(argument):
            for simpler in _simpler_arguments("a", operand):
                yield [*argument[:place], simpler, *argument[place + 1 :]]
    elif isinstance(argument, Grid):
        zero, one = REFERENCE[argument.semiring].zero, REFERENCE[argument.semiring].one
        for at, value in argument.cells.items():
            for simple in () if value == zero else (zero,) if value == one else (zero, one):
                yield _with_cells(argument, argument.cells | {at: simple})


def _with_cells(grid: Grid, cells: dict[tuple[Key, Key], Any]) -> Grid:
    return tabulate(grid.semiring, grid.rows, grid.columns, lambda *at: cells[at])
