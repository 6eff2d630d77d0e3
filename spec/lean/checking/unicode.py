"""This Python's Unicode tables, which the model's token rule needs and Lean lacks."""

import sys
import unicodedata
from unicodedata import category, combining, normalize

from taa_conformance._cases.scalars import Json

UNASSIGNED = {"Cn", "Co", "Cs"}


def unicode_tables() -> Json:
    """The fields of `Tables` in Backend/Unicode.lean."""
    assigned = [c for c in map(chr, range(sys.maxunicode + 1)) if category(c) not in UNASSIGNED]
    decomposed = {c: parts for c in assigned if (parts := normalize("NFD", c)) != c}
    # Python shows these two properties only through its rule for a final sigma.
    cased = {c for c in assigned if _keeps_sigma_medial(c)}
    ignorable = [c for c in assigned if c not in cased and _keeps_sigma_medial(f"{c}a")]
    return {
        "letters_and_numbers": "".join(c for c in assigned if category(c)[0] in "LN"),
        "marks": "".join(c for c in assigned if category(c)[0] == "M"),
        "cased": "".join(sorted(cased)),
        "case_ignorable": "".join(ignorable),
        "lower_case": [[c, c.lower()] for c in assigned if c.lower() != c],
        "decompositions": list(decomposed.items()),
        "compositions": [[_pair(c), c] for c in decomposed if normalize("NFC", c) == c],
        "combining_classes": [[c, combining(c)] for c in assigned if combining(c)],
    }


def _keeps_sigma_medial(following: str) -> bool:
    return f"aΣ{following}".lower()[1] == "σ"


def _pair(composite: str) -> str:
    """The two characters that compose to this one. Hangul syllables are in no table."""
    if listed := unicodedata.decomposition(composite):
        return "".join(chr(int(code, 16)) for code in listed.split())
    letters = normalize("NFD", composite)
    return normalize("NFC", letters[:-1]) + letters[-1]
