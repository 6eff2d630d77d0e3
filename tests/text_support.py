"""Awkward texts."""

from hypothesis import strategies as st

AWKWARD = [
    *"aAbBIJK09zZ@[`{/:_'-=< \n\0\x7f",
    *"İıΣσςßẞǅéÅ水がकिー½Ⅷ𝐀“”—❤\xa0\x85\u212a\u212b\u2028\ufe0f",
    *"\u00ad\u200c\u200d",  # dropped
    *"\u0301\u0307\u030a\u030c\u0323\u0338\u0345\u3099",  # marks that compose
    *"\u1100\u1161\u11a8",  # letters that compose
    *"\u2adc\U0001d15e\u0958",  # what NFC splits
    *["\ud800", "\udc00", "abcdefgh", "abcdefghabcdefgh", "абвгд", " ", " "],
]
awkward_texts = st.lists(st.sampled_from(AWKWARD) | st.characters(), max_size=25).map("".join)

words = st.sampled_from(["a", "A", "b", "B", "c", "é", "É"])


def sentences(most, least=0):
    """Few different words, so that n-grams repeat and names overlap."""
    parts = st.tuples(words, st.sampled_from([" ", " ", ".\n", "—"]))
    return st.lists(parts.map("".join), min_size=least, max_size=most).map("".join)


def cells(a):
    """The non-zero cells of one of our arrays, or of the reference's."""
    items = a.cells.items() if hasattr(a, "cells") else a.items()
    return {cell: value for cell, value in items if value}
