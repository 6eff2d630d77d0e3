"""Steps 1 to 8 of the paper's Figure 3, on one batch of documents at a time."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from taa import _operators as ops
from taa._analyses.query import Query, Requirement
from taa._arrays import Array
from taa._base.errors import InvalidArgument
from taa._keys import Key, KeySet, locate
from taa._keys.key import canonical
from taa._text.corpus import Corpus
from taa._text.matches import Matches, Span, find_names
from taa._text.matrices import document_term_matrix
from taa._text.names import count_matches

EXAMPLES_PER_ENTITY = 3
CONTEXT_CHARACTERS = 70


class Example(NamedTuple):
    """One match with the text on either side."""

    document: Key
    before: str
    match: str
    after: str


@dataclass
class Tally:
    """What one name list has matched among the documents in range."""

    requirement: Requirement
    mentions: Counter[Key] = field(default_factory=Counter)
    documents: Counter[Key] = field(default_factory=Counter)
    examples: dict[Key, list[Example]] = field(default_factory=dict)
    enough: int = 0  # documents that meet this requirement
    remaining: int = 0  # those that also meet the requirements before it

    def absorb(self, later: "Tally") -> None:
        self.mentions += later.mentions
        self.documents += later.documents
        for entity, examples in later.examples.items():
            earlier = self.examples.get(entity, [])
            self.examples[entity] = (earlier + examples)[:EXAMPLES_PER_ENTITY]
        self.enough += later.enough
        self.remaining += later.remaining

    def by_mentions(self) -> list[Key]:
        return sorted(self.requirement.names, key=lambda key: (-self.mentions[key], canonical(key)))

    @property
    def never_matched(self) -> list[Key]:
        return [entity for entity in self.requirement.names if not self.mentions[entity]]


class Sieve:
    """Give it every batch in order. It keeps counts and examples, and none of the text."""

    def __init__(self, query: Query) -> None:
        self.query = query
        self.read = self.undated = self.dated = self.undecided = self.in_range = 0
        self.date = query.date
        self.tallies = [Tally(requirement) for requirement in query.require]

    def sift(self, batch: Corpus) -> Array:
        """The document-term matrix of the batch's selected documents."""
        first = self.read == 0
        if first and self.query.date is not None:
            batch._dates(self.query.date, batch.metadata)  # a wrong name or date stops it at once
        self.read += len(batch)
        batch = self._step_one(batch)
        chosen = batch.ids
        for tally in self.tallies:
            chosen = chosen & self._with_enough(batch, tally, hint=first)
            tally.remaining += chosen.size
        positions = locate(batch.ids, chosen, chosen._every("Selecting documents"))
        return document_term_matrix(
            batch._pick(positions), stop_words=self.query.stop_words, tokenizer=self.query.tokenizer
        )

    def absorb(self, later: "Sieve") -> None:
        """Add what another sieve has seen of the batches that follow."""
        self.date = self.date or later.date
        for count in ("read", "undated", "dated", "undecided", "in_range"):
            setattr(self, count, getattr(self, count) + getattr(later, count))
        for ours, theirs in zip(self.tallies, later.tallies, strict=True):
            ours.absorb(theirs)

    def _step_one(self, batch: Corpus) -> Corpus:
        """The relational selection. The condition sees the whole batch, as in one WHERE clause."""
        kept = np.ones(len(batch), np.bool_)
        if self.query.has_range:
            from taa._files.conditions import within

            self.date = self.date or batch._date_column()
            if self.date is None:
                raise InvalidArgument(
                    "A date range needs a column of dates. Name it with --date (date= in Python)."
                )
            dates = batch._dates(self.date, batch.metadata)
            self.undated += dates.null_count()
            kept &= within(dates, self.query.start, self.query.end).fill_null(False).to_numpy()
        self.dated += int(kept.sum())
        if self.query.where is not None:
            verdicts = batch._verdicts(self.query.where)
            self.undecided += int((kept & verdicts.is_null().to_numpy()).sum())
            kept &= verdicts.fill_null(False).to_numpy()
        self.in_range += int(kept.sum())
        return batch._pick(np.flatnonzero(kept))

    def _with_enough(self, batch: Corpus, tally: Tally, *, hint: bool) -> KeySet:
        query, requirement = self.query, tally.requirement
        matches = find_names(
            batch,
            requirement.names,
            overlapping=query.overlapping,
            match_case=query.cased(requirement),
            tokenizer=query.tokenizer,
            hint=hint,
        )
        mentions = count_matches(matches)
        present = ops.apply(mentions, lambda x: x > 0)
        for totals, counts in ((tally.mentions, mentions), (tally.documents, present)):
            totals.update({entity: n for (_, entity), n in ops.sum(counts, over="rows").items()})
        _collect_examples(matches, tally.examples)
        sums = ops.sum(mentions if query.mentions else present, over="columns")
        enough = ops.filter(sums, lambda x: x >= requirement.count).rows
        tally.enough += enough.size
        return enough


def _collect_examples(matches: Matches, examples: dict[Key, list[Example]]) -> None:
    """Each entity's first match in each of the first few documents that have one."""
    entities = list(matches.entities)
    pairs = matches.owners.astype(np.int64) * len(matches.corpus) + matches.documents
    firsts = np.unique(pairs, return_index=True)[1]
    owners = matches.owners[firsts]
    rank = np.arange(len(firsts)) - np.searchsorted(owners, owners)
    room = np.array([EXAMPLES_PER_ENTITY - len(examples.get(entity, ())) for entity in entities])
    for span in matches.spans(np.sort(firsts[rank < room[owners]]).tolist()):
        examples.setdefault(span.entity, []).append(_in_context(span))


def _in_context(span: Span) -> Example:
    start, stop = max(0, span.start - CONTEXT_CHARACTERS), span.stop + CONTEXT_CHARACTERS
    before, after = span.text[start : span.start], span.text[span.stop : stop]
    if start > 0:
        before = "…" + re.sub(r"^\S{0,20}\s", "", before)
    if stop < len(span.text):
        after = re.sub(r"\s\S{0,20}$", "", after) + "…"
    parts = (before, span.text[span.start : span.stop], after)
    return Example(span.document, *(re.sub(r"\s+", " ", part) for part in parts))
