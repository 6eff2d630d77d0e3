"""What goes into Example 1, and what comes out."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple

from taa_reference._backend import AnyArray
from taa_reference.figures._names import Names


class Article(NamedTuple):
    """A row of the table R. It keeps its id (erratum lost-id)."""

    id: Any
    date: date | None
    content: str


@dataclass(frozen=True, kw_only=True)
class Query:
    """The parameters of Example 1.

    `start` and `end` are d₁ and d₂, both included; None leaves that end open. The four minimums
    are c₁, c₂, θ₁ and θ₂. `distinct` counts different entities, not mentions (erratum
    distinct-names). `overlapping` counts every occurrence of a name, as the figure does; without
    it, names are matched left to right, longest first. `stop_words` leave the matrix at step 8.
    `until_stable` prunes until nothing changes (erratum one-pass).
    """

    organizations: Names = ()
    persons: Names = ()
    start: date | None = None
    end: date | None = None
    min_organizations: int = 0
    min_persons: int = 0
    min_document_sum: int = 0
    min_term_sum: int = 0
    distinct: bool = True
    overlapping: bool = True
    stop_words: Collection[str] = ()
    until_stable: bool = False


@dataclass(frozen=True)
class Funnel:
    """The stages of Figure 3.

    `organizations` and `persons` count mentions, for the documents in range by the entities.
    `selected` is the document-term matrix after step 8, and `pruned` is it after step 11.
    """

    organizations: AnyArray
    persons: AnyArray
    selected: AnyArray
    pruned: AnyArray


def in_range(when: date | None, query: Query) -> bool:
    if when is None:
        return query.start is None and query.end is None
    return day_of(query.start or date.min) <= day_of(when) <= day_of(query.end or date.max)


def day_of(when: date) -> date:
    return when.date() if isinstance(when, datetime) else when
