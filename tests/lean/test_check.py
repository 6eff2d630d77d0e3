"""spec/lean/check.py fails on each kind of fault. These need Lean, and run only when named.

Each test spoils a copy of the Lean project or of the reference. The copy includes what has been
built, so run the check first.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from taa_reference.laws import LAWS

ROOT = Path(__file__).parents[2]
TRUE_LAWS = [law.id for law in LAWS.values() if law.true]


class Copy:
    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(ROOT / "spec/lean", folder / "lean")
        shutil.copytree(ROOT / "reference/taa_reference", folder / "taa_reference")

    def replace(self, path, old, new):
        text = (self.folder / path).read_text(encoding="utf-8")
        assert old in text
        (self.folder / path).write_text(text.replace(old, new, 1), encoding="utf-8")

    def run(self, *command):
        environment = os.environ | {"PYTHONPATH": str(self.folder)}
        return subprocess.run(
            command, cwd=self.folder / "lean", env=environment, capture_output=True, text=True
        )

    def check(self):
        finished = self.run(sys.executable, "check.py", "--json")
        report = json.loads(finished.stdout)
        assert sorted(report["proved"] + report["unproved"]) == sorted(TRUE_LAWS)
        return finished.returncode, report

    def problems(self, step):
        """What one step of the check reports, for faults that would make all proofs build again."""
        code = f"from check import *; print(json.dumps([each.message for each in {step}]))"
        finished = self.run(sys.executable, "-c", code)
        assert finished.returncode == 0, finished.stderr
        return json.loads(finished.stdout)

    def build(self, target):
        built = self.run("lake", "build", target)
        assert built.returncode == 0, built.stdout


@pytest.fixture
def copy(tmp_path):
    yield Copy(tmp_path)
    shutil.rmtree(tmp_path)


def test_a_sorry_an_axiom_and_a_weaker_theorem_each_leave_their_law_unproved(copy):
    theorems = "lean/Theorems/Cells.lean"
    copy.replace(theorems, "add_is_associative := by cellwise", "add_is_associative := by sorry")
    copy.replace(theorems, "\ntheorem", "\naxiom anything (p : Prop) : p\n\ntheorem")
    copy.replace(theorems, "nothing := by cellwise", "nothing := anything _")
    copy.replace(theorems, "Statement.hadamard_is_associative := by cellwise", "True := trivial")
    status, report = copy.check()
    assert status == 1
    assert report["unproved"] == [
        "add-is-associative",
        "adding-zeros-changes-nothing",
        "hadamard-is-associative",
    ]
    assert "declaration uses `sorry`" in report["problems"].pop(2)
    assert report["problems"] == [
        "Theorems/Cells.lean uses `axiom`.",
        "Theorems/Cells.lean uses `sorry`.",
        "add-is-associative has no complete proof of Statement.add_is_associative.",
        "adding-zeros-changes-nothing rests on the added axiom anything.",
        "hadamard-is-associative has no complete proof of Statement.hadamard_is_associative.",
    ]


def test_a_broken_proof_is_not_hidden_by_an_earlier_build(copy):
    copy.replace("lean/Theorems/NonLaws.lean", ":=\n  ⟨{1}", ":=\n  ⟨{7}")
    problems = copy.problems("unchecked_theorems(all_statements())")
    assert problems == ["Theorems/NonLaws.lean is not built."]


def test_a_chapter_cannot_define_an_easier_statement_of_its_own(copy):
    laws = [law.replace("-", "_") for law in TRUE_LAWS[:11]]
    own = [
        f"def Statement.{law} := True\ntheorem {law} : Statement.{law} := trivial" for law in laws
    ]
    (copy.folder / "lean/Theorems/Cells.lean").write_text("\n".join(["namespace Algebra", *own]))
    copy.build("Theorems.Cells")
    problems = copy.problems("unchecked_theorems(all_statements())")
    assert "add-is-associative has no complete proof of Statement.add_is_associative." in problems


def test_an_unfinished_proof_that_no_law_uses_is_found_however_it_is_spelled(copy):
    foundations = "lean/Theorems/Foundations.lean"
    copy.replace(foundations, "⟨3⟩ := by decide", "⟨3⟩ := by admit")
    [warning, gap] = copy.problems("[*build_everything(), *unchecked_foundations()]")
    assert "declaration uses `sorry`" in warning
    assert gap.startswith("The laws need `∃ (R : Type) (_ : OrderedSemiring R)")


def test_a_law_that_changes_in_the_catalogue_is_stale_whether_generated_or_hand_written(copy):
    laws = "taa_reference/laws"
    copy.replace(f"{laws}/_of_maps.py", "ops.apply(a, f), g)", "ops.apply(ops.add(a, a), f), g)")
    copy.replace(f"{laws}/_of_ranks.py", "p(x) and q(x)", "p(x) or q(x)")
    status, report = copy.check()
    assert status == 1
    assert report["unproved"] == [
        "applies-fuse",
        "filters-fuse",
        "fused-filters-keep-the-same-pairs",
    ]
    problems = "\n".join(report["problems"])
    assert "Statements/Generated/Maps.lean is stale." in problems
    assert "filters-fuse: its sides in Lean differ from the catalogue's" in problems
    assert "The rewrite fuse-applies cites applies-fuse: not proved." in problems


def test_a_statement_with_vacuous_hypotheses_is_refused(copy):
    hypothesis = '"(∀ i ∈ c.rows, ∀ j ∈ c.columns, 0 ≤ c i j)"'
    copy.replace("lean/checking/hypotheses.py", hypothesis, '"J ≠ c.rows ∧ 0 ≤ c .unit .unit"')
    copy.run(sys.executable, "generate.py")
    copy.build("claims")
    [problem] = copy.problems("unlike_their_twins(all_statements())")
    assert problem.startswith("matmul-is-monotone: its hypotheses are vacuous")


def test_a_swapped_product_in_the_reference_is_found(copy):
    copy.replace("taa_reference/_basic.py", "row[i], column[k]", "column[k], row[i]")
    status, report = copy.check()
    assert status == 1
    assert "The reference and the frozen cases disagree" in "\n".join(report["problems"])
    assert "matmul-is-associative" in report["unproved"]


def test_a_swapped_product_in_the_model_is_found(copy):
    factors = "a row.first column.first", "b row.second column.second"
    copy.replace("lean/Algebra/Kronecker.lean", " * ".join(factors), " * ".join(factors[::-1]))
    copy.build("backend")
    [problem] = copy.problems("disagreements()")
    assert problem.startswith("The model and the reference disagree")
    assert "/kronecker/words/" in problem


def test_a_law_that_branches_must_be_written_by_hand(copy):
    copy.replace("lean/Statements/Handwritten.lean", "def filters_fuse", "def another")
    status, report = copy.check()
    assert (status, report["proved"]) == (1, [])
    assert report["problems"][0].startswith("filters-fuse cannot be recorded: it branches on p x1.")


def test_without_lean_the_check_says_so():
    command = [sys.executable, ROOT / "spec/lean/check.py"]
    finished = subprocess.run(command, env={"PATH": ""}, capture_output=True, text=True)
    assert finished.returncode == 2
    assert "lean and lake must be on the path" in finished.stderr
