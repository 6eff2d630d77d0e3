"""The default token rule, applied to a whole text at once with the running Python's Unicode."""

import re
import sys
import unicodedata
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

_INVISIBLE = "\N{SOFT HYPHEN}\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
# Turns every byte but the ASCII letters and digits into a space.
_ASCII_SPACED = bytes(byte if bytes([byte]).isalnum() else ord(" ") for byte in range(256))
_MAYBE_MANY_MARKS = re.compile(r"[^\w\0-\x7f]{32,}")

# Each code point's role in a token, filled in on first use. Threads that race write equal values.
_UNSEEN, _SEPARATES, _CONTINUES, _STARTS = range(4)
_ROLES = np.zeros(sys.maxunicode + 1, np.uint8)
_ROLE_OF_CATEGORY = {"L": _STARTS, "N": _STARTS, "M": _CONTINUES}

# Runs longer than any word of the scripts that are written without spaces: first Han with hiragana,
# then Thai, Lao, Myanmar and Khmer.
_UNSPACED = re.compile(
    "[\u3041-\u309f\u3400-\u9fff]{10}|[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]{25}"
)
_UNSPACED_LETTER = re.compile("[\u3041-\u30ff\u3400-\u9fff\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]")


def split(text: str, *, keep_case: bool) -> list[str]:
    if text.isascii():
        spaced_out = text.encode().translate(_ASCII_SPACED).decode()
        return (spaced_out if keep_case else spaced_out.lower()).split()
    return spaced(text.replace("\0", " "), keep_case=keep_case).split()


def spaced(text: str, *, keep_case: bool) -> str:
    """Normalise the text, and turn every character outside a token into a space, except NUL."""
    for invisible in _INVISIBLE:
        text = text.replace(invisible, "")
    if not unicodedata.is_normalized("NFC", text):
        text = _MAYBE_MANY_MARKS.sub(_with_marks_in_order, text)
        # Piece by piece, since most pieces then pass the quick check.
        text = "\0".join([unicodedata.normalize("NFC", piece) for piece in text.split("\0")])
    codes = _code_points(text.replace("İ", "I"))
    kept = np.where(_in_token(codes) | (codes == 0), codes, ord(" "))
    text = str(kept.data, "utf-32-le")
    # A space ends the context of a final sigma, so this lower-cases each token by itself.
    return text if keep_case else text.lower()


def lower(token: str) -> str:
    """The token in lower case. İ becomes i, where `str.lower` would add a combining dot."""
    return token.replace("İ", "I").lower()


def spans(text: str) -> NDArray[np.intp]:
    """The start and stop of each token in the text as written.

    Normalising neither joins nor parts tokens, so it can be left out here.
    """
    codes = _code_points(text)
    visible = np.flatnonzero(~np.isin(codes, _code_points(_INVISIBLE)))
    edges = np.flatnonzero(np.diff(_in_token(codes[visible]), prepend=False, append=False))
    return np.column_stack([visible[edges[::2]], visible[edges[1::2] - 1] + 1])


def is_unspaced(text: str) -> bool:
    """Whether some run is surely several words with no spaces between them."""
    return _UNSPACED.search(text) is not None


def has_unspaced_script(text: str) -> bool:
    return _UNSPACED_LETTER.search(text) is not None


def _with_marks_in_order(run: re.Match[str]) -> str:
    """Sort a long run of combining marks beforehand, since `normalize` takes quadratic time."""
    parts = "".join([unicodedata.normalize("NFD", character) for character in run[0]])
    groups = groupby(parts, lambda part: unicodedata.combining(part) > 0)
    return "".join(["".join(sorted(group, key=unicodedata.combining)) for _, group in groups])


def _code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def _in_token(codes: NDArray[np.uint32]) -> NDArray[np.bool_]:
    """Whether each character is part of a token."""
    roles = _ROLES.take(codes)
    if not roles.all():
        for code in np.unique(codes[roles == _UNSEEN]).tolist():
            _ROLES[code] = _ROLE_OF_CATEGORY.get(unicodedata.category(chr(code))[0], _SEPARATES)
        roles = _ROLES.take(codes)
    inside: NDArray[np.bool_] = roles == _STARTS
    marks = np.flatnonzero(roles == _CONTINUES)
    # A run of marks is inside a token if what stands before the run is.
    before = np.maximum.accumulate(np.where(np.diff(marks, prepend=-2) > 1, marks - 1, -1))
    inside[marks] = inside[before] & (before >= 0)
    return inside
