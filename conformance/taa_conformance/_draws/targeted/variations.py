"""Cases made from other cases: with other keys, called again, or with the result used further."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import taa_reference
from taa_conformance._cases.case import Case, Cells, KeyMap, Keys, Result, Step, sliced
from taa_conformance._cases.functions import TOKENIZERS, Function
from taa_conformance._cases.grid import Grid, Key, tabulate
from taa_conformance._cases.operators import CONSTRUCTORS
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.calls import draw_step
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.drawer import Scope
from taa_conformance._draws.programs import ProgramDrawer, is_exact
from taa_conformance._draws.targeted.key_families import Family
from taa_conformance._draws.targeted.structures import Canvas, nudged
from taa_conformance._draws.values import DIVISOR_CHAINS, SMALL


def rekeyed(step: Step, family: Family) -> Step:
    """The call with each integer and string in its keys replaced, one to one, from the family."""
    images: dict[Key, Key] = {}

    def image(key: Key) -> Key:
        if isinstance(key, tuple):
            return tuple(map(image, key))
        return images.setdefault(key, family(len(images)))

    def change(part: Any) -> Any:
        match part:
            case Grid():
                columns = part.columns if step.operator == "left_shift" else image(part.columns)
                return replace(part, rows=image(part.rows), columns=columns)
            case Keys(items) | KeyMap(items):
                return type(part)(image(items))
            case Cells():
                return Cells(tuple((image(i), image(j), value) for i, j, value in part.triples))
        return part

    return step.map_parts(change)


def near_repeats(dice: Dice, step: Step, scope: Scope) -> Iterator[Step]:
    """The call with one thing changed, for each thing that a cache's key might leave out."""
    for name, part in step.arguments.items():
        for other in _near_arguments(dice, step, name, part):
            yield replace(step, arguments={**step.arguments, name: other})
    if step.operator in ("add", "hadamard", "kronecker", "union"):
        yield replace(step, arguments={"a": step.arguments["b"], "b": step.arguments["a"]})
    if step.operator in CONSTRUCTORS[1:]:
        yield replace(step, arguments={**step.arguments, "semiring": dice.pick(scope.semirings)})
    elif step.operator not in ("array", "apply", "filter"):
        yield from _in_other_semirings(step, scope)


def _near_arguments(dice: Dice, step: Step, name: str, part: Any) -> Iterator[Any]:
    match part:
        case list():
            yield from ([*part[:-1], a] for a in _near_arguments(dice, step, "a", part[-1]))
        case Grid():
            # A table knows only the values that the operand holds, and Sort needs them ordered.
            held = list(dict.fromkeys(part.cells.values()))
            keeps_values = step.operator in ("apply", "filter", "sort")
            palette = held if keeps_values else SMALL[part.semiring]
            canvas = Canvas(dice, part.semiring, palette, len(part.rows), len(part.columns))
            values = tuple(map(tuple, nudged(canvas, list(map(list, part.values)))))
            if not keeps_values or {x for line in values for x in line} <= set(held):
                yield replace(part, values=values)
            yield replace(part, values=part.values[::-1])
            yield replace(part, rows=part.rows[::-1])
            yield replace(part, columns=part.columns[::-1])
        case Keys(keys) if step.operator not in ("array", "identity"):
            yield Keys(keys[1:])
            yield Keys(keys[::-1])
        case KeyMap(pairs) if pairs:
            if step.operator == "rename":  # An ignored entry may repeat an image.
                keys = getattr(step.arguments["a"], name)
                pairs = tuple(pair for pair in pairs if pair[0] in keys)
            sources, images = zip(*pairs, strict=True)
            yield KeyMap(tuple(zip(sources, images[::-1], strict=True)))
        case Cells(triples):
            values = tuple(value for _, _, value in triples)[::-1]
            yield Cells(tuple((i, j, x) for (i, j, _), x in zip(triples, values, strict=True)))
        case Function(name="table"):
            given, results = zip(*part.entries, strict=True)
            yield replace(part, entries=tuple(zip(given, results[::-1], strict=True)))
        case Function() if part.name != "identity":
            yield replace(part, value=dice.pick(SMALL[part.semiring]))
        case _ if name == "over":
            yield "rows" if part == "columns" else "columns"
        case _ if name == "operator":
            yield "add" if part == "hadamard" else "hadamard"
        case _ if name == "n":
            yield part + 1
        case _ if name == "document":
            yield "another"
        case _ if name == "text":
            yield " ".join(part.split(" ")[::-1])
            yield f"{part} z"


