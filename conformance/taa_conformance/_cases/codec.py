"""Arrays, calls and cases as JSON (spec/protocol.md)."""

import json
from typing import Any

from taa_conformance._cases.case import Axis, Case, Cells, KeyMap, Keys, Result, Step
from taa_conformance._cases.functions import Function, described_function
from taa_conformance._cases.grid import Grid
from taa_conformance._cases.operators import SIGNATURES
from taa_conformance._cases.scalars import Json, decode, encode


def compact(data: Json) -> str:
    return json.dumps(data, separators=(",", ":"), allow_nan=False, default=repr)


def encode_grid(grid: Grid) -> Json:
    data = {
        "semiring": grid.semiring,
        "rows": encode(grid.rows),
        "columns": encode(grid.columns),
        "values": [[encode(value, grid.semiring) for value in line] for line in grid.values],
    }
    return data if grid.kept is None else data | {"kept": encode(grid.kept)}


def decode_grid(data: Json) -> Grid:
    if not isinstance(data, dict) or not isinstance(data.get("semiring"), str):
        raise ValueError('an array is an object with "semiring", "rows", "columns" and "values"')
    for name in ("rows", "columns", "values", *({"kept"} & data.keys())):
        if not isinstance(data.get(name), list):
            raise ValueError(f'an array\'s "{name}" must be a list')
    semiring, rows, columns = data["semiring"], decode(data["rows"]), decode(data["columns"])
    widths = [len(line) if isinstance(line, list) else None for line in data["values"]]
    if widths != [len(columns)] * len(rows):
        raise ValueError(f'"values" must be {len(rows)} lists of {len(columns)} values each')
    values = tuple(tuple(decode(value, semiring) for value in line) for line in data["values"])
    return Grid(semiring, rows, columns, values, decode(data.get("kept")))


def encode_step(step: Step) -> Json:
    arguments = {name: _encode_argument(part) for name, part in step.arguments.items()}
    data: Json = {"operator": step.operator, "arguments": arguments}
    return data | {"python": dict(step.forms)} if step.forms else data


def _encode_argument(part: Any) -> Json:
    match part:
        case list():
            return list(map(_encode_argument, part))
        case Grid():
            return encode_grid(part)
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
