"""Check that every law is a theorem of the Lean model, and that the model is the reference."""

import argparse
import json
import shutil
import sys
from dataclasses import asdict, dataclass

from checking.agreement import disagreements
from checking.audit import forbidden_words, unchecked_foundations, unchecked_theorems
from checking.lake import build_everything
from checking.problem import Problem
from checking.rewrites import unjustified_rewrites
from checking.statements import all_statements, stale_statements
from checking.terms import NotRecordable
from checking.twins import unlike_their_twins
from taa_reference.laws import LAWS


@dataclass(frozen=True)
class Report:
    """`proved` and `unproved` divide the laws. `refuted` are the non-laws with a counterexample."""

    proved: list[str]
    unproved: list[str]
    refuted: list[str]
    problems: list[str]


def check() -> Report:
    try:
        statements = all_statements()
    except NotRecordable as error:
        return report([Problem(str(error), tuple(LAWS))])
    problems = [*stale_statements(statements), *forbidden_words(), *build_everything()]
    problems += unchecked_foundations()
    problems += unchecked_theorems(statements)
    problems += unlike_their_twins(statements)
    problems += disagreements()
    problems += unjustified_rewrites(report(problems).proved)
    return report(problems)


def report(problems: list[Problem]) -> Report:
    doubted = {law for problem in problems for law in problem.laws}
    return Report(
        proved=[law.id for law in LAWS.values() if law.true and law.id not in doubted],
        unproved=[law.id for law in LAWS.values() if law.true and law.id in doubted],
        refuted=[law.id for law in LAWS.values() if not law.true and law.id not in doubted],
        problems=[problem.message for problem in problems],
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    options = parser.parse_args()
    if not (shutil.which("lean") and shutil.which("lake")):
        parser.error("lean and lake must be on the path. spec/proofs.md says how to install them.")
    found = check()
    if options.json:
        print(json.dumps(asdict(found), indent=2))
    else:
        for message in found.problems:
            print(f"{message}\n")
        print(
            f"{len(found.proved)} laws proved, {len(found.unproved)} unproved; "
            f"{len(found.refuted)} non-laws refuted; problems: {len(found.problems)}"
        )
    return 1 if found.problems else 0


if __name__ == "__main__":
    sys.exit(main())
