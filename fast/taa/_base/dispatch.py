"""Lets one function serve arrays and plans."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import wraps
from typing import Any, ClassVar, ParamSpec, Protocol, TypeVar, cast, overload

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class Deferred(ABC):
    """A value that is not computed yet. An operation that is given one is recorded, not run."""

    # What `.lazy()` calls. Arrays and corpora cannot import plans, so `taa._plans` sets it.
    _starting_from: "ClassVar[Callable[[Any], Deferred]]"

    @abstractmethod
    def _record(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]
    ) -> Any:
        """The plan for this call. `function` is the public one, which runs on computed values."""


Later = TypeVar("Later", bound=Deferred)
Given = TypeVar("Given", covariant=True)


class Operation(Protocol[Parameters, Given]):
    """For type checkers: a call with a plan among its operands or key sets gives a plan."""

    __name__: str

    @overload
    def __call__(self, first: Later, /, *arguments: Any, **options: Any) -> Later: ...
    @overload
    def __call__(self, first: Any, second: Later, /, *arguments: Any, **options: Any) -> Later: ...
    @overload
    def __call__(self, first: Any, second: Any, third: Later, /, *arguments: Any) -> Later: ...
    @overload
    def __call__(self, first: Any, /, *, rows: Later, **options: Any) -> Later: ...
    @overload
    def __call__(self, first: Any, /, *, columns: Later, **options: Any) -> Later: ...
    @overload
    def __call__(self, *arguments: Parameters.args, **options: Parameters.kwargs) -> Given: ...


def operation(function: Callable[Parameters, Result]) -> Operation[Parameters, Result]:
    """Mark a public function that returns a plan when it is given one."""

    @wraps(function)
    def run(*arguments: Parameters.args, **options: Parameters.kwargs) -> Result:
        for given in (*arguments, *options.values()):
            if isinstance(given, Deferred):
                return cast(Result, given._record(run, arguments, options))
        return function(*arguments, **options)

    return cast(Operation[Parameters, Result], run)
