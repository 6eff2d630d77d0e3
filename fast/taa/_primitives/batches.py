"""The ways in which a step can run when its operand comes a batch of documents at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Literal

from taa._keys import KeySet
from taa._keys.positions import Indices

AxisName = Literal["rows", "columns"]
AXES: tuple[AxisName, AxisName] = "rows", "columns"
OTHER: dict[str, AxisName] = {"rows": "columns", "columns": "rows"}


class Kind(Enum):
    """What a step takes or gives. All but OTHER can be put together from their batches."""

    ARRAY = auto()
    KEYS = auto()
    CORPUS = auto()
    FRAME = auto()
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class Terms:
    """An axis on which each batch has only its own keys, such as the words that occur in it.

    A batch is zero at the other keys. Two arrays that share one `Terms` object have the same keys
    on that axis in every batch.
    """

    unite: Callable[[list[KeySet]], tuple[KeySet, Indices]]
    """The keys of all the batches, and the position among them of each key of each batch."""
    in_order: bool = False
    """Whether each batch has its keys in the order that they have in the whole array."""
    is_sorted: bool = False
    """Whether that order is canonical, so that `unite` also works after keys are dropped."""
    has_metadata: bool = False
    """Whether the keys' metadata is known only once they are united."""


@dataclass(frozen=True)
class Batches:
    """How a value is divided into batches of documents.

    The whole value is its batches end to end.
    """

    axis: AxisName = "rows"
    """The axis of an array that holds the documents."""
    terms: Terms | None = None
    """The other axis. None means that the batches are aligned: each has all of that axis's keys."""
    is_sparse: bool = True
    """Whether the whole array is sure to have a fill of zero.

    It then adds up its floats in the same order as the batches do.
    """


@dataclass(frozen=True)
class Fold:
    """The step reduces the batches to one value: each gives a part, and the parts are combined.

    `combine` is also called on single parts. It must then keep no more of the batch than it needs,
    so that the batch can be freed.
    """

    combine: Callable[[list[Any]], Any]
    """Combines any number of consecutive parts into one, without changing them."""
    chunk: Callable[..., Any] | None = None
    """Makes a batch's part. None means the step itself.

    It gets the operand, and the other arguments by name.
    """
    finish: Callable[..., Any] | None = None
    """Makes the result from the combined part and, by name, the arguments that are not batched."""
    in_order: bool = False
    """Whether parts may only be combined one at a time from the first on, as floats must be."""
    also: tuple[str, ...] = ()
    """The arguments besides the operand that come from the same batch. The others are whole."""
    summary: str = "added up"
    """For `explain()`: how the parts are combined and, after a colon, the law that allows it."""


@dataclass(frozen=True)
class Each:
    """The step runs on each batch, and its result comes in batches too."""

    result: Batches = Batches()
    also: tuple[str, ...] = ()
    run: Callable[..., Any] | None = None
    """Runs on a batch instead of the step. It gets the operand, and the other arguments by name."""
    aside: Fold | None = None
    """If given, `run` returns a pair. The second items are folded, for a warning or a check."""
    gather: Fold | None = None
    """How to get the whole result, if putting the batches end to end would not give it."""


@dataclass(frozen=True)
class Align:
    """The step needs every batch of this argument to have all the terms.

    An earlier pass finds them.
    """

    argument: str


@dataclass(frozen=True)
class Replay:
    """The step's value is a function that reads the operand's batches afresh at each call."""


@dataclass(frozen=True)
class Whole:
    """The step cannot run on batches. `explain()` shows the reason."""

    reason: str


Way = Each | Fold | Align | Replay | Whole
