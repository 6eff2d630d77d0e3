"""Where tokens stand in the text as written."""

import re

import numpy as np
from numpy.typing import NDArray

from taa._text import rule
from taa._text.tokenizer import Splitter, Tokenizer, split

# How many characters ahead a token is looked for: more after each miss, up to a bound.
_REACH, _FARTHEST = 200, 10_000


def token_spans(text: str, tokenizer: Splitter) -> NDArray[np.intp]:
    """The start and stop of each token, in characters."""
    if type(tokenizer) is not Tokenizer:
        return search_spans(text, split(tokenizer, text))
    if tokenizer.pattern is None:
        return rule.spans(text)
    found = [match.span() for match in re.finditer(tokenizer.pattern, text) if match[0]]
    return np.array(found, np.intp).reshape(-1, 2)


def search_spans(text: str, tokens: list[str]) -> NDArray[np.intp]:
    """Look for each token after the one before, ignoring case.

    A token that does not follow closely, such as a lemma, gets an empty span where the search
    stood, so that it cannot drag the later ones out of place.
    """
    lowered = _lower_in_place(text)
    spans = np.empty((len(tokens), 2), np.intp)
    stop, reach = 0, _REACH
    for number, token in enumerate(tokens):
        start = lowered.find(_lower_in_place(token), stop, stop + reach + len(token))
        if start < 0:
            start, reach = stop, min(reach + _REACH, _FARTHEST)
        else:
            stop, reach = start + len(token), _REACH
        spans[number] = start, stop
    return spans


def _lower_in_place(text: str) -> str:
    """Lower case in which no character moves, or depends on its neighbours."""
    return rule.lower(text).replace("ς", "σ")
