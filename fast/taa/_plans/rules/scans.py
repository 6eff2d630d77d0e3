"""Conditions and column choices go into the scan, so that what is not needed is not read."""

from dataclasses import replace

from taa._plans.graph.facts import Facts
from taa._plans.graph.leaves import scan
from taa._plans.graph.nodes import Node, call, is_call
from taa._plans.graph.rewriting import Phase, rule
from taa._text import selecting

_ONLY_PARQUET = "only Parquet can leave part of a file unread; other formats drop it when parsed"


@rule(
    Phase.CONDITIONS,
    "row-extract-goes-through-batches",
    only_if="the condition looks at one row at a time, and no other step needs the documents that "
    "it leaves out",
    at_run_time=_ONLY_PARQUET,
)
def condition_into_scan(node: Node, facts: Facts) -> Node | None:
    if not is_call(node, selecting.where) or not facts.is_sole_use(node["corpus"], scan):
        return None
    from taa._files.conditions import is_row_by_row

    if not is_row_by_row(node["condition"]) or facts.adds_documents:
        return None
    files = node["corpus"]["files"]
    request = replace(files.request, conditions=(*files.request.conditions, node["condition"]))
    return call(scan, replace(files, request=request))


@rule(
    Phase.COLUMNS,
    "extract-reads-the-same-cells",
    only_if="the result shows no metadata, and no step but a where reads any",
    at_run_time=_ONLY_PARQUET,
)
def columns_into_scan(node: Node, facts: Facts) -> Node | None:
    if not is_call(node, scan) or facts.needs_metadata:
        return None
    from taa._files.conditions import columns_read

    later = [
        columns_read(each["condition"]) for each in facts.order if is_call(each, selecting.where)
    ]
    if None in later:
        return None
    files, columns = node["files"], frozenset[str]().union(*filter(None, later))
    return call(scan, replace(files, request=replace(files.request, columns=columns)))
