"""Mutation testing of the reference's operators and semirings, with mutmut.

Run `uv run --group mutation python tests/reference/mutate.py`. It fails unless the mutants that
survive are exactly those that equivalent_mutants.toml explains.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
PACKAGE = HERE.parents[1] / "reference/taa_reference"
MODULES = (
    "arguments array axioms basic built_in carriers keyed keys semiring shaping term_index "
    "tokens valued"
)
TESTS = ["test_operators.py", "test_errors.py", "test_semirings.py", "test_gaps.py"]
DISPLAY = re.compile("grid_of|_repr_html_")
CONFIGURATION = f"""
[tool.mutmut]
source_paths = ["taa_reference"]
only_mutate = {[f"taa_reference/_{module}.py" for module in MODULES.split()]}
timeout_constant = 10.0
pytest_add_cli_args_test_selection = ["tests", "-k", "not demo_corpus"]
"""


def mutmut(folder, *arguments):
    command = [sys.executable, "-m", "mutmut", *arguments]
    result = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    if result.returncode:
        sys.exit(result.stdout[-5000:] + result.stderr[-5000:])
    return result.stdout


def copy(source, target):
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy2(source, target)


def change(folder, mutant):
    """A mutant as its function and new text, which outlast mutmut's numbering."""
    function = mutant.removeprefix("taa_reference.").split("__mutmut_")[0].replace(".x_", ".")
    lines = mutmut(folder, "show", mutant).splitlines()[3:]
    added, removed = ([line[1:].strip() for line in lines if line[:1] == sign] for sign in "+-")
    return f"{function}: " + (" ".join(added) or "without " + " ".join(removed))


def outcomes(folder):
    lines = mutmut(folder, "results", "--all", "true").splitlines()
    return dict(line.strip().split(": ") for line in lines if not DISPLAY.search(line))


def main(folder):
    # mutmut wants the package at the top of its project.
    for source in PACKAGE.rglob("*.py"):
        copy(source, folder / source.relative_to(PACKAGE.parent))
    for test in TESTS:
        copy(HERE / test, folder / "tests" / test)
    (folder / "pyproject.toml").write_text(CONFIGURATION, encoding="utf-8")
    mutmut(folder, "run", "--max-children", "1")
    results = outcomes(folder)
    alive = [change(folder, mutant) for mutant in results if results[mutant] != "killed"]
    explained = tomllib.loads((HERE / "equivalent_mutants.toml").read_text(encoding="utf-8"))
    print(f"{len(results)} mutants, {len(results) - len(alive)} killed, {len(alive)} alive.")
    for mutant in alive:
        print(f"{mutant}\n    {explained.get(mutant, 'NOT EXPLAINED')}")
    for mutant in explained.keys() - alive:
        print(f"{mutant}\n    EXPLAINED, BUT NOT ALIVE")
    return 0 if results and set(alive) == set(explained) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(temporary)))
