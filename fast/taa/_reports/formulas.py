"""Keeps a spreadsheet from running any part of a text as a formula."""

import re

_LEAD = r"[=+\-@＝＋－＠]"

# A spreadsheet that splits at semicolons or tabs does not see the quotes of our cells. For it, a
# new cell also starts after each semicolon, tab and line break.
_FORMULA = re.compile(
    rf"""
    \A (?= [\t\r] | \s*+{_LEAD} )
    | (?<=[;\t\r\n]) (?= [\t\r] | (?:[^\S\t\r\n]|")*+{_LEAD} )
    """,
    re.VERBOSE,
)

# A text that matches this is safe, and nearly all do. Unlike `_FORMULA`, Polars can run it.
PLAIN = r"^\w[^;\t\r\n]*$"


def defused(text: str) -> str:
    """The text with an apostrophe wherever a formula could start."""
    return _FORMULA.sub("'", text)
