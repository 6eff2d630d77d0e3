"""Applies the rules, phase by phase."""

from typing import NamedTuple

from taa._plans.facts import Facts
from taa._plans.nodes import Node, in_order, rebuilt
from taa._plans.rules import extracts, fusions, scans, text
from taa._plans.rules.rule import Rule

# An Extract goes down one step a sweep. Stopping early leaves a plan that is right, if slower.
MOST_SWEEPS = 64


class Phase(NamedTuple):
    rules: tuple[Rule, ...]
    repeats: bool = False


PHASES = (
    Phase((text.chain_to_name_matcher, text.chain_to_ngram_matrix, text.chain_to_ngram_totals)),
    Phase((extracts.intersect_before_filter,)),
    Phase(
        (
            extracts.fuse_extracts,
            extracts.extract_through_transpose,
            extracts.extract_through_apply,
            extracts.extract_through_elementwise,
            extracts.extract_through_expand,
            extracts.extract_into_product,
            extracts.extract_through_sum,
            extracts.extract_through_sort,
            extracts.extract_through_left_shift,
        ),
        repeats=True,
    ),
    Phase((text.select_before_tokenising, text.select_before_counting)),
    Phase(
        (
            fusions.fuse_applies,
            fusions.fuse_renames,
            fusions.sort_and_filter_to_top_k,
            fusions.sum_into_product,
            fusions.regroup_products,
        )
    ),
    Phase((scans.condition_into_scan,), repeats=True),
    Phase((scans.columns_into_scan,)),
)


def optimized(root: Node) -> tuple[Node, list[Rule]]:
    """The rewritten plan, and the rule of each rewrite in order."""
    root, fired = rebuilt(root, {}), []
    facts = Facts(root)
    for phase in PHASES:
        for _ in range(MOST_SWEEPS if phase.repeats else 1):
            replacements, rules = _sweep(facts, phase.rules)
            if not rules:
                break
            fired += rules
            facts = Facts(rebuilt(facts.root, replacements))
    return facts.root, fired


def _sweep(facts: Facts, rules: tuple[Rule, ...]) -> tuple[dict[Node, Node], list[Rule]]:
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
