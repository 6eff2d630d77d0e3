"""The ways in which a step can run when its operand comes a batch of documents at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from taa._keys import KeySet
from taa._keys.positions import Indices

AXES = "rows", "columns"
OTHER = {"rows": "columns", "columns": "rows"}


class Kind(Enum):
    """What a step takes or gives. All but OTHER can be put together from their batches."""

    ARRAY = auto()
    KEYS = auto()
    CORPUS = auto()
    FRAME = auto()
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class Terms:
    """An axis on which each batch has only some of the keys, and is zero at the others.

    Arrays that share one of these objects have the same keys there, in every batch.
    """

    unite: Callable[[list[KeySet]], tuple[KeySet, Indices]]
    """The keys of all the batches, and the position among them of each key of each batch."""
    in_order: bool = False
    """Whether each batch has its keys in the order of the whole."""
    is_sorted: bool = False
    """Whether that order is the canonical one, so that `unite` serves any subset too."""
    has_metadata: bool = False
    """Whether the keys' metadata is known only once they are united."""


@dataclass(frozen=True)
class Batches:
    """How a value is cut. The whole value is its batches end to end."""

    axis: str = "rows"
    """The axis of an array that holds the documents."""
    terms: Terms | None = None
    """The other axis, or None if every batch has all of its keys: the batches are aligned."""
    is_sparse: bool = True
    """Whether the whole array is sure to store each cell that is not zero, and so adds its floats
    in the order in which the batches do."""


@dataclass(frozen=True)
class Fold:
    """The result is small. Each batch gives a part, and the parts are combined.

    Combining a single part must let go of all of the batch that the part does not need.
    """

    combine: Callable[[list[Any]], Any]
    """Makes one part of any number of neighbouring ones, and changes none of them."""
    chunk: Callable[..., Any] | None = None
    """Makes a part from the operand and, by name, the other arguments. By default the step does."""
    finish: Callable[..., Any] | None = None
    """Makes the result from the last part, and by name the arguments that are not in batches."""
    in_order: bool = False
    """Whether parts may only be combined one at a time from the first on, as floats must be."""
    also: tuple[str, ...] = ()
    """The arguments besides the operand that come from the same batch. The others are whole."""
    summary: str = "added up"
    """For `explain()`: what becomes of the parts, and after a colon the law that allows it."""


@dataclass(frozen=True)
class Each:
    """The step runs on each batch, and its result comes in batches too."""

    result: Batches = Batches()
    also: tuple[str, ...] = ()
    run: Callable[..., Any] | None = None
    """Takes the step's place on a batch. It gets the operand and, by name, the other arguments."""
    aside: Fold | None = None
    """If given, `run` returns a pair. The second items are folded, for a warning or a check."""
    gather: Fold | None = None
    """How to get the whole result, if putting the batches end to end would not give it."""


@dataclass(frozen=True)
class Align:
    """The step can run on batches once this argument's are aligned, which takes an earlier pass."""

    argument: str


@dataclass(frozen=True)
class Replay:
    """The step's value is a function that reads the operand's batches afresh at each call."""


@dataclass(frozen=True)
class Whole:
    """The step needs its operands whole."""

    reason: str


Way = Each | Fold | Align | Replay | Whole
