"""Puts the words of a query through the tokenizer, as PostgreSQL's `to_tsquery` does."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from taa._base.errors import brief, some_of
from taa._base.notes import note
from taa._text.queries.syntax import AllOf, AnyOf, FollowedBy, Not, QueryWord, Tsquery
from taa._text.signs import note_lost_signs
from taa._text.tokenizer import Splitter, by_position, refiner

# The tokens of each word, by their position within it. A token that was dropped leaves a gap.
_Spellings = Mapping[str, dict[int, str]]


class _Remainder(NamedTuple):
    """What is left of a query, and how many positions the dropped words took at either end.

    An enclosing phrase adds those to its distances, so that `a <-> 7 <-> b` becomes `a <2> b` if
    numbers are dropped. If nothing is left, `before` is the width of the whole and `after` is 0.
    """

    tree: Tsquery | None
    before: int = 0
    after: int = 0


def tokenized(tree: Tsquery, tokenizer: Splitter) -> Tsquery | None:
    """The query with one term in each `QueryWord`, or None if the tokenizer drops all its words."""
    parts = list(_parts_of(tree))
    words = dict.fromkeys(part.text for part in parts if isinstance(part, QueryWord))
    split = {word: by_position(tokenizer, word) for word in words}
    spellings = {
        word: {at: term for at, term in enumerate(terms) if term is not None}
        for word, terms in split.items()
    }
    _note_losses(spellings, [word for word, terms in split.items() if None in terms and any(terms)])
    if (ours := refiner(tokenizer)) and ours.compounds:
        _note_compounds(parts, split, ours)
    return _remainder(tree, spellings).tree


def _parts_of(tree: Tsquery) -> Iterator[Tsquery]:
    yield tree
    if not isinstance(tree, QueryWord):
        for operand in [tree.operand] if isinstance(tree, Not) else tree.operands:
            yield from _parts_of(operand)


def _remainder(tree: Tsquery, spellings: _Spellings) -> _Remainder:
    if isinstance(tree, QueryWord):
        # A word of several tokens is a phrase, and a prefix mark applies to each of them.
        tokens = spellings[tree.text]
        terms = [_Remainder(QueryWord(term, tree.is_prefix)) for term in tokens.values()]
        return _phrase(terms, [second - first for first, second in pairwise(tokens)])
    if isinstance(tree, Not):
        inner = _remainder(tree.operand, spellings)
        return inner._replace(tree=inner.tree and Not(inner.tree))
    parts = [_remainder(operand, spellings) for operand in tree.operands]
    if isinstance(tree, FollowedBy):
        return _phrase(parts, tree.distances)
    return _combined(type(tree), parts)


def _phrase(parts: list[_Remainder], distances: list[int]) -> _Remainder:
    operands, gaps, gap = [], [], 0
    for distance, part in zip([0, *distances], parts, strict=False):
        gap += distance + part.before
        if part.tree is not None:
            operands.append(part.tree)
            gaps.append(gap)
            gap = part.after
    if not operands:
        return _Remainder(None, gap)
    return _Remainder(FollowedBy(operands, gaps[1:]) if gaps[1:] else operands[0], gaps[0], gap)


def _combined(kind: type[AllOf | AnyOf], parts: list[_Remainder]) -> _Remainder:
    operands = [part.tree for part in parts if part.tree is not None]
    if len(operands) > 1:
        return _Remainder(kind(operands))
    # This is the one part that is left, or else the widest of those that were dropped.
    return max(parts, key=lambda part: (part.tree is not None, part.before))


def _note_compounds(
    parts: list[Tsquery], split: Mapping[str, list[str | None]], tokenizer: Splitter
) -> None:
    """Warn of `crude <-> oil` if the text has those words as one token, where it cannot match."""
    for phrase in parts:
        for run in _adjacent_words(phrase) if isinstance(phrase, FollowedBy) else ():
            if len(by_position(tokenizer, " ".join(run))) < sum(len(split[word]) for word in run):
                note(
                    f"The tokenizer joins a compound in {brief(' <-> '.join(run))}, so its words "
                    f"are not next to each other. Write them in quotes: {brief(' '.join(run))}."
                )
                return


def _adjacent_words(phrase: FollowedBy) -> list[list[str]]:
    """The runs of words that are joined by `<->` and nothing else."""
    runs: list[list[str]] = []
    for distance, operand in zip([0, *phrase.distances], phrase.operands, strict=True):
        if distance != 1 or not isinstance(operand, QueryWord):
            runs.append([])
        if isinstance(operand, QueryWord):
            runs[-1].append(operand.text)
    return runs


def _note_losses(spellings: _Spellings, with_gaps: list[str]) -> None:
    """Warn of what tokenizing removed from the query, which PostgreSQL does silently."""
    kept = {word: list(tokens.values()) for word, tokens in spellings.items() if tokens}
    if dropped := [word for word in spellings if word not in kept]:
        note(f"The tokenizer drops {some_of(dropped, len(dropped))}, so the query goes without.")
    if with_gaps:
        note(
            f"The tokenizer drops the numbers of {some_of(with_gaps, len(with_gaps))}, so the "
            "query goes without them."
        )
    starred = [word for word, terms in kept.items() if "*" in word and "*" not in "".join(terms)]
    if starred:
        note(
            f"A star alone is no wildcard, so {brief(starred[0])} matches only "
            f"{brief(' '.join(kept[starred[0]]))}. A prefix is written with a colon: econom:*"
        )
    note_lost_signs({word: terms for word, terms in kept.items() if "*" not in word})
