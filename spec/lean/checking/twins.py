"""Each Lean claim is evaluated on drawn arguments, and compared with its twin in the catalogue.

So neither the generator nor a hand-written side is taken on trust. Every draw must also meet the
claim's hypotheses, which shows that they are not vacuous, and ask no more than the catalogue does.
"""

import json
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, islice
from random import Random
from typing import Any

import taa_reference
from checking.lake import program
from checking.problem import Problem
from checking.statements import Statement
from taa_conformance._cases.scalars import Json, decode, encode
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.values import SMALL
from taa_reference import AlgebraError, Array
from taa_reference.laws import Law
from taa_reference.laws._draw import Draw, Source
from taa_reference.laws._functions import Function
from taa_reference.laws._phrases import Shifts
from taa_reference.laws._sources import WORDS

DRAWS = 48
WIDER_DRAWS = 10
LONGEST_CHAIN = 5
SEMIRINGS = ("NATURAL", "WORDS", "INTEGER", "DIVISORS")


@dataclass(frozen=True)
class Trial:
    """A request to the evaluator, and what the catalogue gave: both sides, or an error code."""

    request: Json
    expected: tuple[Array[Any], Array[Any]] | str


def unlike_their_twins(statements: list[Statement]) -> Iterator[Problem]:
    evaluator = program("claims")
    if evaluator is None:
        ids = tuple(each.law.id for each in statements)
        yield Problem("The claims cannot be evaluated, since their program is not built.", ids)
        return
    pipe = subprocess.PIPE
    with subprocess.Popen([evaluator], stdin=pipe, stdout=pipe, encoding="utf-8") as process:
        for statement in statements:
            if fault := next(_faults(statement, process), None):
                yield Problem(f"{statement.law.id}: {fault}", (statement.law.id,))


def _faults(statement: Statement, process: "subprocess.Popen[str]") -> Iterator[str]:
    assert process.stdin is not None
    assert process.stdout is not None
    has_seen_cells = False
    for number, (semiring, values) in enumerate(islice(cycle(_settings(statement.law)), DRAWS)):
        try:
            trial = _trial(statement, semiring, values, number)
        except Exception as error:  # A changed reference can fail in any way.
            yield f"the catalogue raises {error!r}."
            return
        request = json.dumps(trial.request)
        print(request, file=process.stdin, flush=True)
        reply = json.loads(process.stdout.readline())
        if "error" in reply:
            yield f"its claim cannot be evaluated ({reply['error']}) on {request}"
        elif not reply["given"]:
            yield f"its hypotheses are vacuous or too strong, for they exclude {request}"
        elif not _agrees(trial.expected, reply["left"], reply["right"]):
            yield f"its sides in Lean differ from the catalogue's on {request}"
        has_seen_cells |= not isinstance(trial.expected, str) and bool(trial.expected[0].cells)
    if not has_seen_cells:
        yield "no draw gave its left side a cell."


def _settings(law: Law) -> list[tuple[Any, list[Any]]]:
    if law.setting:
        semiring, values = law.setting(taa_reference)
        return [(semiring, list(values))]
    names = SEMIRINGS if law.true else ["NATURAL"]
    settings = [(REFERENCE[name], [*SMALL[name], *[REFERENCE[name].zero] * 2]) for name in names]
    return [setting for setting in settings if law.holds_in(*setting)]


def _trial(statement: Statement, semiring: Any, values: list[Any], number: int) -> Trial:
    law = statement.law
    random = Random(f"{law.id} {number}")

    def choose_early(options: Sequence[Any]) -> Any:
        """Early options keep a key in a subset, and make different key sets share their keys."""
        return options[min(random.randrange(len(options)) for _ in range(3))]

    draw = Draw(
        ops=taa_reference,
        semiring=semiring,
        choose=choose_early if number % 3 == 1 else random.choice,
        value=lambda: random.choice(values),
        assumed=law.needs,
        bound=law.bound,
        least=0 if number % 3 == 0 else 1,
        varied=True,
    )
    arguments = draw.arguments(_wider_sources(law, number) if number < WIDER_DRAWS else law.sources)
    functions = {name: f for name, f in arguments.items() if isinstance(f, Function)}
    tables = {name: {semiring.zero: f(semiring.zero)} for name, f in functions.items()}
    arguments |= {name: _noting_calls(f, tables[name]) for name, f in functions.items()}
    expected: tuple[Array[Any], Array[Any]] | str
    try:
        expected = law.sides(taa_reference, **arguments)
    except AlgebraError as error:
        expected = error.code
    drawn = draw.named | tables
    request = {
        "law": law.id,
        "semiring": semiring.name,
        "target": next((f.target for f in functions.values() if f.target), semiring).name,
        "arguments": [
            _encoded(draw.keys(name) if lean_type == "KeySet" else drawn[name], lean_type)
            for name, lean_type in statement.types.items()
        ],
    }
    return Trial(request, expected)


def _wider_sources(law: Law, number: int) -> dict[str, Source]:
    """The catalogue keeps to short chains and texts, since its prover tries them all."""

    def tree(draw: Draw, leaves: int) -> Shifts:
        if leaves == 1:
            return int(draw.choose(range(4)))
        left = draw.choose(range(1, leaves))
        return tree(draw, left), tree(draw, leaves - left)

    def text(draw: Draw) -> str:
        return " ".join(draw.choose(WORDS) for _ in range(LONGEST_CHAIN + draw.choose([0, 1])))

    wider: dict[str, Source] = {
        "length": lambda draw: number % LONGEST_CHAIN + 1,
        "tree": lambda draw: tree(draw, number % 4 + 1),
        "corpus": lambda draw: {d: text(draw) for d in draw.keys("D")},
        "P": lambda draw: range(1, LONGEST_CHAIN + 1),
    }
    return {name: wider.get(name, source) for name, source in law.sources.items()}


def _noting_calls(function: Function, table: dict[Any, Any]) -> Function:
    return replace(function, call=lambda x: table.setdefault(x, function(x)))


def _encoded(thing: Any, lean_type: str) -> Json:
    match thing:
        case Array(rows=rows, columns=columns):
            values = tuple(tuple(thing[i, j] for j in columns) for i in rows)
            parts = {"rows": tuple(rows), "columns": tuple(columns), "values": values}
            return {"semiring": thing.semiring.name} | {k: encode(v) for k, v in parts.items()}
        case dict() if lean_type == "Key → List String":
            return [[encode(document), text.split()] for document, text in thing.items()]
        case dict():
            return encode(tuple(thing.items()))
        case [Array(), *_]:
            return [_encoded(each, "TextArray") for each in thing]
        case list() | range():
            return encode(tuple(thing))
    return encode(thing)


def _agrees(expected: tuple[Array[Any], Array[Any]] | str, *sides: Json) -> bool:
    if isinstance(expected, str):
        return any(side.get("error") == expected for side in sides)
    return all(
        _is_array(side.get("array"), each) for side, each in zip(sides, expected, strict=True)
    )


def _is_array(found: Json, expected: Array[Any]) -> bool:
    if found is None or found["semiring"] != expected.semiring.name:
        return False
    rows, columns, values = (decode(found[part]) for part in ("rows", "columns", "values"))
    cells = {(i, j): values[m][n] for m, i in enumerate(rows) for n, j in enumerate(columns)}
    keys = set(expected.rows), set(expected.columns)
    return (set(rows), set(columns)) == keys and cells == expected.cells
