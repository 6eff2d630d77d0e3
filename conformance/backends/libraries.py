"""Runs the suite on each adapter, and writes docs/libraries.md and known_failures.txt.

It stops if the suite finds a fault that findings.py does not explain, or misses one that it lists.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from importlib.metadata import version
from pathlib import Path
from textwrap import dedent, fill
from typing import Any, NamedTuple

from findings import FINDINGS, Finding

FOLDER = Path(__file__).parent
PAGE = FOLDER.parents[1] / "docs/libraries.md"
KNOWN_FAILURES = FOLDER / "known_failures.txt"
DECLINED = "the backend declined: "


class TestedLibrary(NamedTuple):
    """A library's packages and adapter file. `others` names the adapters besides `backend`."""

    packages: tuple[str, ...]
    file: str
    others: tuple[str, ...] = ()


LIBRARIES = {
    "SciPy": TestedLibrary(("scipy",), "on_scipy.py", ("csc", "coo", "bsr", "dia", "dok", "lil")),
    "pandas": TestedLibrary(("pandas",), "on_pandas.py"),
    "xarray": TestedLibrary(("xarray",), "on_xarray.py"),
    "GraphBLAS": TestedLibrary(("python-graphblas", "suitesparse-graphblas"), "on_graphblas.py"),
    "DuckDB": TestedLibrary(("duckdb",), "on_duckdb.py"),
}

INTRODUCTION = """\
# What the libraries get wrong

The [conformance suite](backends.md) ran on five libraries, each through [an adapter](adapters.md),
with its default options. For SciPy that was on CSR; its six other formats had the quick profile.
`uv run python conformance/backends/libraries.py` writes this page, and the
[known failures](../conformance/backends/known_failures.txt) with it.

Every fault that the suite reported is below. None has been sent to the library's makers. What a
library does by design is outside its adapter's claims, and is not listed: 64-bit integers wrap in
all but DuckDB, and a sum of Booleans counts them in SciPy, pandas and xarray.

| Library | Version | Operators | Cases passed | Cases failed | Faults |
|---|---|---|---|---|---|"""


def versions(library: TestedLibrary) -> str:
    return ", ".join(f"{package} {version(package)}" for package in library.packages)


def run_suite(backends: Sequence[str], profile: str) -> Any:
    command = [str(Path(sys.executable).with_name("taa-conformance")), "run", *backends, "--json"]
    command += ["--profile", profile, "--write-known-failures", str(KNOWN_FAILURES)]
    done = subprocess.run(command, cwd=FOLDER, stdout=subprocess.PIPE, check=False)
    if done.returncode not in (0, 1):
        sys.exit(done.returncode)
    return json.loads(done.stdout)


def run_library(library: TestedLibrary) -> Any:
    run = run_suite([library.file], "default")
    if library.others:
        more = run_suite([f"{library.file}:{name}" for name in library.others], "quick")
        for field in ("passed", "failed", "crashed", "faults", "backends"):
            run[field] += more[field]
    return run


def output_of(script: str) -> str:
    """What the script prints in an empty folder, or else the last line of its traceback."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-I", "-X", "utf8", "-c", script]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    return done.stderr.splitlines()[-1] if done.returncode else done.stdout.strip()


def explained(faults: Sequence[Any]) -> dict[Finding, int]:
    """The findings behind these faults, each with its number of cases."""
    counts = dict.fromkeys(FINDINGS, 0)
    for fault in faults:
        for finding in FINDINGS:
            is_its_backend = fnmatchcase(fault["backend"], finding.backend)
            if is_its_backend and fnmatchcase(fault["title"], finding.fault):
                counts[finding] += fault["count"]
                break
        else:
            sys.exit(f"No finding explains: {fault['title']}.\n{fault['replay']}")
    return {finding: count for finding, count in counts.items() if count}


def table_row(name: str, run: Any) -> str:
    library = LIBRARIES[name]
    operators = sum(map(bool, run["backends"][0]["kit"].values()))
    numbers = (
        operators,
        run["passed"],
        run["failed"] + run["crashed"],
        len(explained(run["faults"])),
    )
    cells = [f"[{name}](../conformance/backends/{library.file})", versions(library)]
    return f"| {' | '.join([*cells, *(f'{number:,}' for number in numbers)])} |"


def section(name: str, run: Any) -> Iterator[str]:
    counts = explained(run["faults"])
    reasons = {reason for backend in run["backends"] for reason in backend["skipped"]}
    declined = sorted(text.removeprefix(DECLINED) for text in reasons if text.startswith(DECLINED))
    yield f"## {name}"
    if not counts:
        yield "The suite found no fault."
    if declined:
        yield fill(f"The adapter skips some inputs. Its reasons: {'; '.join(declined)}.", 120)
    for finding in (finding for finding in FINDINGS if finding.library == name):
        script = dedent(finding.script).strip()
        output = output_of(script)
        if finding not in counts or not output.startswith(finding.wrong):
            sys.exit(f"This is no longer found: {finding.heading}.")
        yield f"### {finding.heading}"
        yield f"<!-- not run: a test runs it with the version above -->\n```python\n{script}\n```"
        yield f"```text\n{output}\n```"
        cases = f"{counts[finding]} case{'s' * (counts[finding] > 1)}"
        text = f"It should print `{finding.right}`. {finding.basis} This explains {cases}."
        yield fill(text, 120, break_on_hyphens=False)


def page(runs: dict[str, Any]) -> str:
    table = "\n".join([INTRODUCTION, *(table_row(name, run) for name, run in runs.items())])
    sections = (part for name, run in runs.items() for part in section(name, run))
    return "\n\n".join([table, *sections]) + "\n"


if __name__ == "__main__":
    KNOWN_FAILURES.unlink()  # A run would keep the entries of cases that no longer exist.
    PAGE.write_text(page({name: run_library(each) for name, each in LIBRARIES.items()}), "utf-8")
