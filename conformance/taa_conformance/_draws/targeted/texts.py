"""Texts for tokenizers that have a path for ASCII, read in blocks, or hash their words."""

import unicodedata
from collections.abc import Iterator

from taa_conformance._draws.dice import Dice
from taa_conformance._draws.targeted.key_families import CONFUSABLE
from taa_conformance._draws.values import draw_text

# Each of these tokenizes differently if it is cut in two at a block's end, or read as ASCII.
_FRAGILE = (
    "aB", "É", "e\u0301", "水", "𐐀", "a\u00ad", "İ", "\u1112\u1161\u11ab", "a\u0323\u0307", "ΣΑ",
)  # fmt: skip
# Texts for a user's tokenizer, which may keep what the default rule drops, lowers or joins.
UNTIDY = ("", " ", " a  b a ", "A a, İ ß\n1", "é e\u0301 a\u00adb \0 𐐀", "b a b")
_SCRIPTS = (
    (0x0001, 0x007F), (0x0080, 0x00FF), (0x0100, 0x024F), (0x0300, 0x036F), (0x0391, 0x03C9),
    (0x0400, 0x045F), (0x05D0, 0x05EA), (0x0621, 0x0669), (0x0901, 0x096F), (0x0E01, 0x0E5B),
    (0x1E00, 0x1EF9), (0x2000, 0x2063), (0x2070, 0x2183), (0x2460, 0x24EA), (0x3000, 0x30FF),
    (0xFB00, 0xFB06), (0xFEFF, 0xFF5E), (0x10400, 0x10425), (0x1D400, 0x1D433),
)  # fmt: skip


def _is_stable(character: str) -> bool:
    """Whether it and its lower case have had their categories since Unicode 3.2."""
    return all(
        unicodedata.ucd_3_2_0.category(each) == unicodedata.category(each) != "Cn"
        for each in character + character.lower()
    )


def character_sweeps(dice: Dice) -> Iterator[str]:
    """Every character of Latin-1, and some of other scripts, within words and at their starts."""
    for first, last in _SCRIPTS:
        characters = [c for c in map(chr, range(first, last + 1)) if _is_stable(c)]
        if last > 0xFF:
            characters = list(dice.sample(characters, 32))
        for start in range(0, len(characters), 16):
            run = characters[start : start + 16]
            yield "a".join(("X", *run, "Z"))
            yield " ".join(f"{character}b" for character in run)


def confusable_words() -> Iterator[str]:
    for family in CONFUSABLE.values():
        words = [family(number) for number in (0, 1, 2, 0, 3, 1)]
        if all(isinstance(word, str) for word in words):
            yield " ".join(words)
    # Lower-case words that collide under the string hashes with the multipliers 31 and 33.
    yield "aÿ bà aÿ c0 aà"
    yield "an c0 ar c4 c0 at c2 at"
    yield "ΟΔΟΣ ΟΔΟΣ.Α Σ ΑΣΑ ΑΣ1 οδοσ"


def long_texts(dice: Dice, size: int) -> Iterator[str]:
    """Texts of `size` characters or more. They have few words, so that the matrix stays small."""
    word = "w" * (size - 1)
    yield f"{word}a {word}b {word} {word}ab {word}A"
    yield f"{'a'.ljust(size - 1)}B"
    yield f"{'a'.ljust(size - 1)}e\u0301"
    fragile = dice.pick(_FRAGILE)
    yield f"{'Ab'.ljust(size - 1)}{fragile}c ab"
    yield f"x{' ' * dice.below(2)}{fragile * size} {fragile}"


def long_and_untidy(dice: Dice) -> Iterator[str]:
    """Texts with a fragile sequence across character 2¹³, and a long text of awkward words."""
    for _ in range(3):
        fragile = dice.deal("fragile", _FRAGILE)
        yield f"{'Ab'.ljust(2**13 - 1)}{fragile}c ab"
        yield f"{'w' * (2**13 - 2)}{fragile}{fragile} ab"
    yield " ".join(draw_text(dice, 8) for _ in range(20)).ljust(2**13, ".") + "ΟΔΟΣ.Α"


def many_words(dice: Dice, count: int, terms: int) -> str:
    """A text of `count` words with `terms` distinct ones, of which one occurs only at the end."""
    words = [f"w{number % max(terms - 1, 1)}" for number in range(count - 1)]
    return dice.pick((" ", "\n", ", ")).join((*dice.shuffled(words), "Last"))
