"""The stretch of a document that shows a topic best, with the topic's words marked."""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterator

from taa._keys import Key
from taa._reports.markup import tag
from taa._text.spans import token_spans
from taa._text.tokenizer import Tokenizer

EXCERPT_CHARACTERS = 330
_LEAD_CHARACTERS = 60
_SEARCHED_CHARACTERS = 200_000


def excerpt(text: str, words: Collection[Key]) -> Iterator[str]:
    text = " ".join(text[:_SEARCHED_CHARACTERS].split())
    sought = {str(word).lower() for word in words}
    spans = token_spans(text, Tokenizer()).tolist()
    marks = [(start, stop) for start, stop in spans if text[start:stop].lower() in sought]
    start, stop = _window(text, [start for start, _ in marks])
    yield "… " * (start > 0)
    for first, last in marks:
        if start <= first and last <= stop:
            yield text[start:first]
            yield tag("mark", text[first:last])
            start = last
    yield text[start:stop] + " …" * (stop < len(text))


def _window(text: str, marks: list[int]) -> tuple[int, int]:
    """The window with the most marks, from the start of a sentence or else of a word."""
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
