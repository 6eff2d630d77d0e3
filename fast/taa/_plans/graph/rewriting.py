"""What a rewrite is, and how rewrites are applied to a graph."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from taa._plans.graph.facts import Facts
from taa._plans.graph.nodes import Node, in_order, rebuilt

Rewrite = Callable[[Node, Facts], Node | None]

# An Extract goes down one step a sweep. Stopping early leaves a plan that is right, if slower.
MOST_SWEEPS = 64


class Phase(Enum):
    """In the order in which they run. Within one, the rule that is defined first is tried first."""

    CHAINS = auto()  # Before an Extract can move into a chain and hide what it means.
    INTERSECTIONS = auto()
    EXTRACTS = auto()
    DOCUMENTS = auto()
    FUSIONS = auto()
    CONDITIONS = auto()
    COLUMNS = auto()


_REPEATED = Phase.EXTRACTS, Phase.CONDITIONS


@dataclass(frozen=True)
class Rule:
    """`rewrite` gives a node with the same result, key order and metadata, or None.

    `laws` are ids in spec/laws.md. `lemmas` are the further laws that lead from those to every form
    that `rewrite` accepts. `only_if` states the side conditions that it checks, and `at_run_time`
    says what is left to decide until then.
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
    """From the result down, so that the largest match wins and what it replaces is not visited."""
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
