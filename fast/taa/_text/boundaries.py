"""Finds the sentences of a text.

The library sentencex decides which full stops end a sentence. This module gives it one paragraph
at a time, on one line, and without quotation marks or brackets, within which it would never cut.
"""

import re
from collections.abc import Iterator

# A line longer than this was not hard-wrapped, so the line breaks around it are intended.
_WIDEST_WRAPPED = 140

_BULLET = re.compile(r"[-*•‣◦]\s")
_NUMBERED = re.compile(r"\s*\d{1,2}[.)]\s")
# What sentencex sees as spaces. An apostrophe within a word stays. The library refuses lone
# surrogates, and crashes on white space beyond ASCII, such as a no-break space, after a full stop.
_SPACES = "\t-\r\x1c-\x1f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000"
_ENCLOSING = r""""“”„«»‹›()\[\]{}<>'‘’`「」『』（）"""
# So does a note's number, such as [12], which the library keeps with the sentence before it.
_HIDDEN = re.compile(
    rf"[{_SPACES}{_ENCLOSING}\ud800-\udfff](?<!\w['’](?=\w))(?<!\[(?=\d+\]))(?<!\d\])"
)
_CLOSERS = re.compile(r"""["”“»«›‹)\]}>'’‘」』）]*""")
_IDEOGRAPHIC_CLOSERS = re.compile("[”’」』）]*")
_NEXT_CHARACTER = re.compile(r"\s+(\S)")
_HTML_ENTITY = re.compile(r"&[a-z]{2,6};")
_LETTER = re.compile(r"[^\W\d_]")


def sentences_in(text: str) -> list[str]:
    """The sentences as they are written. Only the white space between them is left out."""
    found = []
    for paragraph in _paragraphs(text):
        start = 0
        for end in _sentence_ends(paragraph):
            found.append(paragraph[start:end].strip())
            start = end
    return found


def _paragraphs(text: str) -> Iterator[str]:
    """The stretches that no sentence runs out of: paragraphs, headlines and items of lists."""
    lines: list[str] = []
    for line in text.splitlines(keepends=True):
        if lines and (line.isspace() or _starts_anew(line, lines)):
            yield "".join(lines).strip()
            lines = []
        if not line.isspace():
            lines.append(line)
    if lines:
        yield "".join(lines).strip()


def _starts_anew(line: str, above: list[str]) -> bool:
    """Whether the break before this line was meant, and is not just where the text was wrapped."""
    previous, words = above[-1], line.lstrip()
    if previous.endswith("\N{PARAGRAPH SEPARATOR}") or _BULLET.match(words):
        return True
    if words[0].islower():
        return False
    if _NUMBERED.match(words) and (_NUMBERED.match(above[0]) or previous.rstrip()[-1] in ".:;"):
        return True
    follows_headline = len(above) == 1 and _is_in_capitals(previous) and not _is_in_capitals(line)
    return follows_headline or max(len(previous), len(line)) > _WIDEST_WRAPPED


def _is_in_capitals(line: str) -> bool:
    return _HTML_ENTITY.sub("", line).isupper()


def _sentence_ends(paragraph: str) -> Iterator[int]:
    """Where each sentence ends. The last one ends with the paragraph."""
    from sentencex import get_sentence_boundaries

    # Ms. is the one common title that the library does not know.
    shown = _HIDDEN.sub(" ", paragraph).replace("Ms. ", "Mr. ")
    has_letters = False
    for piece in get_sentence_boundaries("en", shown)[:-1]:
        words = piece["text"].rstrip()
        # A piece without letters, such as the number of an item, belongs to what follows it.
        has_letters = has_letters or bool(_LETTER.search(words))
        if words and has_letters and (end := _end(paragraph, piece["start_index"] + len(words))):
            has_letters = False
            yield end
    yield len(paragraph)


def _end(paragraph: str, stop: int) -> int | None:
    """The place after a full stop's closing marks, or None if the sentence goes on from there."""
    is_unspaced = paragraph[stop - 1] in "。！？｡"
    closers = (_IDEOGRAPHIC_CLOSERS if is_unspaced else _CLOSERS).match(paragraph, stop)
    end = closers.end() if closers else stop
    if is_unspaced:
        return end if end < len(paragraph) else None
    following = _NEXT_CHARACTER.match(paragraph, end)
    # A quoted question may be followed by words such as "she asked".
    return None if not following or (end > stop and following[1].islower()) else end
