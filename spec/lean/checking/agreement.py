"""The model, run as a backend of the conformance suite, must agree with the running reference."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import taa_reference
from checking.lake import program
from checking.problem import Problem
from checking.unicode import unicode_tables
from taa_conformance import OPERATORS, assert_conforms

SEMIRINGS = ("BOOLEAN", "NATURAL", "INTEGER", "RATIONAL", "REAL", "WORDS", "DIVISORS")
# The suite's other sources test the size and speed of sparse code, which the model is not.
SOURCES = ("frozen", "live", "program", "law", "example")


def disagreements() -> Iterator[Problem]:
    # A frozen case holds its own answer, so the reference as it runs is held to those too.
    yield from _failures("The reference and the frozen cases", taa_reference, ("frozen",))
    backend = program("backend")
    if backend is None:
        yield Problem("The model cannot be compared with the reference, since it is not built.")
        return
    with TemporaryDirectory() as folder:
        tables = Path(folder, "unicode.json")
        tables.write_text(json.dumps(unicode_tables(), ensure_ascii=False), encoding="utf-8")
        command = [backend, str(tables)]
        if missing := _undeclared(command):
            yield Problem(f"The model's backend does not declare {', '.join(missing)}.")
        yield from _failures("The model and the reference", command, SOURCES)


def _undeclared(command: list[str]) -> list[str]:
    """The suite would pass over what a backend does not declare."""
    reply = subprocess.run(command, input=b'{"protocol": 1}\n', capture_output=True, check=True)
    greeting = json.loads(reply.stdout)
    return sorted({*OPERATORS, *SEMIRINGS} - {*greeting["operators"], *greeting["semirings"]})


def _failures(subjects: str, backend: Any, sources: tuple[str, ...]) -> Iterator[Problem]:
    try:
        assert_conforms(backend, semirings=SEMIRINGS, sources=sources, fail_fast=True)
    except Exception as error:  # A changed reference can break the drawing of cases in any way.
        yield Problem(f"{subjects} disagree:\n{error}")
