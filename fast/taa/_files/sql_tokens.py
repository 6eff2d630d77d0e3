"""Splits an SQL condition into tokens, and refuses what Polars would misread or should not run."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from taa._base.errors import InvalidArgument, brief
from taa._files.columns import find_column, match_column

_TOKEN = re.compile(
    r"""(?P<string>'(?:[^']|'')*')
      | (?P<quoted>"(?:[^"]|"")*"|`[^`]*`)
      | (?P<date>\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d\b)
      | (?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)
      | (?P<word>\w+)
      | (?P<sign><=>|<=|>=|<>|!=|==|::|\|\||!?~~?\*?|\S)""",
    re.VERBOSE,
)
# One letter for each kind of token, so that a regular expression can find the comparisons:
# C column, S string, D number, o ordering, e equality, F function, x arithmetic, w other word.
_KINDS = {
    **dict.fromkeys(["<", "<=", ">", ">="], "o"),
    **dict.fromkeys(["=", "==", "!=", "<>"], "e"),
    **dict.fromkeys(["OR", "IS", "NULL", "TRUE", "FALSE", "FROM", "AS"], "w"),
    **dict.fromkeys(["CASE", "WHEN", "THEN", "ELSE", "END"], "w"),
    "AND": "A",
    "NOT": "N",
    "IN": "I",
    "BETWEEN": "B",
    "LIKE": "K",
    "ILIKE": "K",
    "(": "(",
    ")": ")",
    ",": ",",
    "OVER": "V",
}


@dataclass
class Token:
    kind: str
    text: str  # as SQL; for a column, its name

    @property
    def value(self) -> str:
        return self.text[1:-1].replace("''", "'") if self.kind == "S" else self.text


def refusal(condition: str, cause: str) -> InvalidArgument:
    return InvalidArgument(f"Cannot use the condition {brief(condition, 200)}: {cause}")


def sql_tokens(condition: str, columns: Sequence[str]) -> list[Token]:
    bare = re.sub(r"(?i)^\s*where\s|;\s*$", "", condition)
    found = [(match.lastgroup or "", match[0]) for match in _TOKEN.finditer(bare)]
    _refuse_misreadings(condition, found)
    tokens: list[Token] = []
    for (kind, text), (_, following) in pairwise([*found, ("", "")]):
        before = tokens[-1].text.upper() if tokens and tokens[-1].kind != "C" else ""
        if kind == "string":
            if before in ("DATE", "TIMESTAMP") and len(tokens) > 1 and tokens[-2].kind in "oeBA":
                tokens.pop()
            tokens.append(Token("S", text))
        elif kind == "number":
            negative = before == "-" and (len(tokens) == 1 or tokens[-2].kind not in "CSD)")
            tokens.append(Token("D", tokens.pop().text + text if negative else text))
        elif kind == "quoted":
            name = text[1:-1].replace('""', '"')
            tokens.append(Token("C", find_column(name, columns, f"For {text}, the table")))
        elif text.upper() in _KINDS or kind == "sign":
            tokens.append(Token(_KINDS.get(text.upper(), "x"), text))
        elif following == "(":
            tokens.append(Token("F", text.upper()))
        else:
            names_a_type = before in ("AS", "::") or following.startswith("'")
            names_a_part = following.upper() == "FROM" and tokens[-2:-1] == [Token("F", "EXTRACT")]
            column = None if names_a_type or names_a_part else match_column(text, columns)
            tokens.append(Token("C", column) if column else Token("w", text))
    return tokens


def _refuse_misreadings(condition: str, found: list[tuple[str, str]]) -> None:
    """This runs before Polars sees anything, since a subquery opens files while it is parsed."""
    for (_, before), (kind, text) in pairwise([("", "("), *found]):
        word = text.upper()
        starts_a_query = before == "(" and word in ("FROM", "TABLE", "VALUES", "WITH")
        if word in ("SELECT", ";") or starts_a_query:
            raise refusal(condition, "a condition cannot hold a query or a subquery.")
        if kind == "date":
            raise refusal(condition, f"put the date in single quotes, as in '{text}'.")
        if kind == "sign" and text in "'\"`‘’“”$\\":
            raise refusal(condition, f"{text} is stray. Put text in straight quotes, 'like this'.")
        if before + text in ("--", "/*"):
            raise refusal(condition, "a condition cannot hold a comment.")
    depths = list(accumulate((text == "(") - (text == ")") for _, text in found))
    if not depths or min(depths) < 0 or depths[-1]:
        raise refusal(condition, "its parentheses do not pair up." if depths else "it is empty.")
