"""The values and texts that cases are made of."""

from fractions import Fraction
from math import inf, nan

from taa_conformance._cases.grid import Value
from taa_conformance._draws.dice import Dice

# Each semiring's usual palette. Sums and products of a few of these are exact even as floats.
SMALL: dict[str, tuple[Value, ...]] = {
    "BOOLEAN": (True,),
    "NATURAL": (1, 2, 3, 5, 10),
    "INTEGER": (1, -1, 2, -2, 3, -3, 10),
    "RATIONAL": tuple(map(Fraction, ("1", "-1", "1/2", "1/3", "-1/3", "2/3", "3", "-5/2"))),
    "REAL": (1.0, -1.0, 2.0, 0.5, -0.5, 3.0, -2.25, 10.0),
    "MAX_PLUS": (0.0, 1.0, -1.0, 2.0, -2.5, 0.5, 10.0),
    "MIN_PLUS": (0.0, 1.0, -1.0, 2.0, -2.5, 0.5, 10.0),
    "MAX_MIN": (0.0, inf, 1.0, -1.0, 2.5, -3.0, 10.0),
    "MAX_TIMES": (1.0, 2.0, 0.5, 3.0, 0.25, 10.0),
    "WORDS": ("a", "b", "", "ab", "ba", "c"),
    "DIVISORS": (2, 3, 30, 5, 6, 10, 15),
}

_NEAR_32 = (1, 2, 50_000, 2**31 - 1, 2**31, 2**32, 2**24 + 1, 255)
_NEAR_64 = (1, 2, 2**53, 2**53 + 1, 2**62, 2**63 - 1, 3_037_000_500, 2**62 + 1)
_PAST_64 = (1, 2**63 - 1, 2**63, 2**64 + 1)
_TROPICAL = (0.0, 2.0**24 + 1, 2.0**31, -(2.0**31) - 1, 2.0**40 + 0.5, 2.0**-10)


def _signed(values: tuple[int, ...]) -> tuple[int, ...]:
    return (*values, *(-value for value in values))


# Each semiring's other palettes: near the limits of machine numbers, or close to each other.
WIDE: dict[str, tuple[tuple[Value, ...], ...]] = {
    "NATURAL": (_NEAR_32, _NEAR_64, _NEAR_32, _NEAR_64, _PAST_64),
    "INTEGER": (_signed(_NEAR_32), (*_signed(_NEAR_64), -(2**63)), _signed(_PAST_64)),
    "RATIONAL": (
        (Fraction(1, 10), Fraction(1, 2**64 + 1), Fraction(2**63 + 1, 3), Fraction(-(2**70))),
        (Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**20), Fraction(-1, 7)),
    ),
    "REAL": (
        (0.1, 0.2, 0.3, -0.3, 1 / 3, 0.1 + 0.2, 2.0**24 + 1),
        (1.0, 1e16, -1e16, 2.0**63, 1e100, -1e100, 0.1),
        (1e-20, -1e-20, 3e-100, 1e-9, 1.0, 1 + 2.0**-52),
    ),
    "MAX_PLUS": (_TROPICAL,),
    "MIN_PLUS": (_TROPICAL,),
    "MAX_MIN": ((0.1, 2.0**24 + 1, 2.0**63, -1e300, 1e300, 1e-300, inf),),
    "MAX_TIMES": ((1.0, 2.0**24 + 1, 2.0**31, 2.0**63, 2.0**-40),),
}

# Any two of these are comparable, so Sort can rank them.
DIVISOR_CHAINS = ((2, 6, 30), (5, 15, 30), (3, 6, 30), (5, 10, 30))

# For each semiring, things that it must refuse as values.
NOT_VALUES: dict[str, tuple[Value, ...]] = {
    "BOOLEAN": (1, 2, "x", None, 0),
    "NATURAL": (-1, 0.5, 2.0, "1", None, Fraction(1, 2), 0.0),
    "INTEGER": (0.5, 2.0, "1", None, Fraction(1, 2), inf),
    "RATIONAL": (0.5, "1", None, nan),
    "REAL": (nan, inf, -inf, "1", None, Fraction(1, 2)),
    "MAX_PLUS": (inf, nan, "1", None),
    "MIN_PLUS": (-inf, nan, "1", None),
    "MAX_MIN": (nan, "1", None, Fraction(1, 2)),
    "MAX_TIMES": (-1.5, inf, nan, -1, "1"),
}

# These use only characters whose properties have not changed since Unicode 9, so that backends
# with different versions of Unicode agree.
_WORDS = (
    ("a", "b", "c"),
    ("a", "A", "day", "Day", "x7", "7", "007", "snake_case", "won't", "U.S.", "3.14", "a-b"),
    (
        "é",
        "e\u0301",
        "É",
        "İzmir",
        "I\u0307zmir",
        "izmir",
        "ΟΔΟΣ",
        "οδος",
        "Straße",
        "STRASSE",
        "ǅ",
    ),
    ("किसान", "水", "很重要", "❤️love", "love", "\u0301x", "²", "Ⅷ", "٣", "ﬁn", "𐐀", "😀"),
    ("co\u00adop", "coop", "a\u200db", "a\u200cb", "a\u200bb", "ab", "e\u00ad\u0301", "é"),
)
_SEPARATORS = (" ", " ", " ", ", ", "\n", "\u00a0", "_", "", "\0", " — ")


def draw_text(dice: Dice, most_words: int = 5) -> str:
    words = dice.pick(_WORDS)
    count = dice.below(most_words + 1)
    text = "".join(dice.pick(_SEPARATORS) + dice.pick(words) for _ in range(count))
    return text.removeprefix(" ") + dice.pick(("", "", ".", " "))
