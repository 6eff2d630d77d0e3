"""Conditions and column choices go into the scan, so that what is not needed is not read."""

from dataclasses import replace
from typing import Any

from taa._analyses import selection
from taa._files.source import Sieve
from taa._keys import KeySet
from taa._plans.graph.facts import Facts
from taa._plans.graph.leaves import given, scan
from taa._plans.graph.nodes import Node, call, is_call
from taa._plans.graph.rewriting import Phase, rule
from taa._text import selecting

_ONLY_PARQUET = "Parquet and databases leave the rest unread; other formats drop it when parsed"
_ONLY_DATABASES = "a database leaves the other documents unread; a file is read whole"

# The table is an array of documents by fields: the Merge of any number of batches.
_BATCHES = ("a-merge-of-any-number-of-batches-nests",)
# A source may give more rows or fields than are wanted, since a later Extract takes the same from
# them. So a condition on a whole row also sees the same fields, whatever it does with them.
_SUPERSETS = (*_BATCHES, "extracts-fuse")


@rule(
    Phase.CONDITIONS,
    "row-extract-goes-through-batches",
    lemmas=_SUPERSETS,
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
    earlier = node["corpus"]["files"].request.conditions
    return _scan_with(node["corpus"], conditions=(*earlier, node["condition"]))


@rule(
    Phase.CONDITIONS,
    "row-extract-goes-through-batches",
    lemmas=_SUPERSETS,
    only_if="the ids are known beforehand, and no other step needs the other documents",
    at_run_time=_ONLY_DATABASES,
)
def ids_into_scan(node: Node, facts: Facts) -> Node | None:
    selects_ids = is_call(node, selecting.documents_among, selecting.where_among)
    if not selects_ids or not facts.is_sole_use(node["corpus"], scan):
        return None
    files, keys = node["corpus"]["files"], node["keys"]
    ids = keys["value"] if is_call(keys, given) else keys
    if not isinstance(ids, KeySet) or files.request.ids is not None:
        return None
    if facts.adds_documents and facts.needs_metadata:
        return None
    return node.but(corpus=_scan_with(node["corpus"], ids=ids))


@rule(
    Phase.CONDITIONS,
    "row-extract-goes-through-batches",
    lemmas=(*_SUPERSETS, "a-selection-needs-only-its-columns"),
    only_if="the source is a database, only the first step of `find_topics` reads it, and the "
    "condition looks at one row at a time",
)
def selection_into_scan(node: Node, facts: Facts) -> Node | None:
    """Let a database select the documents for `find_topics`.

    The funnel, which counts the documents that each condition keeps, gets a scan of its own that
    reads no text. The main scan is then free to skip documents.
    """
    if is_call(node, selection._counts) and is_call(judged := node["judged"], selection._judged):
        corpus = judged["corpus"]
        if (sieve := _sieve(corpus, judged, facts)) is not None:
            counted = _scan_with(corpus, sieve=sieve, only_counts=True)
            return node.but(judged=judged.but(corpus=counted))
    for judged in facts.consumers[node]:
        if is_call(judged, selection._judged) and len(facts.consumers[judged]) == 1:
            sieve = _sieve(node, judged, facts)
            if sieve and is_call(facts.consumers[judged][0], selection._in_range):
                return _scan_with(node, sieve=sieve)
    return None


def _sieve(corpus: Node, judged: Node, facts: Facts) -> Sieve | None:
    """The date range and the condition as a `Sieve`, if the source can safely apply them."""
    if not is_call(corpus, scan) or not corpus["files"].source.selects_rows:
        return None
    from taa._files.conditions import is_row_by_row

    settings, users = judged["settings"], facts.consumers[corpus]
    if settings.matching is not None:  # The funnel's own scan would have no text to match.
        return None
    if corpus["files"].request.sieve or not (settings.has_range or settings.where is not None):
        return None
    if not all(each is judged or is_call(each, selecting.batches_of) for each in users):
        return None
    is_local = is_row_by_row(settings.where)
    return Sieve(settings.date, settings.start, settings.end, settings.where) if is_local else None


def _scan_with(node: Node, **changes: Any) -> Node:
    files = node["files"]
    return call(scan, replace(files, request=replace(files.request, **changes)))


@rule(
    Phase.COLUMNS,
    "a-selection-needs-only-its-columns",
    # The files of one table may have different fields.
    lemmas=(*_SUPERSETS, "column-reindex-goes-through-batches"),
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
    return _scan_with(node, columns=frozenset[str]().union(*filter(None, later)))
