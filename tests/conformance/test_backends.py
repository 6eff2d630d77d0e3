"""The adapters pass, but for what their libraries truly get wrong."""

import re
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import pytest

import taa_conformance as tc

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "conformance/backends"
PAGE = (ROOT / "docs/libraries.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"(?ms)^## (\w+)\n(.*?)(?=^## |\Z)", PAGE))


def require_the_version_on_the_page(library):
    [versions] = re.findall(rf"(?m)^\| \[{library}\]\S+ \| (.*?) \|", PAGE)
    for package, listed in map(str.split, versions.split(", ")):
        try:
            if version(package) != listed:
                pytest.skip(f"the page is about {package} {listed}")
        except PackageNotFoundError:
            pytest.skip(f"{package} has no build for this Python")


@pytest.fixture
def libraries(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER)
    return import_module("libraries")


@pytest.mark.parametrize(
    ("library", "backend", "least_passed", "least_known"),
    [
        ("SciPy", "on_scipy", 1000, 1),
        ("SciPy", "on_scipy.py:dia", 500, 10),
        ("pandas", "on_pandas", 700, 1),
        ("xarray", "on_xarray", 600, 0),
        ("GraphBLAS", "on_graphblas.py", 2000, 0),
        ("DuckDB", "on_duckdb.py", 2000, 10),
    ],
)
def test_a_library_fails_only_where_it_is_known_to(
    library, backend, least_passed, least_known, monkeypatch
):
    require_the_version_on_the_page(library)
    monkeypatch.syspath_prepend(FOLDER)
    # A path starts a worker. A module runs here, which saves importing its library once more.
    backend = FOLDER / backend if ".py" in backend else import_module(backend)
    known = FOLDER / "known_failures.txt"
    # These two have the most operators and semirings, so whole programs and laws run on them.
    drawn = ["program", "law", "example"] if library in ("GraphBLAS", "DuckDB") else []
    counts = tc.assert_conforms(
        backend, sources=["frozen", *drawn], profile="quick", known_failures=known
    )
    assert counts["passed"] > least_passed
    assert least_known <= counts["known_failure"] < 100


@pytest.mark.parametrize("library", ["SciPy", "pandas", "GraphBLAS", "DuckDB"])
def test_each_fault_on_the_page_shows_without_this_project(library, libraries):
    require_the_version_on_the_page(library)
    shown = re.findall(r"(?s)```python\n(.*?)\n```\n\n```text\n(.*?)\n```", SECTIONS[library])
    findings = [finding for finding in libraries.FINDINGS if finding.library == library]
    assert findings
    for (script, output), finding in zip(shown, findings, strict=True):
        assert "taa" not in script
        # What follows an exception's name may differ from one system to the next.
        assert output.startswith(finding.wrong)
        assert libraries.output_of(script).startswith(finding.wrong)


def test_a_fault_without_a_finding_stops_the_page(libraries):
    fault = {"backend": "on_xarray", "title": "add gives a wrong result", "replay": "", "count": 1}
    with pytest.raises(SystemExit, match="No finding explains: add gives"):
        libraries.explained([fault])


def test_no_adapter_leans_on_our_operators():
    for path in FOLDER.glob("on_*.py"):
        imported = re.findall(r"(?:import|from) (taa\w*)", path.read_text(encoding="utf-8"))
        assert imported == ["taa_conformance"], path
