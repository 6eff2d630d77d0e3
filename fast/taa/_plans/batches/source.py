"""Folds over the batches of a scan."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar, cast

from taa._analyses.example_one import Batched, sifted
from taa._analyses.query import Query
from taa._analyses.sifting import Sieve
from taa._arrays import Array
from taa._base.notes import notes_to, plural
from taa._base.progress import announce
from taa._files.remarks import Remarks
from taa._files.source import Request, Snapshot
from taa._plans.batches.cluster import folded, over_parts
from taa._plans.batches.combining import Columns, stacked
from taa._plans.scanning import Scan
from taa._text.corpus import Corpus

Result = TypeVar("Result")
Work = Callable[[Corpus, Remarks], Result]
Read = Callable[[Any, Remarks], Iterator[Corpus]]


@dataclass(frozen=True)
class Source(Batched):
    snapshot: Snapshot[Any]
    request: Request
    client: Any

    def fold(self, work: Work[Result], combine: Callable[[list[Result]], Result]) -> Result:
        """One pass: the work on each batch, combined in the order of the documents."""
        partitions = self.snapshot.partitions
        if self.client is not None:
            announce(f"Waiting for the workers to read {plural(len(partitions), 'partition')}")
        task = partial(
            _fold_partition, partial(_corpora, self.snapshot, self.request), work, combine
        )
        result, remarks = over_parts(self.client, task, partitions, partial(_both, combine))
        remarks.give()
        return cast(Result, result)

    def batches(self) -> Iterator[Corpus]:
        for partition in self.snapshot.partitions:
            yield from _corpora(self.snapshot, self.request, partition, Remarks())

    def sift(self, query: Query) -> tuple[Sieve, Array]:
        return self.fold(partial(_sift, query), _sieves)


def _corpora(
    snapshot: Snapshot[Any], request: Request, partition: Any, remarks: Remarks
) -> Iterator[Corpus]:
    return map(Corpus._of, snapshot.batches(partition, request, remarks))


def _fold_partition(
    read: Read, work: Work[Result], combine: Callable[[list[Result]], Result], part: Any
) -> tuple[Result, Remarks]:
    remarks = Remarks()
    with notes_to(remarks.say):
        results = (work(batch, remarks) for batch in read(part, remarks))
        return folded(results, combine), remarks


def _both(
    combine: Callable[[list[Result]], Result], parts: list[tuple[Result, Remarks]]
) -> tuple[Result, Remarks]:
    remarks = Remarks()
    for _, later in parts:
        remarks.absorb(later)
    return combine([result for result, _ in parts]), remarks


def _sift(query: Query, batch: Corpus, remarks: Remarks) -> tuple[Sieve, Array]:
    sieve, counts = sifted(query, batch)
    return sieve, stacked(Columns.CANONICAL, [counts])


def _sieves(parts: list[tuple[Sieve, Array]]) -> tuple[Sieve, Array]:
    sieve = Sieve(parts[0][0].query)
    for later, _ in parts:
        sieve.absorb(later)
    return sieve, stacked(Columns.CANONICAL, [counts for _, counts in parts])


@contextmanager
def opened(scan: Scan, client: Any) -> Iterator[Source | Corpus]:
    """A corpus, if the scan is small or can be read only once."""
    request = scan.request
    with scan.source.open([request], client and partial(_mapped, client)) as snapshot:
        documents = snapshot.whole(request)
        yield Source(snapshot, request, client) if documents is None else Corpus._of(documents)


def _mapped(client: Any, task: Callable[[Any], Result], items: Sequence[Any]) -> Iterator[Result]:
    waiting = client.map(task, items, pure=False)[::-1]
    while waiting:
        yield waiting.pop().result()
