"""Runs a plan: opens its sources, and has an engine make each pass over them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import Any

from taa._base.notes import note, notes_to
from taa._files.remarks import Remarks
from taa._files.source import Snapshot
from taa._plans.engines.cluster import Cluster
from taa._plans.engines.jobs import BoundJob, Job, item
from taa._plans.engines.local import InProcess
from taa._plans.engines.schedule import Schedule
from taa._plans.graph.facts import Facts
from taa._plans.graph.leaves import Scan, given, scan
from taa._plans.graph.nodes import Node, call, evaluate, in_order, is_call, rebuilt
from taa._primitives.batches import Replay
from taa._text.corpus import Corpus

Engine = InProcess | Cluster


def run(root: Node, client: Any) -> Any:
    engine = InProcess() if client is None else Cluster(client)
    scans = [node for node in in_order([root]) if is_call(node, scan)]
    if not scans:
        return evaluate([root])[0]
    with ExitStack() as stack:
        snapshots = _opened([node["files"] for node in scans], engine, stack)
        small = {
            node: call(given, Corpus._of(documents))
            for node in scans
            if (documents := snapshots[node["files"]].whole(node["files"].request)) is not None
        }
        root = rebuilt(root, small)
        if len(small) == len(scans):
            return evaluate([root])[0]
        remarks = Remarks()  # Collected, so that a note is given once even if two passes make it.
        try:
            with notes_to(remarks.say):
                return evaluate([_in_passes(Facts(root), snapshots, engine)])[0]
        finally:
            for message in remarks.notes:
                note(message)


def _opened(scans: list[Scan], engine: Engine, stack: ExitStack) -> dict[Scan, Snapshot[Any]]:
    """A snapshot for each scan. Scans of the same source share one."""
    snapshots: dict[Scan, Snapshot[Any]] = {}
    for source in dict.fromkeys(each.source for each in scans):
        own = [each for each in scans if each.source is source]
        opening = source.open([each.request for each in own], engine.workers)
        snapshots |= dict.fromkeys(own, stack.enter_context(opening))
    return snapshots


def _in_passes(facts: Facts, snapshots: dict[Scan, Snapshot[Any]], engine: Engine) -> Node:
    """A graph in which each pass is one node, whose results are the inputs of later steps."""
    schedule = Schedule(facts)
    passes: defaultdict[tuple[int, Node], list[Node]] = defaultdict(list)
    for node in schedule.order:
        if node in schedule.outputs and not isinstance(schedule.outputs[node], Replay):
            passes[schedule.passes[node], schedule.placement.scans[node]].append(node)
    images: dict[Node, Node] = {}

    def bound_job(outputs: list[Node]) -> Node:
        job = Job(schedule, outputs, with_ids=facts.adds_documents and facts.needs_metadata)
        files = schedule.placement.scans[outputs[0]]["files"]
        values = tuple(map(image, job.take_needs()))
        return call(BoundJob, snapshots[files], files.request, job, values)

    def image(wanted: Node) -> Node:
        for node in in_order([wanted], stop_at=images.keys() | schedule.outputs):
            images[node] = node.over(image)
        if wanted not in images:  # A replay belongs to no pass, so it is made where it is used.
            images[wanted] = call(_replay, bound_job([wanted]))
        return images[wanted]

    for count, key in enumerate(sorted(passes, key=lambda key: key[0]), 1):
        title = f"Pass {count} of {len(passes)}" if len(passes) > 1 else "Reading"
        results = call(_run_pass, engine, bound_job(passes[key]), title)
        images |= {node: call(item, results, at) for at, node in enumerate(passes[key])}
    return image(schedule.root)


def _run_pass(engine: Engine, bound: BoundJob, title: str) -> list[Any]:
    totals, remarks = engine.fold(bound, title)
    remarks.give()
    return bound.finish(totals)


def _replay(bound: BoundJob) -> Callable[[], Iterator[Any]]:
    return bound.replay
