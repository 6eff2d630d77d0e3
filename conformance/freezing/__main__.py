"""Adds frozen cases until each operator has its quota. A case that exists is never touched.

In conformance/, run `python -m freezing [OPERATOR...]` after raising a quota. From many random
cases it keeps those that add the most new pairs of features, so that few cases cover much.
"""

import json
import random
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, count, product
from typing import Any, NamedTuple

from freezing.written import FIRST, written_cases
from taa_conformance._cases.case import Case, Cells, KeyMap, Keys
from taa_conformance._cases.codec import compact
from taa_conformance._cases.frozen import FOLDER, freeze, thaw
from taa_conformance._cases.functions import Function
from taa_conformance._cases.grid import KEY_KINDS, Grid, key_kinds
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.oracle import Expected, expect
from taa_conformance._cases.semirings import REFERENCE, SEMIRINGS
from taa_conformance._draws.calls import draw_step
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.drawer import Drawer, Scope, Unsuitable
from taa_conformance._draws.invalid import FAULTS, FaultInjector
from taa_conformance._runs.plan import id_prefix

# Valid cases for each semiring. NATURAL, which every backend has, gets three times as many.
QUOTAS = dict.fromkeys(OPERATORS, 10) | {
    **dict.fromkeys(("zeros", "ones"), 4),
    **dict.fromkeys(("transpose", "flatten", "identity", "tokenize"), 7),
    **dict.fromkeys(("matmul", "sort", "sum", "apply", "filter", "expand"), 16),
}
# How many random cases are drawn for each one that is kept.
CANDIDATES = 16
# A feature that is new for its semiring counts as much as this many new pairs of features.
WEIGHT_IN_SEMIRING = 6

Candidate = tuple[Case, Expected]


class Kind(NamedTuple):
    """A quota of cases with these kinds of key. With a `fault`, they must raise `code`."""

    code: str | None
    fault: FaultInjector | None
    keys: tuple[str, ...]
    quota: int


def features(case: Case, expected: Expected) -> set[str]:
    """Short descriptions of what a case exercises, such as its sizes, kinds of key and ties."""
    step = case.steps[0]
    found = {f"bits {sum(expected.bits > limit for limit in (32, 54, 64))}", str(step.forms)}
    found.add(str(sorted(step.arguments)))
    parts = {**step.arguments, "result": next(iter(expected.results), None)}
    for name, argument in parts.items():
        for part in argument if isinstance(argument, list) else [argument]:
            found.update(f"{name} {feature}" for feature in _features_of(part))
    if "arrays" in parts:
        found.add(f"{len(parts['arrays'])} arrays")
    grids = [part for part in step.parts() if isinstance(part, Grid)]
    orders = [keys for grid in grids for keys in (grid.rows, grid.columns)]
    if any(x != y and set(x) == set(y) for x, y in combinations(orders, 2)):
        found.add("one key set in two orders")
    return found


def _features_of(part: Any) -> Iterator[str]:
    match part:
        case Grid():
            yield from (f"rows {feature}" for feature in _features_of(Keys(part.rows)))
            yield from (f"columns {feature}" for feature in _features_of(Keys(part.columns)))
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


def candidates(operator: str, semiring: str, kind: Kind) -> Iterator[Candidate]:
    dice = Dice(random.Random(f"{operator} {semiring} {kind.code} {kind.keys}").randrange)
    for _ in range(CANDIDATES * max(kind.quota, 4)):
        with suppress(Unsuitable):
            drawer = Drawer(dice, semiring, Scope(key_kinds=kind.keys), wide=kind.fault is None)
            case = Case((draw_step(drawer, operator, kind.fault),))
            expected = expect(case)
            if expected.error != kind.code:
                raise AssertionError(f"Expected {kind.code}, got {expected.error} from {case}")
            yield case, expected


def kinds(operator: str, semiring: str) -> Iterator[Kind]:
    """The quotas to fill. Some have only string or integer keys, to test partial backends too."""
    factor = 3 if semiring == "NATURAL" else 1
    quota = QUOTAS[operator] * factor
    yield Kind(None, None, ("string",), quota // 3)
    yield Kind(None, None, ("integer",), quota // 6)
    yield Kind(None, None, KEY_KINDS, quota - quota // 3 - quota // 6)
    for code, fault in FAULTS[operator]:
        quota = 5 if code in ("invalid_value", "not_comparable") else 1
        yield Kind(code, fault, ("string", "integer"), quota)
        if semiring == "NATURAL":
            yield Kind(code, fault, KEY_KINDS, 5)


def choose(
    pool: list[Candidate], wanted: int, semiring: str, covered: set[int]
) -> Iterator[Candidate]:
    """Greedily picks the candidates that cover the most new features for their size.

    `covered` holds a hash of each combination of features that is covered, and is updated.
    """
    left = {}
    for case, expected in pool:
        found = sorted(features(case, expected))
        marks = [*combinations(found, 2), *product(found, [semiring], range(WEIGHT_IN_SEMIRING))]
        left[repr(case)] = (
            (case, expected),
            {hash((expected.error, mark)) for mark in marks} - covered,
        )
    for _ in range(min(wanted, len(left))):
        candidate, new = left.pop(max(left, key=lambda text: len(left[text][1]) / len(text) ** 0.5))
        covered |= new
        for _, fresh in left.values():
            fresh -= new
        yield candidate


def top_up(operator: str) -> None:
    """Adds the written cases that an operator's file lacks, and random ones up to its quotas."""
    path = FOLDER / f"{operator}.jsonl"
    lines = list(map(json.loads, path.read_text().splitlines())) if path.exists() else []
    ids = {line["id"] for line in lines}
    covered: set[int] = set()
    for semiring in SEMIRINGS:
        for case_id, step in written_cases(operator, semiring):
            if case_id not in ids:
                lines.append(freeze(case_id, Case((step,)), expect(Case((step,)))))
        prefix = id_prefix(operator, semiring)
        have = [thaw(line) for line in lines if f"{prefix}/" < line["id"] < f"{prefix}/{FIRST}"]
        seen = {repr(case) for case, _ in have}
        spare = Counter(expected.error for _, expected in have)
        numbers = count(len(have) + 1)
        for kind in kinds(operator, semiring):
            wanted = kind.quota - spare[kind.code]
            spare[kind.code] = max(0, -wanted)
            if wanted <= 0:
                continue
            pool = [c for c in candidates(operator, semiring, kind) if repr(c[0]) not in seen]
            for case, expected in choose(pool, wanted, semiring, covered):
                seen.add(repr(case))
                lines.append(freeze(f"{prefix}/{next(numbers):03}", case, expected))
    path.write_text("".join(f"{compact(line)}\n" for line in lines))


if __name__ == "__main__":
    for name in sys.argv[1:] or OPERATORS:
        top_up(name)
