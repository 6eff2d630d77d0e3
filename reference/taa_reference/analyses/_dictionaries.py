"""Dictionaries: names with wildcards, and scores from a lexicon.

A pattern is words with spaces between them, in lower case. In a word, * stands for any run of
characters and ? for one.
"""

from collections.abc import Collection, Iterator, Mapping
from fnmatch import fnmatchcase
from functools import reduce
from typing import Any

from taa_reference._backend import AnyArray, Backend
from taa_reference.figures._idioms import positive


def count_names(
    ops: Backend,
    texts: Mapping[Any, str],
    names: Mapping[Any, Collection[str]],
    *,
    overlapping: bool = False,
) -> AnyArray:
    """Documents × entities: how many runs of tokens some pattern of each entity matches."""
    patterns = {pattern for aliases in names.values() for pattern in aliases}
    cells = {}
    for d, text in texts.items():
        found = list(matches(ops, ops.tokenize(d, text), patterns, overlapping=overlapping))
        for entity, aliases in names.items():
            cells[d, entity] = sum(not alike.isdisjoint(aliases) for _, alike in found)
    return ops.array(cells, rows=list(texts), columns=list(names))


def score(
    ops: Backend,
    texts: Mapping[Any, str],
    lexicon: AnyArray,
    *,
    negators: Collection[str] = (),
    window: int = 3,
) -> AnyArray:
    """S ⊗ L, where S(d, e) is the number of matches of entry e in d, a negated one counting −1."""
    cells = {(d, entry): 0.0 for d in texts for entry in lexicon.rows}
    for d, text in texts.items():
        n = ops.tokenize(d, text)
        ends = {i + length(each) - 1 for each in negators for i in starts(ops, n, each)}
        for i, alike in matches(ops, n, set(lexicon.rows)):
            is_negated = any(i - window <= end < i for end in ends)
            cells[d, min(alike, key=specific_first)] += -1 if is_negated else 1
    signed = ops.array(cells, rows=list(texts), columns=lexicon.rows, semiring=ops.REAL)
    return ops.matmul(signed, lexicon)


def starts(ops: Backend, n: AnyArray, pattern: str) -> set[int]:
    """Where a pattern starts: ⊙ₖ LShiftₖ(Wₖ ⊗ N), where Wₖ marks the terms that word k matches."""

    def places(word: str) -> AnyArray:
        w = {(ops.UNIT, (d, term)): 1 for d, term in n.rows if fnmatchcase(term, word)}
        return ops.matmul(ops.array(w, rows=[ops.UNIT], columns=n.rows), n)

    shifted = [ops.left_shift(places(word), k) for k, word in enumerate(pattern.split())]
    return set(ops.filter(reduce(ops.hadamard, shifted), positive).columns)


def matches(
    ops: Backend, n: AnyArray, patterns: set[str], *, overlapping: bool = False
) -> Iterator[tuple[int, set[str]]]:
    """Each run of tokens that matches, as its first position and the patterns that match it.

    Runs are taken from the left, longest first, and unless `overlapping` they share no token.
    """
    runs: dict[tuple[int, int], set[str]] = {}
    for pattern in patterns:
        for i in starts(ops, n, pattern):
            runs.setdefault((i, i + length(pattern)), set()).add(pattern)
    free = 1
    for i, stop in sorted(runs, key=lambda run: (run[0], -run[1])):
        if overlapping or i >= free:
            yield i, runs[i, stop]
            free = stop


def length(pattern: str) -> int:
    return len(pattern.split())


def specific_first(pattern: str) -> tuple[bool, int, list[str]]:
    """No wildcard comes before any, then more letters before fewer, and then the alphabet."""
    letters = [character for character in pattern if character not in "*? "]
    return "*" in pattern or "?" in pattern, -len(letters), pattern.split()
