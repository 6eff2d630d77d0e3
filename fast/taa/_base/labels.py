"""Keys and values as short text that cannot disturb a terminal."""

from fractions import Fraction
from itertools import accumulate
from unicodedata import category, east_asian_width

WIDEST_LABEL = 32
_FILLERS = frozenset("\u115f\u1160\u3164\uffa0")  # letters that draw nothing


def label(thing: object) -> str:
    """A key or a value as short text. Strings other than words are quoted, so 1 and '1' differ."""
    text = _spell(thing)
    room = 4 * WIDEST_LABEL
    text = escaped(text if len(text) <= 2 * room else text[:room] + text[-room:])
    if len(text) <= 2 * WIDEST_LABEL and display_width(text) <= WIDEST_LABEL:
        return text
    # Ids and n-grams often differ only at the end, so we cut out the middle.
    half = WIDEST_LABEL // 2
    return _prefix(text, half) + "…" + _prefix(text[::-1], half - 1)[::-1]


def quantity(count: int) -> str:
    """A count with its thousands marked, or its order of magnitude if that would fill a line."""
    return f"{count:,}" if count.bit_length() <= 128 else f"about 2^{count.bit_length() - 1}"


def escaped(text: str) -> str:
    """The text with control, bidirectional and invisible characters written as escapes."""
    return "".join(ascii(c)[1:-1] if c in _FILLERS or not c.isprintable() else c for c in text)


def display_width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    return sum(map(_columns, text))


def _columns(character: str) -> int:
    if category(character) in ("Mn", "Me"):
        return 0
    return 2 if east_asian_width(character) in ("W", "F") else 1


def _prefix(text: str, room: int) -> str:
    return text[: sum(used <= room for used in accumulate(map(_columns, text[:WIDEST_LABEL])))]


def _spell(thing: object) -> str:
    match thing:
        case str():
            is_word = thing.isidentifier() and thing.isprintable() and _FILLERS.isdisjoint(thing)
            return thing if is_word else repr(thing)
        case tuple():
            return f"({', '.join(map(_spell, thing))}{',' if len(thing) == 1 else ''})"
        case float():
            return format(thing, ".6g")
        case Fraction(numerator=above, denominator=below):
            return _spell(above) if below == 1 else f"{_spell(above)}/{_spell(below)}"
        case int() if thing.bit_length() > 10_000:  # past Python's limit on printed digits
            return f"{'-' if thing < 0 else ''}<{thing.bit_length():,} bits>"
        case set() | frozenset():
            return f"{{{', '.join(sorted(map(_spell, thing)))}}}"
    return repr(thing)
