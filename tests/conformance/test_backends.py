"""The adapters pass, but for what their libraries truly get wrong."""

from importlib.util import find_spec
from pathlib import Path

import pytest

import taa_conformance as tc

FOLDER = Path(__file__).parents[2] / "conformance/backends"


@pytest.mark.parametrize("name", ["graphblas", "duckdb"])
def test_the_engine_conforms(name):
    if find_spec(name) is None:
        pytest.skip(f"{name} has no build for this Python")
    known = FOLDER / "known_failures.txt"
    counts = tc.assert_conforms(FOLDER / f"on_{name}.py", sources=["frozen"], known_failures=known)
    assert counts["passed"] > 2000
