"""What a primitive declares: its kinds, what is known of its result, and how it runs on batches."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from taa._arrays import Array, Semiring
from taa._base.dispatch import Deferred, Parameters, Recordable, Result, operation
from taa._primitives.batches import AXES, Batches, Each, Kind, Way, Whole

Axes = frozenset[str]
ROWS, COLUMNS, NEITHER = frozenset(["rows"]), frozenset(["columns"]), frozenset[str]()
BOTH = ROWS | COLUMNS


@dataclass(frozen=True)
class Known:
    """What is known of a value before it is computed."""

    kind: Kind = Kind.OTHER
    semiring: Semiring | None = None
    is_sparse: bool = False
    may_be_view: bool = False
    metadata: Axes = NEITHER
    """The axes whose keys may have a scan's metadata. Anything but an array has both or neither."""
    batches: Batches | None = None
    """How it is divided, if it comes in the same batches as the operand of the call."""


@dataclass(frozen=True)
class Call:
    """A call as a declaration sees it: each argument is a constant, or a `Known` for its value."""

    arguments: Mapping[str, Any]
    operand: Known
    may_regroup: bool = False
    """Whether sums may be reordered: they are exact, or no later step depends on their rounding."""
    may_restore: bool = False
    """Whether some step of the plan may bring back a document that was left out."""

    def __getitem__(self, name: str) -> Any:
        return self.arguments[name]

    def known(self, name: str) -> Known:
        given = self.arguments[name]
        return given if isinstance(given, Known) else Known()

    def batches(self, name: str, kind: Kind) -> Batches | None:
        return self.known(name).batches if self.known(name).kind is kind else None


class Columns(Enum):
    """Where the columns of a document-by-term result come from."""

    # The user gave them, so they are the same for any documents.
    LISTED = auto()
    OBSERVED = auto()  # They are the terms that occur, so fewer documents give fewer columns.


def _all_at_once(call: Call, batches: Batches) -> Way:
    return Whole("it needs all the documents at once")


@dataclass(frozen=True)
class Primitive:
    """What a step declares. Each default is safe: at worst it prevents a rewrite, or streaming."""

    takes: Kind = Kind.OTHER
    """The kind of the operand, which is the first argument unless `operand` names another."""
    gives: Kind = Kind.OTHER
    operand: str | None = None
    readers: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    """For some arguments, a function that turns the user's value into a key set at once."""
    on_batches: Callable[[Call, Batches], Way] = _all_at_once
    """How it runs if its operand comes in these batches."""
    semiring: Semiring | Callable[[Call], Semiring | None] | None = None
    is_linear: bool | Callable[[Call], bool] = False
    """Whether a rounding error in an operand stays small, since it decides no key and no rank."""
    is_sparse: bool | Callable[[Call], bool] = False
    """Whether the result is sure to have a fill of zero."""
    may_be_view: bool | Callable[[Call], bool] = False
    """Whether the result may be a view of a Sort, which an Extract would write out."""
    metadata: Callable[[Call], Axes | None] = lambda call: None
    """The axes of the result that get a scan's metadata. None if the step may read any of it."""
    adds_documents: bool | Callable[[Call], bool] = False
    """Whether it may bring back a document that was left out, and with it its metadata."""
    keeps_cells: bool = False
    """Whether the result is as large as the operand, so that both take the same memory to keep."""
    per_document: Columns | None = None
    """Set if the result has a row for each document, which depends on that document alone."""
    ignores_zero_columns: bool | Callable[[Call], bool] = False
    """Whether the result is the same with or without an operand's columns of zeros."""

    @property
    def may_stream(self) -> bool:
        return self.on_batches is not _all_at_once


def primitive(
    takes: Kind, gives: Kind, **facts: Any
) -> Callable[[Callable[Parameters, Result]], Recordable[Parameters, Result]]:
    """Make a function a step of plans. The arguments are the fields of `Primitive`."""
    return lambda function: declare(operation(function), takes, gives, **facts)


def declare(function: Result, takes: Kind, gives: Kind, **facts: Any) -> Result:
    """Like `primitive`, for a function that is an `operation` already."""
    vars(function)["declaration"] = Primitive(takes, gives, **facts)
    return function


_UNDECLARED = Primitive()


def declaration_of(function: Callable[..., Any]) -> Primitive:
    return getattr(function, "declaration", _UNDECLARED)


def semiring_of(a: object) -> Semiring | None:
    """The semiring of an array, or that of a plan if it can be told before the plan runs."""
    if isinstance(a, Deferred):
        return a._semiring if isinstance(a._semiring, Semiring) else None
    return a.semiring if isinstance(a, Array) else None


def probe(predicate: Any, value: Any) -> bool | None:
    """The answer of a user's predicate for a trial value, or None if it raises an exception.

    The exception is not the user's error, since no cell need ever hold this value.
    """
    try:
        return bool(predicate(value))
    except Exception:
        return None


# The declarations that many primitives share.


def same_semiring(call: Call) -> Semiring | None:
    """The one that an argument `semiring` names, or else the operand's."""
    named = call.arguments.get("semiring")
    if named is None:
        return call.operand.semiring
    return named if isinstance(named, Semiring) else None


def same_view(call: Call) -> bool:
    return call.operand.may_be_view


def same_axes(call: Call) -> Axes:
    """Metadata stays on its axis. That of an argument `rows` or `columns` goes to that axis."""
    found = NEITHER
    for name, given in call.arguments.items():
        for known in given if type(given) is tuple else [given]:
            if isinstance(known, Known) and known.metadata:
                found |= {name} if name in AXES else known.metadata
    return found


def passed_on(call: Call) -> Axes:
    """The result keeps the metadata of its inputs."""
    return BOTH


def dropped(call: Call) -> Axes:
    """The step neither reads metadata nor keeps it."""
    return NEITHER


def same_batches(call: Call, batches: Batches) -> Way:
    return Each(batches)


def each_batch(call: Call, batches: Batches) -> Way:
    """For a step that runs on each batch and gives no array, or one with fixed columns."""
    return Each()


# What most operators of the algebra declare.
LINEAR: Mapping[str, Any] = {"semiring": same_semiring, "is_linear": True, "metadata": same_axes}
