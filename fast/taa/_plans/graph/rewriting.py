"""What a rewrite is, and how rewrites are applied to a graph."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from taa._plans.graph.facts import Facts
from taa._plans.graph.nodes import Node, in_order, rebuilt

Rewrite = Callable[[Node, Facts], Node | None]

# Each sweep pushes an Extract down by one step. Stopping early leaves a correct but slower plan.
MOST_SWEEPS = 64


class Phase(Enum):
    """The phases in the order in which they run.

    Within one, rules are tried as they are defined.
    """

    # First, since an Extract that was pushed into a chain of Unions would hide its pattern.
    CHAINS = auto()
    INTERSECTIONS = auto()
    EXTRACTS = auto()
    DOCUMENTS = auto()
    FUSIONS = auto()
    CONDITIONS = auto()
    COLUMNS = auto()


_REPEATED = Phase.EXTRACTS, Phase.CONDITIONS


@dataclass(frozen=True)
class Rule:
    """A rewrite, and the laws that justify it.

    `rewrite` gives a node with the same result, key order and metadata, or None if it does not
    apply. `laws` are ids in spec/laws.md. `lemmas` are the further laws that lead from those to
    every form that `rewrite` accepts. `only_if` states the side conditions that it checks, and
    `at_run_time` says what is left to decide until the plan runs.
    """

    name: str
    phase: Phase
    laws: tuple[str, ...]
    rewrite: Rewrite
    only_if: str
    at_run_time: str
    lemmas: tuple[str, ...] = ()


RULES: list[Rule] = []


def rule(
    phase: Phase, *laws: str, lemmas: tuple[str, ...] = (), only_if: str = "", at_run_time: str = ""
) -> Callable[[Rewrite], Rewrite]:
    def register(rewrite: Rewrite) -> Rewrite:
        name = rewrite.__name__.replace("_", "-")
        RULES.append(Rule(name, phase, laws, rewrite, only_if, at_run_time, lemmas))
        return rewrite

    return register


def rewritten(root: Node) -> tuple[Node, list[Rule]]:
    """The graph after every phase, and the rule of each rewrite in order.

    Equal calls must be one node already, as `rebuilt` leaves them.
    """
    facts, fired = Facts(root), []
    for phase in Phase:
        rules = [rule for rule in RULES if rule.phase is phase]
        for _ in range(MOST_SWEEPS if phase in _REPEATED else 1):
            replacements, used = _sweep(facts, rules)
            if not used:
                break
            fired += used
            facts = Facts(rebuilt(facts.root, replacements))
    return facts.root, fired


def _sweep(facts: Facts, rules: list[Rule]) -> tuple[dict[Node, Node], list[Rule]]:
    """Try the rules once on each node, and give the replacements and the rules that fired.

    The walk starts at the result, so the largest match wins. Nodes that a replacement no longer
    needs are skipped.
    """
    replacements, fired, needed = {}, [], {facts.root}
    old = set(facts.order)
    for node in reversed(facts.order):
        if node not in needed:
            continue
        parts = [node]
        for rule in rules:
            if new := rule.rewrite(node, facts):
                replacements[node] = new
                fired.append(rule)
                needed.add(new)
                parts = in_order([new], stop_at=old)
                break
        needed.update(each for part in parts for each in part.inputs)
    return replacements, fired
