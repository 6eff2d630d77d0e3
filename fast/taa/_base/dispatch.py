"""Decorators that let one function run at once on arrays, and be recorded as a step on plans."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import (
    TYPE_CHECKING,
    Any,
    ClassVar,
    Concatenate,
    ParamSpec,
    Protocol,
    TypeVar,
    cast,
    overload,
)

if TYPE_CHECKING:
    from taa._plans.plan import Plan as Plan

Parameters = ParamSpec("Parameters")
Rest = ParamSpec("Rest")
Result = TypeVar("Result")
Given = TypeVar("Given", covariant=True)


class Deferred(ABC):
    """A value that is not computed yet. An operation that is given one is recorded, not run."""

    # What `.lazy()` calls. Arrays and corpora cannot import plans, so `taa._plans` sets it.
    _starting_from: "ClassVar[Callable[[Any], Plan[Any]]]"

    @abstractmethod
    def _record(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]
    ) -> Any:
        """The plan for this call. `function` is the public one, which runs on computed values."""

    @property
    @abstractmethod
    def _semiring(self) -> Any:
        """The semiring of the result, or None if it cannot be told yet."""

    @property
    @abstractmethod
    def _kind(self) -> Any:
        """The `Kind` of the result, for a function that takes either a corpus or an array."""


class _TakesFirst(Protocol[Rest]):
    """A decorated function, seen as taking one argument and then the parameters `Rest`."""

    @property
    def __wrapped__(self) -> Callable[Concatenate[Any, Rest], object]: ...


class Recordable(Protocol[Parameters, Given]):
    """The type of a decorated function: given a plan, it returns a plan.

    A call is checked against the function's own signature if it has no plan, or only a first
    argument that is one. Python's types cannot replace any other parameter of a signature, so
    with a plan in another place the remaining arguments are not checked.
    """

    __name__: str

    @property
    def __wrapped__(self) -> Callable[Parameters, Given]: ...

    @overload
    def __call__(
        self: _TakesFirst[Rest], first: Deferred, /, *arguments: Rest.args, **options: Rest.kwargs
    ) -> "Plan[Given]": ...
    @overload
    def __call__(
        self, first: Any, second: Deferred, /, *arguments: Any, **options: Any
    ) -> "Plan[Given]": ...
    @overload
    def __call__(
        self, first: Any, second: Any, third: Deferred, /, *arguments: Any
    ) -> "Plan[Given]": ...
    @overload
    def __call__(self, *others: Any, rows: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *others: Any, columns: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *others: Any, b: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *others: Any, among: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *others: Any, target: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *others: Any, corpus: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *others: Any, lexicon: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *arguments: Parameters.args, **options: Parameters.kwargs) -> Given: ...


def operation(function: Callable[Parameters, Result]) -> Recordable[Parameters, Result]:
    """Make a call on a plan one step, which runs once its operands are wholly in memory.

    To tell the optimiser and the engines more about the step, use `primitive` instead.
    """
    return _recording(function, sees_through=())


def composition(function: Callable[Parameters, Result]) -> Recordable[Parameters, Result]:
    """For a function that is written in terms of other operations.

    Given a plan as its first argument, the function runs at once, and the operations that it calls
    are recorded as steps. It must therefore use that argument, and whatever it derives from it,
    only through operations. It needs the values of its other arguments, so if one of those is a
    plan, the whole call becomes a single step.
    """
    return composition_through()(function)


def composition_through(
    *others: str,
) -> Callable[[Callable[Parameters, Result]], Recordable[Parameters, Result]]:
    """Like `composition`, for a function whose named arguments may be plans too."""
    return lambda function: _recording(
        function, (next(iter(signature(function).parameters)), *others)
    )


def _recording(
    function: Callable[Parameters, Result], sees_through: tuple[str, ...]
) -> Recordable[Parameters, Result]:
    """Wrap a function so that a call is recorded if it has a plan outside `sees_through`."""
    names = list(signature(function).parameters)
    places = {names.index(name) for name in sees_through}

    @wraps(function)
    def run(*arguments: Parameters.args, **options: Parameters.kwargs) -> Result:
        for place, given in enumerate(arguments):
            if isinstance(given, Deferred) and place not in places:
                return cast(Result, given._record(run, arguments, options))
        for name, given in options.items():
            if isinstance(given, Deferred) and name not in sees_through:
                return cast(Result, given._record(run, arguments, options))
        return function(*arguments, **options)

    return cast(Recordable[Parameters, Result], run)
