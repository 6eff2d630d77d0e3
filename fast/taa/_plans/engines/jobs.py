"""The work of one pass over the batches, in a form that can be sent to a worker."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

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


class _StepArguments(NamedTuple):
    """A step's arguments, in which the nodes of a job have replaced those of the plan."""

    every: dict[str, Any]
    whole: dict[str, Any]  # those that do not come in batches
    operand_name: str

    def passed_to(self, function: Function) -> Node:
        """A call of `function` with the operand first, and the other arguments by name."""
        others = dict(self.every)
        return _calling(function, others.pop(self.operand_name), others)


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
        self.batch = _placeholder()
        self.folds: list[Fold] = []
        self.chunks: list[Node] = []
        self.totals: list[Node] = []
        self.results: list[Node] = []
        self.checks: list[Node] = []  # They are run for their warnings and errors.
        # The placeholder for each value of the plan that is computed outside this pass.
        self._whole: defaultdict[Node, Node] = defaultdict(_placeholder)
        this_pass = schedule.passes[outputs[0]]
        all_ids = (
            self._add_fold(Fold(concatenated_ids), call(_ids, self.batch)) if with_ids else None
        )
        # For each step of the plan, the node that computes it on one batch.
        on_batch: dict[Node, Node] = {}
        for node in _batched_steps(schedule, outputs):
            way, output = schedule.ways[node], schedule.outputs.get(node)
            arguments = self._arguments_of(node, schedule, on_batch)
            if isinstance(way, Each) and way.run:
                value = arguments.passed_to(way.run)
            else:
                value = self.batch if is_call(node, scan) else Node(node.function, arguments.every)
            if isinstance(way, Each) and way.aside:
                # The step gives a pair: its result, and something to check. A step may run in
                # several passes, and only the first of them does the check.
                if this_pass == min(schedule.runs_in[node], default=None):
                    total = self._add_fold(way.aside, call(item, value, 1))
                    self.checks.append(_finished(way.aside, total, arguments.whole))
                value = call(item, value, 0)
            on_batch[node] = value
            if node in outputs and isinstance(output, Fold):
                chunk = arguments.passed_to(output.chunk) if output.chunk else value
                self._add_result(output, chunk, arguments.whole, all_ids)
            elif node in outputs:  # Its output is a `Replay`.
                self.replayed = on_batch[node.operand]
        self.inputs = list(self._whole.values())

    def take_needs(self) -> list[Node]:
        """Remove and return the plan's nodes for which `inputs` stand.

        They are removed so that they are not sent to workers along with the job.
        """
        needs = list(self._whole)
        self._whole.clear()
        return needs

    def _arguments_of(
        self, node: Node, schedule: Schedule, on_batch: dict[Node, Node]
    ) -> _StepArguments:
        batched = {name: on_batch[node[name]] for name in schedule.batched_arguments(node)}
        # The batched arguments are blanked first, so that they get no placeholders.
        whole = node.but(**dict.fromkeys(batched)).substituted(self._whole.__getitem__)
        whole = {name: value for name, value in whole.items() if name not in batched}
        return _StepArguments(node.arguments | whole | batched, whole, node.operand_name)

    def _add_result(
        self, fold: Fold, chunk: Node, whole: dict[str, Any], all_ids: Node | None
    ) -> None:
        total = self._add_fold(fold, chunk)
        if all_ids:
            which = self._add_fold(Fold(max), call(_shows_metadata_of, chunk, self.batch))
            total = call(_with_all_metadata, total, which, all_ids)
        self.results.append(_finished(fold, total, whole))

    def _add_fold(self, fold: Fold, chunk: Node) -> Node:
        """Folds the value of `chunk` over the batches, and returns a placeholder for the total."""
        self.folds.append(fold)
        self.chunks.append(chunk)
        self.totals.append(_placeholder())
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


def _batched_steps(schedule: Schedule, outputs: list[Node]) -> list[Node]:
    """The outputs and the steps that supply their batches, in the order in which they run."""
    needed = set(outputs)
    for node in reversed(schedule.order):
        if node in needed:
            needed.update(schedule.batched_inputs(node))
    return [node for node in schedule.order if node in needed]


def _placeholder() -> Node:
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


def _with_all_metadata(total: Any, which: int, all_ids: KeySet) -> Any:
    """The total with the metadata of all documents, including those that were left out.

    `which` is the answer of `_shows_metadata_of`.
    """
    if not which:
        return total
    keys = _key_sets(total)
    keys[which - 1] = with_relation(keys[which - 1], all_ids._relation)
    if isinstance(total, Array):
        return Array(keys[0], keys[1], total._body, total._kept)
    if isinstance(total, Corpus):
        total.ids = keys[0]
        return total
    return keys[0]
