"""The suite as assertions, for a backend's own tests."""

import shlex
from collections.abc import Iterable, Sequence
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from taa_conformance._backends.backend import Backend, UsageError, known_names
from taa_conformance._backends.json_lines import JsonLinesBackend
from taa_conformance._backends.module import ModuleBackend
from taa_conformance._backends.reading import read
from taa_conformance._backends.worker import WorkerBackend, in_this_process
from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import Grid, map_values
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._reports.text import comparison_text, report_text, verdict_text
from taa_conformance._runs.judge import compare
from taa_conformance._runs.known import read_known_failures
from taa_conformance._runs.plan import PROFILES, SOURCES, Selection, given_item
from taa_conformance._runs.runner import LEVELS, Options, Runner

DEFAULT_TIMEOUT = 30.0


def assert_conforms(
    backend: Any,
    *,
    operators: Iterable[str] = (),
    semirings: Iterable[str] = (),
    sources: Iterable[str] = (),
    ids: Iterable[str] = (),
    seed: int = 0,
    profile: Literal["quick", "default", "thorough"] = "default",
    known_failures: str | PathLike[str] | None = None,
    ordered: bool = False,
    fail_fast: bool = False,
    level: Literal["strict", "values"] = "strict",
) -> dict[str, int]:
    """Run the suite, and return the count of each outcome or raise `AssertionError`.

    `backend` is a module or an adapter, which is called in this process; or a module's name or
    path, which is run in a worker; or a list, the command of a program that speaks JSON lines.
    The options are those of `taa-conformance run`.
    """
    __tracebackhide__ = True
    known_names("profile", [profile], tuple(PROFILES))
    known_names("level", [level], LEVELS)
    selection = select(operators, semirings, sources, ids)
    opened, target = open_backend(backend, DEFAULT_TIMEOUT)
    with closing(opened):
        name = opened.declaration.name
        known = read_known_failures(Path(known_failures), name) if known_failures else []
        options = Options(target, selection, seed, profile, known, ordered, fail_fast, level=level)
        report = Runner(opened, options).run()
    if not report.ok:
        raise AssertionError(report_text(report))
    return report.counts


def assert_agrees(backend: Any, case: Case, *, ordered: bool = False) -> None:
    """Raise `AssertionError` unless a backend module gives the reference's answer to a case.

    The case comes from `calls`, `programs` or `examples`. With `ordered`, the order of keys and
    of `kept` must be the reference's too. A case that the backend does not support fails.
    """
    __tracebackhide__ = True
    opened = in_this_process(backend)
    options = Options([opened.declaration.name], ordered=ordered)
    verdict = Runner(opened, options).verdict(given_item(case))
    if verdict.outcome != "passed":
        raise AssertionError(verdict_text(verdict))


def assert_same(
    actual: Any, expected: Any, *, ordered: bool = False, tolerance: float = 0.0
) -> None:
    """Raise `AssertionError` unless two arrays, of any backends, are equal.

    `kept` is compared if `expected` has it, and the order of keys if `ordered`. `tolerance` is
    the relative error allowed in a cell of REAL.
    """
    __tracebackhide__ = True
    kept = getattr(expected, "kept", None) is not None
    wanted, found = (read(array, array.semiring.name, kept=kept) for array in (expected, actual))
    bounds = map_values(wanted, lambda x: abs(x) * tolerance) if wanted.semiring == "REAL" else None
    if difference := compare(wanted, found, bounds, ordered=ordered):
        raise AssertionError(comparison_text(difference, wanted, found))


def build(backend: Any, grid: Grid) -> Any:
    """A grid, such as `grids` draws, as an array of a backend module."""
    return ModuleBackend(backend).load(grid)


def open_backend(backend: Any, timeout: float) -> tuple[Backend, Sequence[str]]:
    """The backend, and the arguments that name it on the command line."""
    if isinstance(backend, str | PathLike):
        return WorkerBackend(str(backend), timeout), [str(backend)]
    if isinstance(backend, list | tuple):
        command = [str(word) for word in backend]
        return JsonLinesBackend(command, timeout), ["--exec", shlex.join(command)]
    opened = in_this_process(backend)
    return opened, [opened.declaration.name]


def select(
    operators: Iterable[str], semirings: Iterable[str], sources: Iterable[str], ids: Iterable[str]
) -> Selection:
    """The selection that these options describe. An unknown name is a `UsageError`."""
    if isinstance(ids, str):
        raise UsageError(f"Expected a list of ids, found {ids!r}.")
    return Selection(
        known_names("operator", operators, OPERATORS),
        known_names("semiring", semirings, SEMIRINGS),
        known_names("source", sources, SOURCES),
        tuple(ids),
    )
