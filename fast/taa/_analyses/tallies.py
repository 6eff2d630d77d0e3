"""What a list of names has matched, with examples, for the report of Example 1."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from taa._analyses.topic_settings import Requirement
from taa._arrays import Array
from taa._base.dispatch import operation
from taa._keys import Key
from taa._keys.key import canonical
from taa._primitives.batches import Fold, Kind
from taa._primitives.declaration import primitive
from taa._text.matches import Matches, Span

EXAMPLES_PER_ENTITY = 3
CONTEXT_CHARACTERS = 70


class Example(NamedTuple):
    """One match with the text on either side."""

    document: Key
    before: str
    match: str
    after: str


Examples = dict[Key, list[Example]]


@dataclass(frozen=True)
class Tally:
    """What one name list has matched among the documents in range."""

    requirement: Requirement
    mentions: Counter[Key]
    documents: Counter[Key]
    examples: Examples
    enough: int  # the number of documents that meet this requirement
    remaining: int  # those that also meet the requirements before it

    def by_mentions(self) -> list[Key]:
        return sorted(self.requirement.names, key=lambda key: (-self.mentions[key], canonical(key)))

    @property
    def never_matched(self) -> list[Key]:
        return [entity for entity in self.requirement.names if not self.mentions[entity]]


@operation
def tally_of(
    requirement: Requirement,
    mentions: Array,
    documents: Array,
    examples: Examples,
    enough: int,
    remaining: int,
) -> Tally:
    def counter(totals: Array) -> Counter[Key]:
        return Counter({entity: count for (_, entity), count in totals.items()})

    return Tally(requirement, counter(mentions), counter(documents), examples, enough, remaining)


def _earliest(parts: list[Examples]) -> Examples:
    found: Examples = {}
    for part in parts:
        for entity, examples in part.items():
            found[entity] = (found.get(entity, []) + examples)[:EXAMPLES_PER_ENTITY]
    return found


@primitive(
    Kind.OTHER,
    Kind.OTHER,
    on_batches=lambda call, batches: Fold(_earliest, summary="the first kept"),
)
def examples_of(matches: Matches) -> Examples:
    """Each entity's first match in each of the first few documents that have one."""
    pairs = matches.owners.astype(np.int64) * len(matches.corpus) + matches.documents
    firsts = np.unique(pairs, return_index=True)[1]
    owners = matches.owners[firsts]
    rank = np.arange(len(firsts)) - np.searchsorted(owners, owners)
    examples: Examples = {}
    for span in matches.spans(np.sort(firsts[rank < EXAMPLES_PER_ENTITY]).tolist()):
        examples.setdefault(span.entity, []).append(_in_context(span))
    return examples


def _in_context(span: Span) -> Example:
    start, stop = max(0, span.start - CONTEXT_CHARACTERS), span.stop + CONTEXT_CHARACTERS
    before, after = span.text[start : span.start], span.text[span.stop : stop]
    if start > 0:
        before = "…" + re.sub(r"^\S{0,20}\s", "", before)
    if stop < len(span.text):
        after = re.sub(r"\s\S{0,20}$", "", after) + "…"
    parts = (before, span.text[span.start : span.stop], after)
    return Example(span.document, *(re.sub(r"\s+", " ", part) for part in parts))
