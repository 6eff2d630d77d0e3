"""The checks on n-grams, tf-idf and phrases. Each works its answer out without the algebra."""

from collections import Counter
from typing import Any

import taa_reference as ops
from checks.judging import Exercises, Wrong, require, require_cells
from taa_reference import literal

WORDS = ["to", "be", "or", "not", "to", "be", "or"]
COUNTS = {("x", "oil"): 3, ("x", "tax"): 1, ("y", "tax"): 2, ("y", "war"): 1, ("z", "tax"): 5}


def two_apart(pairs: Any) -> str:
    counts = Counter((("d", x), ("d", y)) for x, y in zip(WORDS, WORDS[2:], strict=False))
    hint = f"The text was {' '.join(WORDS)!r}. How far must the second word shift?"
    require_cells(pairs(ops.tokenize("d", " ".join(WORDS))), counts, hint)
    return "Add such products for the shifts 1 to w, and you have co-occurrence in a window."


def trigram_starts(trigrams: Any) -> str:
    triples = enumerate(zip(WORDS, WORDS[1:], WORDS[2:], strict=False), start=1)
    starts = {(("d", ((x, y), z)), position): 1 for position, (x, y, z) in triples}
    hint = f"The text was {' '.join(WORDS)!r}. Unite the bigrams with N shifted by 2."
    require_cells(trigrams(ops.tokenize("d", " ".join(WORDS))), starts, hint)
    return "These are steps 3.3 and 3.4 of Figure 3."


def breaks_the_printed_shift(sentence: Any) -> str:
    n = ops.tokenize("d", sentence)
    require(n.shape[1] <= 2, f"That has {n.shape[1]} words. Two are enough.")
    try:
        literal.shift_bound(n)
    except literal.Undefined as reason:
        return f"As printed, {reason}."
    raise Wrong("The printed definition copes with that. When are there fewer terms than words?")


def frequencies(df: Any) -> str:
    right = Counter((ops.UNIT, term) for _, term in COUNTS)
    hint = f"The counts were {COUNTS}. A document counts once, however often it has the term."
    require_cells(df(ops.array(COUNTS)), right, hint)
    return "Apply, then Sum: steps 1 and 2 of Figure 2."


def similarity(alike: Any) -> str:
    right: Counter[tuple[str, str]] = Counter()
    for (d, s), x in COUNTS.items():
        right.update({(d, e): x * y for (e, t), y in COUNTS.items() if s == t})
    hint = "The terms must meet in the middle: documents × terms, then terms × documents."
    require_cells(alike(ops.array(COUNTS, semiring=ops.REAL)), right, hint)
    return "With the transpose on the other side you would compare terms instead."


def within_two(soon_after: Any) -> str:
    for starts, follows in [({1, 4, 7}, {2, 6}), ({1, 5}, {4}), ({1}, {2, 3})]:
        a, b = (
            ops.array({(ops.UNIT, p): True for p in at}, columns=range(1, 8), semiring=ops.BOOLEAN)
            for at in (starts, follows)
        )
        right = {(ops.UNIT, p): True for p in starts if follows & {p + 1, p + 2}}
        hint = f"Here a was at {sorted(starts)} and b at {sorted(follows)}. Either shift will do."
        require_cells(soon_after(a, b), right, hint)
    return "As a query, that is a <-> b | a <2> b."


EXERCISES: Exercises = {
    "3.1": two_apart,
    "3.2": trigram_starts,
    "3.3": breaks_the_printed_shift,
    "4.1": frequencies,
    "4.2": similarity,
    "7.1": within_two,
}
