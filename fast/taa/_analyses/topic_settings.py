"""The settings of `find_topics`, which are checked before any work starts."""

import os
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from taa._analyses.pruning import require_df_limits, require_thresholds
from taa._analyses.topic_models import Method, require_model
from taa._base.errors import InvalidArgument, brief, some_of
from taa._files.paths import as_path
from taa._keys.key import plain_key
from taa._operators.checks import require_integer
from taa._text.phrases import require_no_frame
from taa._text.queries.syntax import parsed
from taa._text.reading import read_names
from taa._text.tokenizer import Splitter, require_flag

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True)
class Requirement:
    """A document needs at least `count` of these entities. `path` is their file, if any."""

    label: str
    names: Mapping[Any, Any]
    count: int
    path: Path | None = None

    def known(self) -> set[Any]:
        """The entities and their aliases."""
        spellings = ([given] if isinstance(given, str) else given for given in self.names.values())
        return set(self.names).union(*spellings)


def requirements(given: Iterable[Any]) -> list[Requirement]:
    """Read the argument `require`: pairs of names and a count. The names may be a file's path."""
    found = []
    for number, pair in enumerate(given if isinstance(given, Iterable) else [given], 1):
        if isinstance(pair, Requirement):
            found.append(pair)
            continue
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InvalidArgument(
                f"require must be a list of (names, count) pairs, and it holds {brief(pair)}."
            )
        (names, count), label, path = pair, f"list {number}", None
        require_no_frame(names, "The names")
        if isinstance(names, str | os.PathLike):
            path = as_path(names)
            names, label = read_names(path), path.name
        elif not isinstance(names, Iterable):
            raise InvalidArgument(f"Expected names or the path of a list, not {brief(names)}.")
        elif not isinstance(names, Mapping):
            ordered = sorted(names, key=repr) if isinstance(names, set | frozenset) else names
            names = {name: [name] for name in map(plain_key, ordered)}
        found.append(Requirement(label, _copied(names), count, path))
    return found


def _copied(names: Mapping[Any, Any]) -> dict[Any, Any]:
    """A plan reads the names later and once for each batch, so it needs a copy of its own."""
    return {
        entity: list(aliases) if isinstance(aliases, list | Iterator) else copy(aliases)
        for entity, aliases in names.items()
    }


@dataclass(frozen=True, kw_only=True)
class TopicSettings:
    """The arguments of `find_topics`, apart from the corpus."""

    start: date | None
    end: date | None
    date: str | None
    where: "str | pl.Expr | None"
    matching: str | None
    require: list[Requirement]
    mentions: bool
    overlapping: bool
    match_case: bool | frozenset[Any]
    wildcards: bool
    stop_words: str | list[Any] | None
    tokenizer: Splitter | None
    ngram_range: tuple[int, int]
    min_document_sum: float
    min_term_sum: float
    min_df: float
    max_df: float
    until_stable: bool
    topics: int
    top: int
    method: Method
    seed: int

    def __post_init__(self) -> None:
        if self.matching is not None:
            parsed(self.matching)
        require_flag("mentions", self.mentions)
        require_flag("wildcards", self.wildcards)
        require_thresholds(self.min_document_sum, self.min_term_sum, self.until_stable)
        require_df_limits(self.min_df, self.max_df)
        require_model(self.topics, self.method, self.seed)
        require_integer("top", self.top, 1)
        for requirement in self.require:
            require_integer(f"The count for {requirement.label}", requirement.count, 0)
        if not isinstance(self.match_case, bool):
            unknown = self.match_case.difference(*(each.known() for each in self.require))
            if unknown:
                names = some_of(sorted(unknown, key=repr), len(unknown))
                raise InvalidArgument(f"These are to match by case, but are in no list: {names}.")

    @property
    def has_range(self) -> bool:
        return self.start is not None or self.end is not None

    def cased(self, requirement: Requirement) -> bool | frozenset[Any]:
        """The `match_case` for one list: a bool, or those of its names that match by case."""
        if isinstance(self.match_case, bool):
            return self.match_case
        return self.match_case & requirement.known()

    def describe_range(self) -> str:
        ends = (("from", self.start), ("to", self.end))
        return " ".join(f"{word} {day}" for word, day in ends if day is not None)

    def describe(self, requirement: Requirement) -> str:
        one, many = ("mention", "mentions") if self.mentions else ("name", "different names")
        noun = one if requirement.count == 1 else many
        return f"at least {requirement.count:,} {noun} from {requirement.label}"
