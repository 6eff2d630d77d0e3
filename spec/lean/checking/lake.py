"""Building and running the Lean project."""

import subprocess
from pathlib import Path

from checking.problem import Problem

PROJECT = Path(__file__).resolve().parent.parent
MOST_LINES_SHOWN = 60


def lake(*arguments: str, text: str = "") -> subprocess.CompletedProcess[str]:
    command = ["lake", *arguments]
    return subprocess.run(command, cwd=PROJECT, input=text, capture_output=True, encoding="utf-8")


def build_everything() -> list[Problem]:
    # Lean only warns of an unfinished proof, however it is spelled.
    built = lake("build", "--quiet", "--wfail")
    if built.returncode == 0:
        return []
    lines = (built.stdout + built.stderr).splitlines()
    shown = [line for line in lines if not line.startswith("trace:")][:MOST_LINES_SHOWN]
    return [Problem("\n".join(["The Lean project has errors or warnings:", *shown]))]


def is_built(*targets: str) -> bool:
    """Whether these are built from their present sources. A failed build may leave older ones."""
    return lake("build", "--no-build", *targets).returncode == 0


def program(name: str) -> str | None:
    return str(PROJECT / ".lake/build/bin" / name) if is_built(name) else None
