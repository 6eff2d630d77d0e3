"""Keys and values as short text that is safe to print."""

import unicodedata
from fractions import Fraction

LONGEST = 32
BLANK_LETTERS = "\u115f\u1160\u3164\uffa0"  # Printable to Python, yet invisible.


def label(thing: object, longest: int = LONGEST) -> str:
    """A plain word stands bare and any other string is quoted, so 1 and '1' differ."""
    return clipped(printable(spelled(thing)), longest)


def spelled(thing: object) -> str:
    if isinstance(thing, tuple):
        return "(" + ", ".join(map(spelled, thing)) + (",)" if len(thing) == 1 else ")")
    if isinstance(thing, str):
        return thing if thing.isidentifier() and printable(thing) == thing else repr(thing)
    if isinstance(thing, Fraction):
        return spelled(thing.numerator) + f"/{spelled(thing.denominator)}" * (thing.denominator > 1)
    if isinstance(thing, float):
        return f"{thing:.6g}"
    if isinstance(thing, int) and thing.bit_length() > 10_000:  # Python will not print these.
        return f"{'-' * (thing < 0)}<{thing.bit_length():,} bits>"
    if isinstance(thing, set | frozenset):
        return "{" + ", ".join(sorted(map(spelled, thing))) + "}"
    return repr(thing)


def printable(text: str) -> str:
    """The text with its control, bidirectional and invisible characters written as escapes."""
    return "".join(
        c if c.isprintable() and c not in BLANK_LETTERS else ascii(c)[1:-1] for c in text
    )


def width(text: str) -> int:
    """The columns that a terminal gives the text: none for a mark, two for a wide character."""
    spacing = [c for c in text if unicodedata.category(c) not in {"Mn", "Me"}]
    return sum(2 if unicodedata.east_asian_width(c) in {"W", "F"} else 1 for c in spacing)


def clipped(text: str, longest: int) -> str:
    """Long text loses its middle, because keys often differ only at their ends."""
    if len(text) <= 2 * longest and width(text) <= longest:
        return text
    head, tail = text[:longest], text[-longest:]
    while width(head) > longest // 2:
        head = head[:-1]
    while width(tail) > (longest - 1) // 2:
        tail = tail[1:]
    return f"{head}…{tail}"
