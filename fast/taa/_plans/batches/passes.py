"""Runs a plan. What can be done to a batch alone is done in passes over the files."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from taa import _operators as ops
from taa._arrays import Array
from taa._base.notes import note, notes_to
from taa._files.remarks import Remarks
from taa._keys import KeySet, union_of, with_relation
from taa._keys.set_operations import key_intersection
from taa._plans import steps
from taa._plans.batches import combining
from taa._plans.batches.cluster import require_client
from taa._plans.batches.locality import Kind, Local
from taa._plans.batches.schedule import Schedule, reads_batches
from taa._plans.metadata import Metadata
from taa._plans.nodes import Node, call, evaluate, in_order, is_call, rebuilt
from taa._plans.scanning import scan
from taa._text.corpus import Corpus

if TYPE_CHECKING:
    from taa._plans.batches.source import Source

Combine = Callable[[list[Any]], Any]


def run(root: Node, client: Any) -> Any:
    require_client(client)
    scans = [node for node in in_order([root]) if is_call(node, scan)]
    if not scans:
        return evaluate([root])[0]
    from taa._plans.batches.source import opened

    with ExitStack() as stack:
        sources = {n["files"]: stack.enter_context(opened(n["files"], client)) for n in scans}
        return _run_on(root, scans, sources)


def _run_on(root: Node, scans: list[Node], sources: dict[Any, Any]) -> Any:
    small = (node for node in scans if isinstance(sources[node["files"]], Corpus))
    root = rebuilt(root, {node: call(steps.given, sources[node["files"]]) for node in small})
    if all(isinstance(source, Corpus) for source in sources.values()):
        return evaluate([root])[0]
    notes = Remarks()  # two passes may have the same to say
    try:
        with notes_to(notes.say):
            return evaluate([_in_passes(Schedule(root), sources)])[0]
    finally:
        for message in notes.notes:
            note(message)


def _in_passes(schedule: Schedule, sources: dict[Any, Any]) -> Node:
    """The plan with a step for each pass, from which the combined outputs are picked."""
    order, local = schedule.facts.order, schedule.local
    passes: defaultdict[tuple[Node, int], list[Node]] = defaultdict(list)
    for node in order:
        if node in schedule.outputs:
            passes[local[node].scan, schedule.passes[node]].append(node)
    with_ids = Metadata(schedule.facts.root).of_any_document
    images: dict[Node, Node] = {}

    def build(nodes: list[Node]) -> None:
        for node in in_order(nodes, stop_at=images.keys() | schedule.outputs):
            if reads_batches(node):
                images[node] = node.but(corpus=None).over(images.__getitem__)
                images[node] = images[node].but(corpus=sources[node["corpus"]["files"]])
            elif not is_call(node, scan):
                images[node] = node.over(images.__getitem__)

    for (files, _), outputs in sorted(passes.items(), key=lambda item: item[0][1]):
        job, needed = _job(schedule, outputs, with_ids)
        build(needed)
        results = call(_run_pass, sources[files["files"]], job, tuple(map(images.get, needed)))
        images |= {node: call(_item, results, number) for number, node in enumerate(outputs)}
    build([schedule.facts.root])
    return images[schedule.facts.root]


@dataclass(frozen=True)
class _Job:
    """The steps of one pass. Its leaves are the batch, the remarks, and whole results."""

    leaves: list[Node]
    outputs: list[Node]
    combiners: list[Combine]
    finish: Node  # the first outputs, after the checks that need all batches
    combined: list[Node]  # stand-ins for the combined outputs, beneath `finish`


def _run_pass(source: "Source", job: _Job, whole: tuple[Any, ...]) -> Any:
    combined = source.fold(partial(_on_batch, job, whole), partial(_combine, job.combiners))
    known = zip([*job.leaves[2:], *job.combined], [*whole, *combined], strict=True)
    return evaluate([job.finish], dict(known))[0]


def _on_batch(job: _Job, whole: tuple[Any, ...], batch: Corpus, remarks: Remarks) -> list[Any]:
    known = dict(zip(job.leaves, [batch, remarks, *whole], strict=True))
    return _combine(job.combiners, [evaluate(job.outputs, known)])


def _combine(combiners: list[Combine], parts: list[list[Any]]) -> list[Any]:
    by_output = zip(combiners, zip(*parts, strict=True), strict=True)
    return [combine(list(results)) for combine, results in by_output]


def _job(schedule: Schedule, wanted: list[Node], with_ids: bool) -> tuple[_Job, list[Node]]:
    """The job that gives these outputs, and the whole results that it needs."""
    batch, remarks = _stand_in(), _stand_in()
    whole: defaultdict[Node, Node] = defaultdict(_stand_in)
    outputs: list[Node] = []
    combiners: list[Combine] = []
    combined: list[Node] = []

    def output(node: Node, combine: Combine) -> Node:
        outputs.append(node)
        combiners.append(combine)
        combined.append(_stand_in())
        return combined[-1]

    members = set(wanted)
    for node in reversed(schedule.facts.order):
        if node in members:
            members.update(schedule.batched_inputs(node))
    images, checks = dict[Node, Node](), list[Node]()
    for node in filter(members.__contains__, schedule.facts.order):
        own = {name: images[node[name]] for name in schedule.local[node].batched}
        new = node.but(**dict.fromkeys(own)).over(whole.__getitem__).but(**own)
        if is_call(node, scan):
            new = batch
        elif is_call(node, steps.where):
            new = call(_where, new["corpus"], new["condition"], remarks)
        elif is_call(node, ops.extract) and new["columns"] and schedule.local[node["a"]].terms:
            # A batch may lack a term. Whether some batch has it is known at the end.
            seen = call(key_intersection, new["columns"], call(steps.columns, new["a"]))
            checks.append(call(steps.among, new["columns"], output(seen, union_of), "columns"))
            new = call(
                ops.reindex, call(ops.extract, new["a"], rows=new["rows"]), columns=new["columns"]
            )
        images[node] = new
    results = [output(images[node], _combiner(schedule.local[node])) for node in wanted]
    if with_ids:
        everyone = output(call(steps.ids, batch), combining.joined)
        for number, node in enumerate(wanted):
            is_own = output(call(_shows_metadata_of, images[node], batch), any)
            results[number] = call(_described, results[number], is_own, everyone)
    finish = call(steps.together, (*results, *checks))
    return _Job([batch, remarks, *whole.values()], outputs, combiners, finish, combined), [*whole]


def _item(results: tuple[Any, ...], number: int) -> Any:
    return results[number]


def _stand_in() -> Node:
    return call(steps.given, None)


def _combiner(local: Local) -> Combine:
    combiners: dict[Kind, Combine] = {
        Kind.CORPUS: combining.one_corpus,
        Kind.KEYS: combining.joined,
        Kind.ARRAY: partial(combining.stacked, local.order),
        Kind.TOTALS: partial(combining.added, local.order),
        Kind.SIZE: sum,
    }
    return combiners[local.kind]


def _where(batch: Corpus, condition: Any, remarks: Remarks) -> Corpus:
    verdicts = batch._verdicts(condition)
    remarks.count(condition, verdicts)
    return batch._pick(verdicts.arg_true().to_numpy())


def _shows_metadata_of(result: Any, batch: Corpus) -> bool:
    keys = result.rows if isinstance(result, Array) else getattr(result, "ids", result)
    return isinstance(keys, KeySet) and keys._relation is batch.ids._relation is not None


def _described(result: Any, is_own: bool, everyone: KeySet) -> Any:
    """The result, whose documents' metadata also has the rows of those that were left out."""
    if not is_own:
        return result
    if isinstance(result, Array):
        return Array(_described(result.rows, is_own, everyone), result.columns, result._body)
    if isinstance(result, Corpus):
        result.ids = _described(result.ids, is_own, everyone)
        return result
    return with_relation(result, everyone._relation)
