"""Conditions and column choices go into the scan, so that what is not needed is not read."""

from dataclasses import replace

from taa._plans import steps
from taa._plans.facts import Facts
from taa._plans.metadata import Metadata
from taa._plans.nodes import Node, call, is_call
from taa._plans.rules.rule import rule
from taa._plans.scanning import scan

_ONLY_PARQUET = "only Parquet can leave part of a file unread; other formats drop it when parsed"


@rule("row-extract-goes-through-batches", at_run_time=_ONLY_PARQUET)
def condition_into_scan(node: Node, facts: Facts) -> Node | None:
    if not is_call(node, steps.where) or not facts.is_sole_use(node["corpus"], scan):
        return None
    from taa._files.conditions import is_row_by_row

    if not is_row_by_row(node["condition"]) or Metadata(facts.root).of_any_document:
        return None
    files = node["corpus"]["files"]
    request = replace(files.request, conditions=(*files.request.conditions, node["condition"]))
    return call(scan, replace(files, request=request))


@rule("extract-reads-the-same-cells", at_run_time=_ONLY_PARQUET)
def columns_into_scan(node: Node, facts: Facts) -> Node | None:
    if not is_call(node, scan) or Metadata(facts.root).is_needed:
        return None
    from taa._files.conditions import columns_read

    later = [columns_read(each["condition"]) for each in facts.order if is_call(each, steps.where)]
    if None in later:
        return None
    files, columns = node["files"], frozenset[str]().union(*filter(None, later))
    return call(scan, replace(files, request=replace(files.request, columns=columns)))
