"""Finds the characters of the original text that each token came from.

A user's tokenizer gives only strings, which may be stems or lemmas. Three methods are tried, from
the surest to the least sure: searching for each token, tokenizing each word alone, and a diff.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from functools import cache, partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from taa._text import cleaning, rule
from taa._text.tokenizer import Splitter, Tokenizer, refiner, split, without_refining

# The start and stop of a token whose place is not known.
UNPLACED = -1

Spans = NDArray[np.intp]


def token_spans(text: str, tokenizer: Splitter) -> Spans:
    """The start and stop of each token, in characters. A dropped number has its span too."""
    if ours := refiner(tokenizer):
        return _with_compounds(token_spans(text, without_refining(ours)), ours._words(text), ours)
    if type(tokenizer) is Tokenizer and tokenizer.clean:
        starts, stops = token_spans(cleaning.cleaned(text), replace(tokenizer, clean=False)).T
        origins = cleaning.origins(text)
        return np.column_stack([origins[starts, 0], origins[stops - 1, 1]])
    if type(tokenizer) is Tokenizer:
        return rule.spans(text) if tokenizer.pattern is None else _matches(tokenizer.pattern, text)
    tokens, words = split(tokenizer, text), rule.spans(text)
    found = _search(text, tokens)
    if found is not None and _cover(found, words, len(text)):
        return found
    split_piece = cache(partial(split, tokenizer))
    for pieces in words, _matches(r"\S+", text):
        if (spans := _piece_by_piece(text, tokens, pieces, split_piece)) is not None:
            return spans
    if found is not None and _are_whole_words(found, words, text):
        return found
    return _aligned(text, tokens, words)


def joined_spans(words: Sequence[str | None], tokenizer: Splitter) -> Spans:
    """The token spans of an already split document, in its words joined by single spaces.

    A gap is not shown, so its span is empty.
    """
    widths = np.array([0 if word is None else len(word) + 1 for word in words], np.intp)
    starts = np.cumsum(widths) - widths
    spans = np.column_stack([starts, starts + np.maximum(widths - 1, 0)])
    return refined_spans(spans, words, tokenizer)


def refined_spans(spans: Spans, words: Sequence[str | None], tokenizer: Splitter) -> Spans:
    """Turn the spans of words into those of tokens, by merging the words of each compound."""
    ours = refiner(tokenizer)
    return _with_compounds(spans, words, ours) if ours else spans


def _with_compounds(spans: Spans, words: Sequence[str | None], tokenizer: Tokenizer) -> Spans:
    """The spans of the words, with one span in place of those of each compound."""
    if not tokenizer.compounds:
        return spans
    kept = np.ones(len(spans), np.bool_)
    for start, stop in tokenizer._compounds.matches(tokenizer._stems_among_gaps(words)):
        spans[start, 1], kept[start + 1 : stop] = spans[stop - 1, 1], False
    return spans[kept]


def _matches(pattern: str | re.Pattern[str], text: str) -> Spans:
    found = [match.span() for match in re.finditer(pattern, text) if match[0]]
    return np.array(found, np.intp).reshape(-1, 2)


def _search(text: str, tokens: list[str]) -> Spans | None:
    """Look for each token after the one before, ignoring case. None if one is not there."""
    lowered, spans, stop = _lower_in_place(text), [], 0
    for token in tokens:
        start = lowered.find(_lower_in_place(token), stop)
        if start < 0:
            return None
        stop = start + len(token)
        spans.append((start, stop))
    return np.array(spans, np.intp).reshape(-1, 2)


def _cover(spans: Spans, words: Spans, length: int) -> bool:
    """Whether every character of every word lies in some span."""
    return not (_inside(words, length) & ~_inside(spans, length)).any()


def _inside(spans: Spans, length: int) -> NDArray[np.bool_]:
    starts, stops = (np.bincount(edges, minlength=length + 1) for edges in spans.T)
    return np.cumsum(starts - stops) > 0


def _are_whole_words(spans: Spans, words: Spans, text: str) -> bool:
    return np.array_equal(_widened(spans, words, text), spans)


def _piece_by_piece(
    text: str, tokens: list[str], pieces: Spans, split_piece: Callable[[str], list[str]]
) -> Spans | None:
    """Place the tokens by tokenizing each piece alone, or None if that gives other tokens."""
    written = [text[start:stop] for start, stop in pieces.tolist()]
    if list(chain.from_iterable(map(split_piece, written))) != tokens:
        return None
    within = {piece: _within(piece, split_piece(piece)) for piece in set(written)}
    spans = [within[piece] + start for piece, start in zip(written, pieces[:, 0], strict=True)]
    return np.concatenate([pieces[:0], *spans])


def _within(piece: str, tokens: list[str]) -> Spans:
    """The spans of tokens within a short piece.

    If they cannot be told, each spans all its words.
    """
    words = rule.spans(piece)
    if (found := _search(piece, tokens)) is not None:
        return _widened(found, words, piece)
    if len(words) == len(tokens):
        return words
    whole = (words[0, 0], words[-1, 1]) if len(words) else (0, len(piece))
    return np.tile(np.array(whole, np.intp), (len(tokens), 1))


def _widened(spans: Spans, words: Spans, text: str) -> Spans:
    """Grow each span to the ends of its words, as far as its neighbours leave room.

    In a script without spaces the default rule finds clauses, not words, so those stay as they are.
    """
    spaced = [not rule.has_unspaced_script(text[start:stop]) for start, stop in words.tolist()]
    # Where a cut at each place must move to, leftwards and rightwards, so as not to part a word.
    left, right = np.arange(len(text) + 1), np.arange(len(text) + 1)
    for start, stop in words[np.array(spaced, np.bool_)].tolist():
        left[start + 1 : stop], right[start + 1 : stop] = start, stop
    stops = np.minimum(right[spans[:, 1]], np.append(spans[1:, 0], len(text))[: len(spans)])
    starts = np.maximum(left[spans[:, 0]], np.append(0, stops)[:-1])
    return np.column_stack([starts, stops])


def _aligned(text: str, tokens: list[str], words: Spans) -> Spans:
    """Line up the words within the tokens with the text's words, as a diff does.

    A changed run is paired off only if it has as many words on both sides.
    """
    parts = [rule.split(token, keep_case=False) for token in tokens]
    given = list(chain.from_iterable(parts))
    places = np.full((len(given), 2), UNPLACED, np.intp)
    matcher = SequenceMatcher(None, given, rule.split(text, keep_case=False))
    for _, first, last, start, stop in matcher.get_opcodes():
        if last - first == stop - start:
            places[first:last] = words[start:stop]
    spans, at = np.full((len(tokens), 2), UNPLACED, np.intp), 0
    for number, part in enumerate(parts):
        if part:
            spans[number] = places[at, 0], places[at + len(part) - 1, 1]
        at += len(part)
    return spans


def _lower_in_place(text: str) -> str:
    """Lower-case the text, keeping every offset, and with one form for sigma."""
    return rule.lower(text).replace("ς", "σ")
