"""Adds frozen cases until each operator has its quota. A case that exists is never touched.

Run `python conformance/freeze_cases.py` after raising a quota or adding a fault. From many draws
it keeps those that bring the most new pairs of traits, so that few cases cover much.
"""

import json
import random
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, product
from typing import Any

from taa_conformance._cases.case import Case, Cells, KeyMap, Keys
from taa_conformance._cases.codec import compact
from taa_conformance._cases.frozen import FOLDER, freeze, thaw
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import Grid, key_kinds
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.oracle import Expected, expect
from taa_conformance._cases.semirings import REFERENCE, SEMIRINGS
from taa_conformance._draws.calls import draw_step
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.drawer import Drawer, Scope, Unsuitable
from taa_conformance._draws.invalid import FAULTS, Fault
from taa_conformance._runs.plan import id_prefix

# Valid cases for each semiring. NATURAL, which every backend has, gets three times as many.
QUOTAS = dict.fromkeys(OPERATORS, 10) | {
    **dict.fromkeys(("zeros", "ones"), 4),
    **dict.fromkeys(("transpose", "flatten", "identity", "tokenize"), 7),
    **dict.fromkeys(("matmul", "sort", "sum", "apply", "filter", "expand"), 16),
}
PER_ERROR = 2
CANDIDATES = 16
WEIGHT_IN_SEMIRING = 6

Candidate = tuple[Case, Expected]


def traits(case: Case, expected: Expected) -> set[str]:
    step = case.steps[0]
    found = {f"bits {sum(expected.bits > limit for limit in (32, 54, 64))}", str(step.forms)}
    found.add(str(sorted(step.arguments)))
    parts = {**step.arguments, "result": next(iter(expected.results), None)}
    for name, argument in parts.items():
        for part in argument if isinstance(argument, list) else [argument]:
            found.update(f"{name} {trait}" for trait in _traits_of(part))
    if "arrays" in parts:
        found.add(f"{len(parts['arrays'])} arrays")
    grids = [part for part in step.parts() if isinstance(part, Grid)]
    orders = [keys for grid in grids for keys in (grid.rows, grid.columns)]
    if any(x != y and set(x) == set(y) for x, y in combinations(orders, 2)):
        found.add("one key set in two orders")
    return found


def _traits_of(part: Any) -> Iterator[str]:
    match part:
        case Grid():
            yield from (f"rows {trait}" for trait in _traits_of(Keys(part.rows)))
            yield from (f"columns {trait}" for trait in _traits_of(Keys(part.columns)))
            zero = REFERENCE[part.semiring].zero
            stored = [value for value in part.cells.values() if value != zero]
            yield f"stored {bool(stored)}, zeros {len(stored) < len(part.cells)}"
            yield f"ties {len(set(stored)) < len(stored)}"
            yield f"zero line {any(set(line) == {zero} for line in part.values)}"
            yield from (f"holds {value!r}" for value in stored if value in (0, 1, -1, ""))
            numbers = [abs(value) for value in stored if isinstance(value, float)]
            yield f"inexact {any(value % 2**-12 or value > 2**24 for value in numbers)}"
        case Keys():
            yield f"size {min(len(part.keys), 3) + (len(part.keys) > 9)}"
            yield from key_kinds(part.keys)
            yield f"astral {'0001f600' in ascii(part.keys) and 'ff5e' in ascii(part.keys)}"
        case KeyMap(entries) | Cells(entries):
            yield f"size {min(len(entries), 3)}"
            yield from (repr(entry[-1]) for entry in entries if not entry[-1])
            yield from (type(entry[-1]).__name__ for entry in entries)
            yield f"repeats {len({entry[1] for entry in entries}) < len(entries)}"
        case Function():
            yield part.name
            yield from (type(result).__name__ for _, result in part.entries)
        case str() if not part.isidentifier():
            yield from part
        case _:
            yield repr(part)


def candidates(
    operator: str, semiring: str, code: str | None, fault: Fault | None
) -> list[Candidate]:
    dice = Dice(random.Random(f"{operator} {semiring} {code}").randrange)
    found = []
    for _ in range(CANDIDATES * (QUOTAS[operator] if fault is None else 4)):
        with suppress(Unsuitable):
            drawer = Drawer(dice, semiring, Scope(), wide=fault is None)
            case = Case((draw_step(drawer, operator, fault),))
            expected = expect(case)
            if expected.error != code:
                raise AssertionError(f"Expected {code}, got {expected.error} from {case}")
            found.append((case, expected))
    return found


def choose(
    pool: list[Candidate], count: int, semiring: str, covered: set[int]
) -> Iterator[Candidate]:
    """Greedily, the candidates that add most to `covered`, which grows, for their size."""
    left = {}
    for case, expected in pool:
        found = sorted(traits(case, expected))
        marks = [*combinations(found, 2), *product(found, [semiring], range(WEIGHT_IN_SEMIRING))]
        left[repr(case)] = (
            (case, expected),
            {hash((expected.error, mark)) for mark in marks} - covered,
        )
    for _ in range(min(count, len(left))):
        candidate, new = left.pop(max(left, key=lambda text: len(left[text][1]) / len(text) ** 0.5))
        covered |= new
        for _, fresh in left.values():
            fresh -= new
        yield candidate


def top_up(operator: str) -> None:
    path = FOLDER / f"{operator}.jsonl"
    lines = list(map(json.loads, path.read_text().splitlines())) if path.exists() else []
    covered: set[int] = set()
    for semiring in SEMIRINGS:
        prefix = id_prefix(operator, semiring)
        have = [thaw(line) for line in lines if line["id"].startswith(f"{prefix}/")]
        seen = {repr(case) for case, _ in have}
        factor = 3 if semiring == "NATURAL" else 1
        kinds: list[tuple[str | None, Fault | None]] = [(None, None), *FAULTS[operator]]
        spare = Counter(expected.error for _, expected in have)
        for code, fault in kinds:
            quota = QUOTAS[operator] if fault is None else PER_ERROR if factor > 1 else 1
            quota *= factor * (4 if code in ("invalid_value", "not_comparable") else 1)
            wanted, spare[code] = quota - spare[code], max(0, spare[code] - quota)
            if wanted <= 0:
                continue
            pool = [
                c for c in candidates(operator, semiring, code, fault) if repr(c[0]) not in seen
            ]
            for case, expected in choose(pool, wanted, semiring, covered):
                seen.add(repr(case))
                lines.append(freeze(f"{prefix}/{len(seen):03}", case, expected))
    path.write_text("".join(f"{compact(line)}\n" for line in lines))


if __name__ == "__main__":
    for name in OPERATORS:
        top_up(name)