def _in_other_semirings(step: Step, scope: Scope) -> Iterator[Step]:
    """The call in other semirings. A cache may confuse them, since in Python 1 equals 1.0."""

    def converted(part: Any, semiring: str) -> Any:
        if not isinstance(part, Grid):
            return part
        old, new = REFERENCE[part.semiring], REFERENCE[semiring]
        cells = {at: new.zero if x == old.zero else new.carrier(x) for at, x in part.cells.items()}
        return tabulate(semiring, part.rows, part.columns, lambda *at: cells[at])

    for semiring in ("INTEGER", "REAL", "MAX_TIMES", "MIN_PLUS"):
        with suppress(taa_reference.AlgebraError):
            if semiring in scope.semirings:
                yield step.map_parts(partial(converted, semiring=semiring))


def after_a_namesake(step: Step) -> Iterator[Case]:
    """The call in another semiring, and then in DIVISORS renamed to that semiring's name.

    It catches a backend that tells semirings apart by name alone.
    """

    def in_other_semiring(part: Any, name: str) -> Any:
        return replace(part, semiring=name) if isinstance(part, Grid) else part

    for name in ("NATURAL", "WORDS") if step.operator in CONSTRUCTORS[1:] else ("NATURAL",):
        first = step.map_parts(partial(in_other_semiring, name=name))
        if step.operator in CONSTRUCTORS:
            first = replace(first, arguments={**first.arguments, "semiring": name})
        second = replace(step, forms={**step.forms, "namesake": name})
        yield Case((first, second))
        if "b" in step.arguments:  # The name is not enough for the operands to match.
            yield Case((replace(second, arguments={**step.arguments, "b": first.arguments["b"]}),))


def with_each_tokenizer(step: Step) -> Case:
    others = (replace(step, arguments={**step.arguments, "tokenizer": x}) for x in TOKENIZERS)
    return Case((step, *others))


def repeated(step: Step, near: Step) -> Case:
    """The call, the slightly different one, and the call again. Shared operands are built once."""
    made: dict[Grid, Result] = {}
    steps: list[Step] = []
    for grid in (part for part in step.parts() if isinstance(part, Grid)):
        if grid in near.parts() and grid not in made:
            made[grid] = Result(len(steps))
            cells = Cells(tuple((*at, value) for at, value in grid.cells.items()))
            keys = {"rows": Keys(grid.rows), "columns": Keys(grid.columns)}
            steps.append(Step("array", {"cells": cells, **keys, "semiring": grid.semiring}))
    for call in (step, near, step):
        steps.append(call.map_parts(lambda x: made.get(x, x) if isinstance(x, Grid) else x))
    return Case(tuple(steps))


def chained(dice: Dice, step: Step, semiring: str, later: list[str], scope: Scope) -> Case:
    """The call, and then each later operator on the result of the one before."""
    drawer = ProgramDrawer(dice, semiring, scope)
    drawer.palettes["DIVISORS"] = dice.pick(DIVISOR_CHAINS)
    result = drawer.push(step)
    last = 0
    for operator in later:
        if not is_exact(result.grid) or result.grid.semiring not in scope.semirings:
            break
        drawer.latest, drawer.semiring = result, result.grid.semiring
        try:
            result = drawer.push(draw_step(drawer, operator))
        except taa_reference.AlgebraError:  # Sort has met values that it cannot rank.
            break
        last = len(drawer.steps) - 1
    return sliced(Case(tuple(drawer.steps)), last)
