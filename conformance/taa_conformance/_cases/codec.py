"""Arrays, calls and cases as JSON (spec/protocol.md)."""

import json
from typing import Any

from taa_conformance._cases.case import Axis, Case, Cells, KeyMap, Keys, Result, Step
from taa_conformance._cases.functions import Function, described_function
from taa_conformance._cases.grid import MOST_CELLS, Grid, Value
from taa_conformance._cases.operators import SIGNATURES
from taa_conformance._cases.scalars import Json, decode, encode
from taa_conformance._cases.semirings import REFERENCE


def compact(data: Json) -> str:
    """JSON on one line, without spaces."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False, default=repr)


def encode_grid(grid: Grid, *, sparse: bool = False) -> Json:
    """An array as JSON: all its values, or with `sparse` only its non-zero entries."""
    data = {"semiring": grid.semiring, "rows": encode(grid.rows), "columns": encode(grid.columns)}
    if sparse:
        zero = REFERENCE[grid.semiring].zero
        data["entries"] = [
            [i, j, encode(value, grid.semiring)]
            for i, line in enumerate(grid.values)
            for j, value in enumerate(line)
            if value != zero
        ]
    else:
        data["values"] = [[encode(value, grid.semiring) for value in line] for line in grid.values]
    return data if grid.kept is None else data | {"kept": encode(grid.kept)}


def decode_grid(data: Json) -> Grid:
    if not isinstance(data, dict) or not isinstance(data.get("semiring"), str):
        raise ValueError('an array is an object with "semiring", "rows", "columns" and "values"')
    form = "entries" if "entries" in data and "values" not in data else "values"
    for name in ("rows", "columns", form, *({"kept"} & data.keys())):
        if not isinstance(data.get(name), list):
            raise ValueError(f'an array\'s "{name}" must be a list')
    semiring, rows, columns = data["semiring"], decode(data["rows"]), decode(data["columns"])
    read = _decode_entries if form == "entries" else _decode_values
    values = read(data[form], semiring, len(rows), len(columns))
    return Grid(semiring, rows, columns, tuple(map(tuple, values)), decode(data.get("kept")))


def _decode_values(lines: Json, semiring: str, height: int, width: int) -> list[list[Value]]:
    if [len(line) if isinstance(line, list) else None for line in lines] != [width] * height:
        raise ValueError(f'"values" must be {height} lists of {width} values each')
    return [[decode(value, semiring) for value in line] for line in lines]


def _decode_entries(entries: Json, semiring: str, height: int, width: int) -> list[list[Value]]:
    if semiring not in REFERENCE:
        raise ValueError(f"there is no semiring {semiring!r}")
    if height * width > MOST_CELLS:
        raise ValueError(f"it has {height} × {width} cells, too many to read")
    values = [[REFERENCE[semiring].zero] * width for _ in range(height)]
    seen = set()
    for entry in entries:
        if not isinstance(entry, list) or len(entry) != 3:
            raise ValueError(f"an entry is [row number, column number, value], not {entry}")
        i, j = decode(entry[:2])
        if not (type(i) is int and type(j) is int and 0 <= i < height and 0 <= j < width):
            raise ValueError(
                f"the entry {entry} is outside {height} × {width} cells, counted from 0"
            )
        if (i, j) in seen:
            raise ValueError(f"two entries are for the cell [{i}, {j}]")
        seen.add((i, j))
        values[i][j] = decode(entry[2], semiring)
    return values


def encode_step(step: Step, *, sparse: bool = False) -> Json:
    arguments = {name: _encode_argument(part, sparse) for name, part in step.arguments.items()}
    data: Json = {"operator": step.operator, "arguments": arguments}
    return data | {"python": dict(step.forms)} if step.forms else data


def _encode_argument(part: Any, sparse: bool) -> Json:
    match part:
        case list():
            return [_encode_argument(operand, sparse) for operand in part]
        case Grid():
            return encode_grid(part, sparse=sparse)
        case Result():
            return {"step": part.step}
        case Axis():
            return {"step": part.step, "axis": part.name}
        case Keys(items) | KeyMap(items) | Cells(items):
            return encode(items)
        case Function():
            return part.description
    return encode(part)


def decode_step(data: Json) -> Step:
    operator = data["operator"]
    if operator not in SIGNATURES:
        raise ValueError(f"there is no operator {operator!r}")
    arguments = {
        name: _decode_argument(operator, name, part) for name, part in data["arguments"].items()
    }
    return Step(operator, arguments, data.get("python", {}))


def _decode_argument(operator: str, name: str, part: Json) -> Any:
    if isinstance(part, dict) and "step" in part:
        return Axis(part["step"], part["axis"]) if "axis" in part else Result(part["step"])
    match name:
        case "arrays":
            return [_decode_argument(operator, "a", operand) for operand in part]
        case "a" | "b" | "vector" | "matrix":
            return decode_grid(part)
        case "function" | "predicate":
            return described_function(part)
        case "rows" | "columns" if operator != "rename":
            return Keys(decode(part))
        case "rows" | "columns" | "mapping":
            return KeyMap(decode(part))
        case "cells":
            return Cells(decode(part))
    return decode(part)


def encode_case(case: Case) -> Json:
    return [encode_step(step) for step in case.steps]


def decode_case(data: Json) -> Case:
    return Case(tuple(map(decode_step, data)))
