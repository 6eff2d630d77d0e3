"""The steps at the ends of a graph: computed values, scans, and a tuple of several results."""

from dataclasses import dataclass
from typing import Any

from taa._arrays import Array
from taa._arrays.bodies import Stored
from taa._arrays.ranked import is_ranked
from taa._files.source import Request, Source
from taa._primitives.batches import Kind
from taa._primitives.declaration import Call, passed_on, primitive, semiring_of


def _body(call: Call) -> Any:
    return call["value"]._body if isinstance(call["value"], Array) else None


@primitive(
    Kind.OTHER,
    Kind.OTHER,
    semiring=lambda call: semiring_of(call["value"]),
    is_sparse=lambda call: isinstance(_body(call), Stored) and _body(call).is_sparse,
    may_be_view=lambda call: _body(call) is not None and is_ranked(_body(call)),
)
def given(value: Any) -> Any:
    """An array, a key set or a corpus that is computed already."""
    return value


@dataclass(frozen=True, eq=False)
class Scan:
    source: Source
    request: Request


@primitive(Kind.OTHER, Kind.CORPUS)
def scan(files: Scan) -> Any:
    """The documents of a source. An engine replaces this step by the corpus, or by each batch."""
    raise AssertionError("a scan is run by an engine")


@primitive(Kind.OTHER, Kind.OTHER, is_linear=True, metadata=passed_on)
def together(parts: tuple[Any, ...]) -> tuple[Any, ...]:
    return parts
