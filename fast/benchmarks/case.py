"""What a benchmark case is."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import taa

# A few numbers that stand for a result, such as `answers.of_matrix` gives.
Answer: TypeAlias = Mapping[str, float]


@dataclass(frozen=True)
class Contender:
    """One way to do the work. It runs in a process of its own, so import peers inside `prepare`.

    `prepare(small)` loads the input and returns the function to time. It is first called with
    True, for an input that takes moments: that warms up imports and kernels, and it is all that
    the tests run. `answer` describes what the timed function returned. Neither is timed.
    `expected(small)` works the answer out another way, and then no other contender need agree.
    """

    name: str
    prepare: Callable[[bool], Callable[[], Any]]
    answer: Callable[[Any], Answer]
    expected: Callable[[bool], Answer] | None = None


@dataclass(frozen=True)
class Case:
    """`contenders[0]` is ours. A ratio is a peer's figure over ours, so more is better.

    `time_targets` and `memory_targets` give the least ratio wanted, by the peer's name: 12 for
    "12 times as fast", 1 / 1.3 for "within 1.3 times". `seconds_target` and `mebibytes_target`
    bound our own time and peak.
    All answers must agree, unless `per` names one of their numbers: then the contenders have
    different inputs, and their figures are compared per unit of that number.
    """

    name: str
    title: str
    contenders: Sequence[Contender]
    time_targets: Mapping[str, float] = field(default_factory=dict)
    memory_targets: Mapping[str, float] = field(default_factory=dict)
    seconds_target: float | None = None
    mebibytes_target: float | None = None
    per: str | None = None
    rounds: int = 3
    # False where the work happens in yet another process, whose memory we do not see.
    has_memory: bool = True
    # Times are not compared, and a peak is that of the whole process, with its libraries.
    is_about_memory: bool = False


def unused(a: "taa.Array") -> "taa.Array":
    """The same cells, without the transpose that an earlier round has left with the array."""
    return type(a)(a.rows, a.columns, copy(a._body))
