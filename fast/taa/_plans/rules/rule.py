"""What a rewrite is."""

from collections.abc import Callable
from dataclasses import dataclass

from taa._plans.facts import Facts
from taa._plans.nodes import Node

Rewrite = Callable[[Node, Facts], Node | None]


@dataclass(frozen=True)
class Rule:
    """`rewrite` gives a node with the same result, key order and metadata, or None.

    `laws` are ids in spec/laws.md. `at_run_time` says what is left to decide until then.
    """

    name: str
    laws: tuple[str, ...]
    rewrite: Rewrite
    at_run_time: str = ""


def rule(*laws: str, at_run_time: str = "") -> Callable[[Rewrite], Rule]:
    return lambda rewrite: Rule(rewrite.__name__.replace("_", "-"), laws, rewrite, at_run_time)
