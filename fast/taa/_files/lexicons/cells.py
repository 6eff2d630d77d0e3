"""What every form of lexicon is read into."""

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

# The category of a lexicon that gives each entry one number.
SCORE = "score"


class LexiconCells(NamedTuple):
    """The entries and the categories in the order of the file, and each weight that it gives."""

    entries: list[str]
    categories: list[str]
    weights: list[tuple[str, str, float]]


def gathered(
    weights: list[tuple[str, str, float]],
    entries: Iterable[str] = (),
    categories: Iterable[str] = (),
) -> LexiconCells:
    """`entries` and `categories` name those that the file lists even if they have no weight."""
    return LexiconCells(
        list(dict.fromkeys([*entries, *(entry for entry, _, _ in weights)])),
        list(dict.fromkeys([*categories, *(category for _, category, _ in weights)])),
        weights,
    )


def tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).split())
