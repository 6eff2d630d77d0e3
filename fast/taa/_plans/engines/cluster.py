"""The engine that has the workers of a Dask cluster read the partitions."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import count
from typing import Any

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import plural
from taa._base.progress import announce
from taa._files.remarks import Remarks
from taa._plans.engines.jobs import BoundJob
from taa._plans.engines.local import Total

CONNECT_SECONDS = 10

# What some partitions gave: for each fold a list of parts, and the remarks.
Gathered = tuple[list[list[Any]], Remarks]


class Cluster:
    """Tasks are pure, so Dask may run one again if a worker dies."""

    def __init__(self, client: Any) -> None:
        if not isinstance(client, _distributed().Client):
            raise InvalidArgument(f"client must be a dask.distributed.Client, not {brief(client)}.")
        self._client = client

    def workers(self, task: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
        """Run a task for each item on the workers, and yield the results in order."""
        waiting = self._client.map(task, items, pure=False)[::-1]
        while waiting:
            yield waiting.pop().result()

    def fold(self, bound: BoundJob, title: str) -> tuple[list[Any], Remarks]:
        """The total of each of the job's folds.

        Parts are combined in a tree, or in order if need be.
        """
        client, partitions, folds = self._client, bound.snapshot.partitions, bound.job.folds
        # The job is sent once. It is submitted, not scattered, so that Dask can restore it if a
        # worker dies.
        shared = client.submit(_Parcel(bound).open, pure=False)
        combinations = {
            in_order: Total(
                partial(client.submit, _combine, shared, in_order, pure=False), in_order
            )
            for in_order in {False, *(fold.in_order for fold in folds)}
        }
        done, of_all = count(1), plural(len(partitions), "partition")
        announce(f"{title}: waiting for the workers to read {of_all}")
        # Submitted together, the tasks are spread evenly. Only the last futures are kept, so that
        # each result is freed once it is combined.
        for leaf in client.map(_read, [shared] * len(partitions), partitions, pure=False):
            leaf.add_done_callback(lambda _: announce(f"{title}: {next(done):,} of {of_all}"))
            for total in combinations.values():
                total.add(leaf)
        lasts = {in_order: total.result() for in_order, total in combinations.items()}
        del leaf, combinations
        try:
            found: dict[bool, Gathered] = client.gather(lasts)
        finally:
            for last in lasts.values():  # After an error, the other tasks need not run.
                last.release()
        return [found[fold.in_order][0][at][0] for at, fold in enumerate(folds)], found[False][1]


def _read(bound: BoundJob, partition: Any) -> Gathered:
    """The parts that one partition gives.

    A fold that must be combined in order keeps one part for each batch, since the total of the
    earlier partitions is not known here.
    """
    folds, remarks = bound.job.folds, Remarks()
    totals: list[Total | list[Any]] = [
        [] if fold.in_order else Total(fold.combine) for fold in folds
    ]
    for _, parts in bound.parts(partition, remarks):
        for total, part in zip(totals, parts, strict=True):
            total.add(part) if isinstance(total, Total) else total.append(part)
    return [[total.result()] if isinstance(total, Total) else total for total in totals], remarks


def _combine(bound: BoundJob, in_order: bool, results: list[Gathered]) -> Gathered:
    """Combine the parts of those folds whose `in_order` is as given, and drop the others' parts."""
    remarks, combined = Remarks(), []
    for _, later in results:
        remarks.absorb(later)
    for at, fold in enumerate(bound.job.folds):
        parts = [part for lists, _ in results for part in lists[at]]
        combined.append([fold.combine(parts)] if fold.in_order == in_order else [])
    return combined, remarks


class _Parcel:
    """Hides a value from Dask, which would otherwise search a task's arguments for other tasks."""

    def __init__(self, content: Any) -> None:
        self._content = content

    def open(self) -> Any:
        return self._content


def _distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise ImportError(
            'Running on a cluster needs Dask. In a clone, run: pip install ".[dask]"'
        ) from None
    return distributed


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """A client of the scheduler at this address, or None without one."""
    if address is None:
        yield None
        return
    try:
        client = _distributed().Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InvalidArgument(f"Cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        yield client
