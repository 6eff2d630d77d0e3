"""The default token rule (erratum tokens)."""

import unicodedata

from taa_reference._errors import InvalidArgument

INVISIBLE = "\N{SOFT HYPHEN}\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"


def split_words(text: str) -> list[str]:
    """The words of a text, in lower case.

    Soft hyphens and zero-width joiners and non-joiners are dropped, the rest is normalised to
    NFC, and İ is read as I. A word starts at a letter or number, and runs on through letters,
    marks and numbers (the Unicode categories L, M and N). All else separates.
    """
    require_text(text)
    visible = "".join(character for character in text if character not in INVISIBLE)
    words = [""]
    for character in unicodedata.normalize("NFC", visible).replace("İ", "I"):
        category = unicodedata.category(character)[0]
        if category in {"L", "N"} or (category == "M" and words[-1]):
            words[-1] += character
        else:
            words.append("")
    return [word.lower() for word in words if word]


def require_text(text: object) -> None:
    if not isinstance(text, str):
        raise InvalidArgument(f"Expected a text as a str, found {text!r}.")
