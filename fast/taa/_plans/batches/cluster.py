"""Maps over partitions and combines in a tree: in this process, or on a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from taa._base.errors import InvalidArgument, brief

Part = TypeVar("Part")
Result = TypeVar("Result")

# How many results one step combines. Tests lower it, to force a deep tree.
FAN_IN = 8
CONNECT_SECONDS = 10


def folded(results: Iterable[Result], combine: Callable[[list[Result]], Result]) -> Result:
    """Combine neighbours as they arrive, so that few results wait and each is copied few times."""
    levels: list[list[Result]] = []
    for result in results:
        for waiting in levels:
            waiting.append(result)
            if len(waiting) < FAN_IN:
                break
            result = combine(waiting[:])
            waiting.clear()
        else:
            levels.append([result])
    rest = [result for waiting in reversed(levels) for result in waiting]
    return rest[0] if len(rest) == 1 else combine(rest)


def over_parts(
    client: Any,
    task: Callable[[Part], Result],
    parts: Sequence[Part],
    combine: Callable[[list[Result]], Result],
    finish: Callable[[Result], Result] = lambda result: result,
) -> Result:
    """`finish` of all parts' results, combined in order. Tasks are pure, so Dask may rerun them."""
    if client is None:
        return finish(folded(map(task, parts), combine))
    # The task travels once. It is submitted, not scattered, so that it outlives any worker.
    shared = client.submit(_Parcel((task, combine)).open, pure=False)

    def combined(futures: list[Any]) -> Any:
        return client.submit(_combine, shared, futures, pure=False)

    # Submitted together, the parts are spread evenly. Only the last future is kept, so that
    # each result is freed once it is combined.
    leaves = client.map(_run, [shared] * len(parts), parts, pure=False)
    last = client.submit(finish, folded(leaves, combined), pure=False)
    del leaves
    try:
        result: Result = last.result()
    finally:
        last.release()  # after an error, the other parts need not run
    return result


class _Parcel:
    """Dask looks inside the arguments of a task, and not inside this."""

    def __init__(self, content: Any) -> None:
        self._content = content

    def open(self) -> Any:
        return self._content


def _run(shared: Any, part: Any) -> Any:
    return shared[0](part)


def _combine(shared: Any, results: list[Any]) -> Any:
    return shared[1](results)


def _distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise ImportError(
            'Running on a cluster needs Dask. In a clone, run: pip install ".[dask]"'
        ) from None
    return distributed


def require_client(client: object) -> None:
    if client is not None and not isinstance(client, _distributed().Client):
        raise InvalidArgument(f"client must be a dask.distributed.Client, not {brief(client)}.")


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
