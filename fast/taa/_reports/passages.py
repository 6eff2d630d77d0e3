"""The stretch of a document that shows a topic best, with the topic's terms marked."""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from taa._base.notes import notes_to
from taa._keys import Key
from taa._reports.markup import tag
from taa._text import stopping
from taa._text.corpus import Corpus
from taa._text.spans import UNPLACED
from taa._text.tokenizer import Splitter
from taa._text.tokens import tokenizer_for, tokens_of
from taa._text.written import text_with_spans

Mark = tuple[int, int]  # where a run of characters to highlight starts and stops

EXCERPT_CHARACTERS = 330
_LEAD_CHARACTERS = 60
_SEARCHED_CHARACTERS = 200_000


def find_marks(
    document: Corpus, terms: Collection[Key], tokenizer: Splitter | None, stop_words: Any
) -> list[Mark]:
    """The characters that were counted as these terms, in a corpus of one document.

    The text is split just as it was for the matrix, so a stem marks each of its forms. Marks that
    overlap, as those of n-grams can, are joined.
    """
    if isinstance(text := document._documents[0], str) and len(text) > _SEARCHED_CHARACTERS:
        document = Corpus([text[:_SEARCHED_CHARACTERS]])
    tokenizer = tokenizer_for(document._documents, tokenizer)
    with notes_to(lambda message: None):  # Counting has already given these warnings.
        stops = stopping.stop_phrases(stop_words, tokenizer)
        tokens = stopping.remove(tokens_of(document._documents, tokenizer), stops)
    phrases = [term if isinstance(term, tuple) else (term,) for term in terms]
    words = dict.fromkeys(str(word) for phrase in phrases for word in phrase)
    numbers = {word: number for number, word in enumerate(words)}
    # A gap has the id -1, and so indexes the entry that is appended here.
    found = np.append(tokens.look_up(numbers, ignore_case=False), -1)[tokens.ids].tolist()
    spans = text_with_spans(document, 0, tokenizer)[1].tolist()
    sought = [[numbers[str(word)] for word in phrase] for phrase in phrases]
    marks = (
        (spans[at][0], spans[at + len(phrase) - 1][1])
        for at, number in enumerate(found)
        for phrase in sought
        if number == phrase[0] and found[at : at + len(phrase)] == phrase
    )
    return _joined(sorted(mark for mark in marks if UNPLACED not in mark))


def _joined(marks: list[Mark]) -> list[Mark]:
    joined: list[Mark] = []
    for start, stop in marks:
        if joined and start < joined[-1][1]:
            joined[-1] = joined[-1][0], max(stop, joined[-1][1])
        else:
            joined.append((start, stop))
    return joined


def excerpt(text: str, marks: list[Mark]) -> Iterator[str]:
    """The pieces of an excerpt, as text and as <mark> elements, from where marks are densest."""
    text, marks = _with_single_spaces(text[:_SEARCHED_CHARACTERS], marks)
    start, stop = _window(text, [start for start, _ in marks])
    yield "… " * (start > 0)
    for first, last in marks:
        if start <= first and last <= stop:
            yield text[start:first]
            yield tag("mark", text[first:last])
            start = last
    yield text[start:stop] + " …" * (stop < len(text))


def _with_single_spaces(text: str, marks: list[Mark]) -> tuple[str, list[Mark]]:
    """The text with one space for each run of white space, and the marks' new places."""
    is_kept = np.ones(len(text), np.bool_)
    for surplus in re.finditer(r"^\s+|(?<=\s)\s+", text):
        is_kept[surplus.start() : surplus.end()] = False
    places = [0, *np.cumsum(is_kept).tolist()]
    moved = [(places[start], places[stop]) for start, stop in marks if stop <= len(text)]
    return " ".join(text.split()), moved


def _window(text: str, marks: list[int]) -> tuple[int, int]:
    """The start and stop of the excerpt with the most marks. It starts at a sentence or a word."""
    if len(text) <= EXCERPT_CHARACTERS:
        return 0, len(text)
    reach = EXCERPT_CHARACTERS - _LEAD_CHARACTERS
    best = max(
        marks, key=lambda at: bisect_left(marks, at + reach) - bisect_left(marks, at), default=0
    )
    start = max(0, best - _LEAD_CHARACTERS)
    lead = re.match(r".*[.!?] |\S* ", text[start:best]) if start else None
    start += lead.end() if lead else 0
    stop = start + EXCERPT_CHARACTERS
    space = text.rfind(" ", stop - 30, stop)
    return start, space if space > 0 and stop < len(text) else stop
