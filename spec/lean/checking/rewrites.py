"""Every rewrite of the optimiser must cite laws, and only proved ones."""

from collections.abc import Collection, Iterator

from checking.problem import Problem
from taa._plans.optimizer import RULES


def unjustified_rewrites(proved: Collection[str]) -> Iterator[Problem]:
    for rule in RULES:
        if not rule.laws:
            yield Problem(f"The rewrite {rule.name} cites no law.")
        elif unproved := [law for law in (*rule.laws, *rule.lemmas) if law not in proved]:
            yield Problem(f"The rewrite {rule.name} cites {', '.join(unproved)}: not proved.")
