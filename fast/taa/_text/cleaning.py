"""Detects and removes the markup and odd letters that web pages and PDFs leave in a text.

`Tokenizer(clean=True)` removes them. Without it, they get a warning.
"""

import html
import re
import unicodedata
from collections.abc import Iterable
from html.entities import html5

import numpy as np
from numpy.typing import NDArray

from taa._base.notes import note
from taa._text.batches import Texts

# Only a sample this large is searched for markup, so that the search takes no noticeable time.
SAMPLE_TEXTS = 1 << 10
SAMPLE_CHARACTERS = 1 << 17

# The semicolon is required, or "&copy=1" in an address would count. An entity that was escaped
# twice, as "&amp;quot;" is, is one entity.
_ENTITY = re.compile(
    r"&(?:amp;){0,3}(#[0-9]{1,7};|#[xX][0-9A-Fa-f]{1,6};|[A-Za-z][A-Za-z0-9]{1,31};)"
)
# This matches only common elements, and attributes with values, so that "<IBM>" and "a<b and c>d"
# are not taken for tags.
_TAG = re.compile(
    r"</?(?i:a|b|blockquote|body|br|code|div|em|font|h[1-6]|hr|html|i|img|li|ol|p|pre|span|strong"
    r"|sub|sup|table|tbody|td|th|thead|tr|u|ul)"
    r"""(?:\s++[\w:-]++=(?:"[^"<]*+"|'[^'<]*+'|[^\s<>"']++))*+\s*+/?>"""
)
# Other shapes of ordinary letters. Full NFKC would also join "Acme™" into one word.
_LIGATURES = "\ufb00-\ufb06\ufb13-\ufb17\u0132\u0133\u01c4-\u01cc"
_STYLED = "\uff10-\uff19\uff21-\uff3a\uff41-\uff5a\uff66-\uff9f\U0001d400-\U0001d7ff"
_ARABIC_SHAPES = "\ufb50-\ufdef\ufe70-\ufefc"
_VARIANT = re.compile(f"[{_LIGATURES}{_STYLED}{_ARABIC_SHAPES}]")
_DEBRIS = re.compile(f"{_ENTITY.pattern}|{_TAG.pattern}|{_VARIANT.pattern}")

_KINDS_OF_VARIANT = {
    re.compile(f"[{_LIGATURES}]"): "ligatures, such as 'ﬁ' (U+FB01) for 'fi'",
    re.compile(f"[{_STYLED}]"): "wide, narrow or styled letters, such as 'Ａ' or '𝐀' for 'A'",
    re.compile(f"[{_ARABIC_SHAPES}]"): "presentation forms of Arabic letters",
}
_ADVICE = "pass --clean-text (tokenizer=taa.Tokenizer(clean=True) in Python)."


def cleaned(text: str) -> str:
    if text.isascii() and "&" not in text and "<" not in text:
        return text
    return _DEBRIS.sub(_replacement, text)


def origins(text: str) -> NDArray[np.intp]:
    """For each character of the cleaned text, the start and stop of its source in `text`."""
    repeats, stops = np.ones(len(text), np.intp), np.arange(1, len(text) + 1)
    for found in _DEBRIS.finditer(text):
        start, stop = found.span()
        repeats[start:stop] = 0
        repeats[start], stops[start] = len(_replacement(found)), stop
    return np.column_stack([np.arange(len(text)), stops]).repeat(repeats, axis=0)


def _replacement(found: re.Match[str]) -> str:
    if found[0].startswith("<"):
        return " "
    if found[1] is None:
        return _folded(found)
    # An unknown name, as in "R&D;", is kept, though an escaped ampersand before it is decoded.
    entity = f"&{found[1]}"
    return _VARIANT.sub(_folded, html.unescape(entity)) if _is_entity(found[1]) else entity


def _folded(letter: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", letter[0])


def _is_entity(name: str) -> bool:
    return name.startswith("#") or name in html5


def variants_in(text: str) -> frozenset[str]:
    """The letters of a text that are other shapes of ordinary ones."""
    return frozenset(() if text.isascii() else _VARIANT.findall(text))


def note_variants(letters: Iterable[str]) -> None:
    joined = "".join(letters)
    for pattern, kind in _KINDS_OF_VARIANT.items():
        if pattern.search(joined):
            note(
                f"The text has {kind}. A word that is written with them counts apart from its "
                f"plain spelling. To fold them, {_ADVICE}"
            )


def has_markup(text: str) -> bool:
    return _has_entities(text) or _has_tags(text)


def _has_entities(text: str) -> bool:
    return "&" in text and any(map(_is_entity, _ENTITY.findall(text)))


def _has_tags(text: str) -> bool:
    return "<" in text and _TAG.search(text) is not None


def note_markup(sample: str) -> None:
    """Warn of HTML. The messages quote no text, so those of all batches merge into one."""
    if _has_entities(sample):
        note(
            "The text has HTML entities, such as &amp;, whose names are counted as words. "
            f"To decode them, {_ADVICE}"
        )
    if _has_tags(sample):
        note(
            "The text has HTML tags, such as <br>, whose names are counted as words. "
            f"To drop them, {_ADVICE}"
        )


def text_sample(texts: Texts) -> str:
    """The beginnings of texts from all over the corpus. A small corpus is taken whole."""
    stride = len(texts) // SAMPLE_TEXTS + 1
    if isinstance(texts, list):
        chosen = texts[::stride]
    else:
        # Polars would hang in a forked process if it cut the texts, so few are copied whole.
        stride = max(stride, int(texts.estimated_size()) // (8 * SAMPLE_CHARACTERS))
        chosen = [texts[at] for at in range(0, len(texts), stride)]
    length = SAMPLE_CHARACTERS // max(len(chosen), 1)
    # Anything that is not a str raises TypeError here, which `document_term_matrix` relies on.
    return "\n".join([str.__getitem__(text, slice(length)) for text in chosen])
