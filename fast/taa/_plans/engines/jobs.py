"""The work of one pass over the batches, in a form that can be sent to a worker."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from taa._arrays import Array
from taa._base.notes import notes_to
from taa._files.remarks import Remarks
from taa._files.source import Request, Snapshot
from taa._keys import KeySet, with_relation
from taa._plans.engines.schedule import Schedule
from taa._plans.graph.leaves import given, scan
from taa._plans.graph.nodes import Function, Node, call, evaluate, in_order, is_call
from taa._primitives.batches import Each, Fold
from taa._primitives.combining import concatenated_ids
from taa._text.corpus import Corpus
from taa._text.remembering import with_function


class Job:
    """The steps of one pass, as two graphs.

    The first runs on each batch, and gives one of `chunks` to each of the `folds`. The second runs
    once, and makes the `results` from the folds' `totals`. `batch`, `totals` and `inputs` are
    placeholders, whose values are supplied when a graph runs.

    In memory, a key set keeps the metadata of keys that were left out of it, and a later step may
    bring those keys back. To give the same result, `with_ids` keeps the ids and metadata of all the
    documents.
    """

    def __init__(self, schedule: Schedule, outputs: list[Node], *, with_ids: bool) -> None:
        self.batch = _stand_in()
        self.folds: list[Fold] = []
        self.chunks: list[Node] = []
        self.totals: list[Node] = []
        self.results: list[Node] = []
        self.checks: list[Node] = []  # They are run for their warnings and errors.
        self._whole: defaultdict[Node, Node] = defaultdict(_stand_in)
        members = set(outputs)
        for node in reversed(schedule.order):
            if node in members:
                members.update(schedule.batched_inputs(node))
        number = schedule.passes[outputs[0]]
        images: dict[Node, Node] = {}
        everyone = (
            self._folded(Fold(concatenated_ids), call(_ids, self.batch)) if with_ids else None
        )
        for node in filter(members.__contains__, schedule.order):
            way, output = schedule.ways[node], schedule.outputs.get(node)
            batched = {name: images[node[name]] for name in schedule.batched_arguments(node)}
            whole = node.but(**dict.fromkeys(batched)).substituted(self._whole.__getitem__)
            whole = {name: value for name, value in whole.items() if name not in batched}
            arguments = node.arguments | whole | batched
            others = dict(arguments)
            operand = others.pop(node.operand_name)
            images[node] = self.batch if is_call(node, scan) else Node(node.function, arguments)
            if isinstance(way, Each) and way.run:
                images[node] = _calling(way.run, operand, others)
            if isinstance(way, Each) and way.aside:
                if number == min(schedule.runs_in[node], default=None):
                    total = self._folded(way.aside, call(item, images[node], 1))
                    self.checks.append(_finished(way.aside, total, whole))
                images[node] = call(item, images[node], 0)
            if node in outputs and isinstance(output, Fold):
                chunk = _calling(output.chunk, operand, others) if output.chunk else images[node]
                total = self._folded(output, chunk)
                if everyone:
                    is_own = self._folded(Fold(max), call(_shows_metadata_of, chunk, self.batch))
                    total = call(_described, total, is_own, everyone)
                self.results.append(_finished(output, total, whole))
            elif node in outputs:
                self.replayed = images[node.operand]
        self.inputs = list(self._whole.values())

    def take_needs(self) -> list[Node]:
        """Remove and return the plan's nodes for which `inputs` stand.

        They are removed so that they are not sent to workers along with the job.
        """
        needs = list(self._whole)
        self._whole.clear()
        return needs

    def _folded(self, fold: Fold, chunk: Node) -> Node:
        self.folds.append(fold)
        self.chunks.append(chunk)
        self.totals.append(_stand_in())
        return self.totals[-1]


@dataclass(frozen=True)
class BoundJob:
    """A job together with its source, and with the values of its `inputs`."""

    snapshot: Snapshot[Any]
    request: Request
    job: Job
    values: tuple[Any, ...]

    def parts(self, partition: Any, remarks: Remarks) -> Iterator[tuple[int, list[Any]]]:
        """For each batch, the number of its documents and a part for each fold."""
        for documents in self.snapshot.batches(partition, self.request, remarks):
            with notes_to(remarks.say):
                chunks = self._evaluate(self.job.chunks, {self.job.batch: Corpus._of(documents)})
                chunks = [
                    chunk if fold.in_order else fold.combine([chunk])
                    for fold, chunk in zip(self.job.folds, chunks, strict=True)
                ]
            count = len(documents)
            del documents  # Free this batch before the next one is read.
            yield count, chunks
            del chunks

    def finish(self, totals: list[Any]) -> list[Any]:
        job = self.job
        found = self._evaluate(
            [*job.checks, *job.results], dict(zip(job.totals, totals, strict=True))
        )
        tokenizers = [node.arguments.get("tokenizer") for node in in_order(job.chunks)]
        return [_with_functions(result, tokenizers) for result in found[len(job.checks) :]]

    def replay(self) -> Iterator[Any]:
        """Read the batches again, without repeating the warnings that a pass has given."""
        for partition in self.snapshot.partitions:
            for documents in self.snapshot.batches(partition, self.request, Remarks()):
                with notes_to(lambda message: None):
                    [batch] = self._evaluate(
                        [self.job.replayed], {self.job.batch: Corpus._of(documents)}
                    )
                yield batch

    def _evaluate(self, nodes: list[Node], known: dict[Node, Any]) -> list[Any]:
        return evaluate(nodes, known | dict(zip(self.job.inputs, self.values, strict=True)))


def _stand_in() -> Node:
    return call(given, None)


def _calling(function: Function, operand: Node, others: dict[str, Any]) -> Node:
    def step(_operand: Any, **named: Any) -> Any:
        return function(_operand, **named)

    return Node(step, {"_operand": operand, **others})


def _finished(fold: Fold, total: Node, whole: dict[str, Any]) -> Node:
    return _calling(fold.finish, total, whole) if fold.finish else total


def item(values: Sequence[Any], number: int) -> Any:
    return values[number]


def _ids(batch: Corpus) -> KeySet:
    return batch.ids


def _key_sets(value: Any) -> list[KeySet]:
    if isinstance(value, Array):
        return [value.rows, value.columns]
    keys = value.ids if isinstance(value, Corpus) else value
    return [keys] if isinstance(keys, KeySet) else []


def _with_functions(result: Any, tokenizers: list[Any]) -> Any:
    """The result with the user's tokenizer, which its terms lose on their way from a worker."""
    if isinstance(result, KeySet):
        return with_function(result, tokenizers)
    if isinstance(result, Array):
        rows, columns = (with_function(keys, tokenizers) for keys in _key_sets(result))
        if rows is not result.rows or columns is not result.columns:
            return Array(rows, columns, result._body, result._kept)
    return result


def _shows_metadata_of(chunk: Any, batch: Corpus) -> int:
    """1 if the chunk's first key set has the batch's own metadata, 2 if its second has, or 0."""
    own = [keys._relation is batch.ids._relation is not None for keys in _key_sets(chunk)]
    return own.index(True) + 1 if any(own) else 0


def _described(total: Any, which: int, everyone: KeySet) -> Any:
    """The total with the metadata of all documents, including those that were left out.

    `which` is the answer of `_shows_metadata_of`.
    """
    if not which:
        return total
    keys = _key_sets(total)
    keys[which - 1] = with_relation(keys[which - 1], everyone._relation)
    if isinstance(total, Array):
        return Array(keys[0], keys[1], total._body, total._kept)
    if isinstance(total, Corpus):
        total.ids = keys[0]
        return total
    return keys[0]
