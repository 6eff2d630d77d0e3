"""Lets one function serve arrays and plans."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import TYPE_CHECKING, Any, ClassVar, ParamSpec, Protocol, TypeVar, cast, overload

if TYPE_CHECKING:
    from taa._plans.plan import Plan as Plan

Parameters = ParamSpec("Parameters")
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


class Recordable(Protocol[Parameters, Given]):
    """For type checkers: a call with a plan among its operands or key sets gives a plan."""

    __name__: str

    @overload
    def __call__(self, first: Deferred, /, *arguments: Any, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(
        self, first: Any, second: Deferred, /, *arguments: Any, **options: Any
    ) -> "Plan[Given]": ...
    @overload
    def __call__(
        self, first: Any, second: Any, third: Deferred, /, *arguments: Any
    ) -> "Plan[Given]": ...
    @overload
    def __call__(self, first: Any, /, *, rows: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, first: Any, /, *, columns: Deferred, **options: Any) -> "Plan[Given]": ...
    @overload
    def __call__(self, *arguments: Parameters.args, **options: Parameters.kwargs) -> Given: ...


def operation(function: Callable[Parameters, Result]) -> Recordable[Parameters, Result]:
    """Given a plan, the call becomes one step of it, which gets its operands whole.

    To tell the optimiser and the engines more about the step, use `primitive` instead.
    """
    return _recording(function, sees_through=())


def composition(function: Callable[Parameters, Result]) -> Recordable[Parameters, Result]:
    """Given a plan as its first argument, the body runs on it and so records its own steps.

    The body must therefore touch that argument, and what it derives from it, only through
    operations. It does read its other arguments, so a plan among those makes the call one step.
    """
    return composition_through()(function)


def composition_through(
    *others: str,
) -> Callable[[Callable[Parameters, Result]], Recordable[Parameters, Result]]:
    """A `composition` whose body treats the named arguments as it does the first."""
    return lambda function: _recording(
        function, (next(iter(signature(function).parameters)), *others)
    )


def _recording(
    function: Callable[Parameters, Result], sees_through: tuple[str, ...]
) -> Recordable[Parameters, Result]:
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
