"""The expected answer to a case, as the reference computes it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from types import SimpleNamespace
from typing import Any

import taa_reference
from taa_conformance._backends.backend import NARROWEST_INTEGERS
from taa_conformance._backends.module import ModuleBackend
from taa_conformance._cases.case import Case, Cells, Step
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, map_values, signed_bits
from taa_conformance._cases.pointwise import POINTWISE
from taa_conformance._cases.semirings import INTEGERS

ARITHMETIC = ("add", "hadamard", "matmul", "kronecker", "expand", "union", "sum")
RELATIVE_TOLERANCE = 1e-12
# If an operand has more rows or columns than this, the faster form in pointwise.py is used.
LONGEST_BY_DEFINITION = 4

_REFERENCE = ModuleBackend(taa_reference)
_POINTWISE = ModuleBackend(SimpleNamespace(**vars(taa_reference) | POINTWISE))


@dataclass(frozen=True)
class Expected:
    """The right answer to a case.

    `results` has one array for each step. If the last step is invalid it has no result, and `error`
    is the code that it must raise. `bits` is the integer width that holds every input, result and
    partial result. `tolerances` bounds the rounding error of each cell, for the steps that do
    arithmetic on REAL.
    """

    results: tuple[Grid, ...]
    error: str | None = None
    bits: int = NARROWEST_INTEGERS
    tolerances: Mapping[int, Grid] = field(default_factory=dict)


def evaluate(step: Step) -> Grid:
    """The reference's result for a step whose operands are written out."""
    array = _call(step)
    rows, columns, cells = tuple(array.rows), tuple(array.columns), array.cells
    values = tuple(tuple([cells[i, j] for j in columns]) for i in rows)
    kept = tuple(array.kept) if step.operator == "filter" else None
    return Grid(array.semiring.name, rows, columns, values, kept)


def _call(step: Step) -> Any:
    """Calls the reference, or the pointwise form if an operand is long and the call is valid."""
    grids = (part for part in step.parts() if isinstance(part, Grid))
    longest = max((max(len(grid.rows), len(grid.columns)) for grid in grids), default=0)
    is_long = step.operator in POINTWISE and longest > LONGEST_BY_DEFINITION
    if is_long and "junk" not in step.forms.values():
        with suppress(taa_reference.AlgebraError):
            return _POINTWISE.call(step, [], _as_array)
    return _REFERENCE.call(step, [], _as_array)


def _as_array(grid: Grid) -> Any:
    """The grid as the reference's array. If no value needs converting, it shares the cells."""
    semiring = _REFERENCE.semirings[grid.semiring]
    if {*map(type, grid.cells.values())} - {type(semiring.zero)}:
        return _REFERENCE.load(grid)
    for value in set(grid.cells.values()):
        semiring.carrier(value)
    rows, columns = taa_reference.KeySet(grid.rows), taa_reference.KeySet(grid.columns)
    return taa_reference.Array(rows, columns, semiring, grid.cells)


def expect(case: Case) -> Expected:
    """The right answer to a case. If a step before the last is invalid, its error is raised."""
    results: dict[int, Grid] = {}
    tolerances = {}
    integers = [0]
    error = None
    for number, written in enumerate(case.steps):
        step = written.resolved(results)
        integers += _integer_inputs(step)
        try:
            result = results[number] = evaluate(step)
        except taa_reference.AlgebraError as raised:
            if number < len(case.steps) - 1:
                raise
            error = raised.code
            break
        if result.semiring == "INTEGER" and step.operator in ARITHMETIC:
            sizes = chain(*_magnitudes(step, result).values)
            for value, size in set(zip(chain(*result.values), sizes, strict=True)):
                # These are the sums of the positive terms and of the negative terms. Every partial
                # sum lies between them, in whatever order a backend adds.
                integers += (value + size) // 2, (value - size) // 2
        elif result.semiring in INTEGERS:
            integers += chain(*result.values)
        elif result.semiring == "REAL" and step.operator in ARITHMETIC:
            tolerances[number] = map_values(_magnitudes(step, result), RELATIVE_TOLERANCE.__mul__)
    bits = max(NARROWEST_INTEGERS, signed_bits(min(integers)), signed_bits(max(integers)))
    return Expected(tuple(results.values()), error, bits, tolerances)


def _magnitudes(step: Step, result: Grid) -> Grid:
    """For each cell, the sum of the absolute values of the terms that make it."""
    grids = [part for part in step.parts() if isinstance(part, Grid)]
    if any(x < 0 for grid in grids for x in chain(*grid.values)):
        return evaluate(
            step.map_parts(lambda part: map_values(part, abs) if isinstance(part, Grid) else part)
        )
    return map_values(result, abs)


def _integer_inputs(step: Step) -> Iterator[int]:
    for part in step.parts():
        values: Any = [part] if step.operator == "left_shift" else ()
        if isinstance(part, Grid) and part.semiring in INTEGERS:
            values = set(part.cells.values())
        elif isinstance(part, Function) and part.semiring in INTEGERS:
            values = [part.value]
        elif isinstance(part, Cells) and step.arguments.get("semiring", "NATURAL") in INTEGERS:
            values = [value for _, _, value in part.triples]
        yield from (value for value in values if type(value) is int)
