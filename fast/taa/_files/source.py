"""What an engine may ask of a source of documents, such as some files or a table in a database.

    with source.open(requests, workers) as snapshot:
        for partition in snapshot.partitions:  # in this process, or each on a worker
            for documents in snapshot.batches(partition, request, remarks): ...
    remarks.give()

Plans import this module, so it loads Polars only when something is read.
"""

import datetime
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Protocol, TypeVar

from taa._base.errors import brief
from taa._files.remarks import Remarks
from taa._keys import Key

if TYPE_CHECKING:
    from taa._files.conditions import Condition
    from taa._files.documents import Documents
    from taa._files.layout import Layout

Item = TypeVar("Item")
Result = TypeVar("Result")
Partition = TypeVar("Partition")

# About how many bytes of documents make a batch. Tests lower it, to force many batches.
BATCH_BYTES = 32 * 2**20


class Workers(Protocol):
    """Other processes that an engine lends to a source. Tasks are pure and can be pickled."""

    def __call__(self, task: Callable[[Item], Result], items: Sequence[Item]) -> Iterable[Result]:
        """Like `map`: the results in order, each as soon as it is ready and then forgotten."""
        ...


@dataclass(frozen=True, eq=False)
class Sieve:
    """The filter that starts Example 1: a range of days in the column `date`, and a condition."""

    date: str | None
    start: datetime.date | None
    end: datetime.date | None
    where: "Condition | None"


@dataclass(frozen=True, eq=False)
class Request:
    """Which documents are wanted, and which of their metadata."""

    conditions: "tuple[Condition, ...]" = ()
    """They are applied in order, and each looks at one row at a time."""
    columns: frozenset[str] | None = None
    """The metadata that is used once the conditions have been applied, or None for all of it.
    Names are as the user wrote them. Any other column may come as nulls."""
    ids: Collection[Key] | None = None
    """No other document is needed. This is a hint: a source may still give the others."""
    sieve: Sieve | None = None
    """Only the documents that pass it are needed. This is a hint too."""
    only_counts: bool = False
    """All documents are needed, but only to count those that pass the sieve. The texts, and any
    other column that the sieve does not read, may be left empty."""

    def terms(self) -> list[str]:
        """What it asks for, as `explain()` shows it."""
        terms = [f"where={brief(c, 120) if isinstance(c, str) else c}" for c in self.conditions]
        if self.columns is not None:
            names = ", ".join(["id", "text", *sorted(self.columns)])
            terms.append(f"columns={names}" + " and those in conditions" * bool(self.conditions))
        return terms


class Source(ABC):
    """Where documents are. Making a source reads nothing."""

    selects_rows: ClassVar[bool] = False
    """Whether it can leave rows and columns unread, so that two narrow scans beat one whole one."""

    @abstractmethod
    def describe(self, request: Request) -> str:
        """What would be read, for `explain()`. A database gives its SQL, and never a password."""

    @abstractmethod
    def open(
        self, requests: Sequence[Request], workers: Workers | None = None
    ) -> "AbstractContextManager[Snapshot[Any]]":
        """A snapshot that serves these requests any number of times, until it is closed.

        With `workers`, the snapshot and its partitions can be pickled and read on them.
        """


class Snapshot(ABC, Generic[Partition]):
    """A source at one moment. Every pass sees the same documents in the same order, or fails.

    A report reads the batches once more after the snapshot is closed. A source that holds a
    connection must then open another, or else raise an error that says so.
    """

    layout: "Layout"
    """The columns, with their roles and types."""
    partitions: Sequence[Partition]
    """At least one. They are in the order of the documents, and each can be read on its own."""

    @abstractmethod
    def read(
        self, partition: Partition, request: Request, remarks: Remarks
    ) -> "Iterator[Documents]":
        """The partition's documents in frames of any size. `unapplied` conditions are ignored."""

    def unapplied(self, request: Request) -> "tuple[Condition, ...]":
        """The conditions, or the parts of them, that `read` leaves for `batches` to apply."""
        return request.conditions

    def whole(self, request: Request) -> "Documents | None":
        """All the requested documents at once if they are few, or else None.

        It gives the warnings itself, so it takes no `Remarks`.
        """
        return None

    def batches(
        self, partition: Partition, request: Request, remarks: Remarks
    ) -> "Iterator[Documents]":
        """The documents that meet all the conditions, in one batch or more, perhaps empty."""
        from taa._files.documents import in_batches

        conditions = self.unapplied(request)
        found = self.read(partition, request, remarks)
        selected = (documents.where(conditions, remarks) for documents in found)
        return in_batches(selected, self.layout, BATCH_BYTES)
