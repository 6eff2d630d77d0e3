"""The frozen cases, which are stored with their expected answers and never change.

Each operator has a file with one JSON object on each line.
"""

import json
from functools import cache
from pathlib import Path

from taa_conformance._backends.backend import NARROWEST_INTEGERS
from taa_conformance._cases.case import Case
from taa_conformance._cases.codec import decode_grid, decode_step, encode_grid, encode_step
from taa_conformance._cases.grid import Grid
from taa_conformance._cases.oracle import Expected
from taa_conformance._cases.scalars import Json

FOLDER = Path(__file__).parent.parent / "frozen"


@cache
def frozen_lines(operator: str) -> list[Json]:
    with (FOLDER / f"{operator}.jsonl").open(encoding="utf-8") as lines:
        return [json.loads(line) for line in lines]


def thaw(line: Json) -> tuple[Case, Expected]:
    """The case and the expected answer that one line holds."""
    case, bits = Case((decode_step(line),)), line.get("bits", NARROWEST_INTEGERS)
    if "error" in line["expected"]:
        return case, Expected((), line["expected"]["error"], bits)
    result = decode_grid(line["expected"]["array"])
    tolerances = {}
    if "tolerance" in line:
        values = tuple(map(tuple, line["tolerance"]))
        tolerances[0] = Grid("REAL", result.rows, result.columns, values)
    return case, Expected((result,), None, bits, tolerances)


def freeze(case_id: str, case: Case, expected: Expected) -> Json:
    """The line that stores a case of one step. It is the inverse of `thaw`."""
    line = {"id": case_id, **encode_step(case.steps[0])}
    if expected.error is not None:
        line["expected"] = {"error": expected.error}
    else:
        line["expected"] = {"array": encode_grid(expected.results[0])}
    if expected.bits > NARROWEST_INTEGERS:
        line["bits"] = expected.bits
    if expected.tolerances:
        line["tolerance"] = [list(row) for row in expected.tolerances[0].values]
    return line
