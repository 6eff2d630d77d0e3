"""The common form into which every lexicon file is read."""

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

# The category of a lexicon that gives each entry one number.
SCORE = "score"


class LexiconCells(NamedTuple):
    """Entries and categories in the file's order, and (entry, category, weight) triples."""

    entries: list[str]
    categories: list[str]
    weights: list[tuple[str, str, float]]


def gathered(
    weights: list[tuple[str, str, float]],
    entries: Iterable[str] = (),
    categories: Iterable[str] = (),
) -> LexiconCells:
    """Build the cells from weights. `entries` and `categories` add any that have no weight."""
    return LexiconCells(
        list(dict.fromkeys([*entries, *(entry for entry, _, _ in weights)])),
        list(dict.fromkeys([*categories, *(category for _, category, _ in weights)])),
        weights,
    )


def tidy(cell: str) -> str:
    """The cell in Unicode form NFC, trimmed, with each run of white space as one space."""
    return " ".join(unicodedata.normalize("NFC", cell).split())
