"""Runs the rules and the lowering. Importing a file of rewrites is what registers them."""

from taa._plans.graph.nodes import Node
from taa._plans.graph.rewriting import RULES as RULES
from taa._plans.graph.rewriting import Rule, rewritten
from taa._plans.lowering import fusions, text  # noqa: F401
from taa._plans.lowering.weightings import with_shortcuts
from taa._plans.rules import documents, extracts, renames, scans  # noqa: F401


def optimized(root: Node) -> tuple[Node, list[Rule]]:
    """The plan to run, and the rule of each rewrite in order."""
    return rewritten(with_shortcuts(root))
