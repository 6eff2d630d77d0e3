"""The example backends pass, but for what their engines truly get wrong."""

import re
import sys
from pathlib import Path

import pytest

import taa_conformance as tc

FOLDER = Path(__file__).parents[2] / "conformance/backends"


@pytest.mark.parametrize("name", ["on_graphblas", "on_duckdb"])
def test_the_engine_conforms(name):
    if name == "on_graphblas" and sys.version_info >= (3, 14):
        pytest.skip("python-graphblas has no build for this Python")
    known = FOLDER / "known_failures.txt"
    sources = ["frozen", "program", "law", "example"]
    counts = tc.assert_conforms(
        FOLDER / f"{name}.py", sources=sources, profile="quick", known_failures=known
    )
    assert counts["passed"] > 3000
    assert 0 < counts["known_failure"] < 150


def test_no_backend_but_our_own_optimiser_leans_on_our_operators():
    for path in set(FOLDER.rglob("*.py")) - {FOLDER / "optimised_plans.py"}:
        assert not re.search(r"(import|from) taa", path.read_text(encoding="utf-8")), path
