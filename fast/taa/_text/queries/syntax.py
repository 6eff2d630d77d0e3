"""Parses the text of a query into a tree."""

import re
from dataclasses import dataclass
from typing import NoReturn, TypeAlias

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._base.labels import display_width, escaped

MOST_CHARACTERS = 200_000
MOST_NESTING = 64
MOST_DISTANCE = 10**9


@dataclass(frozen=True)
class QueryWord:
    text: str
    is_prefix: bool = False


@dataclass(frozen=True)
class Not:
    operand: "Tsquery"


# A run of one operator is one node, so that a long list of words does not make a deep tree.
@dataclass(frozen=True)
class AllOf:
    operands: list["Tsquery"]


@dataclass(frozen=True)
class AnyOf:
    operands: list["Tsquery"]


@dataclass(frozen=True)
class FollowedBy:
    """`distances[i]` runs from the end of operand i to the start of operand i + 1."""

    operands: list["Tsquery"]
    distances: list[int]


Tsquery: TypeAlias = QueryWord | Not | AllOf | AnyOf | FollowedBy

_SPACE = re.compile(r"\s*")
_QUOTED = re.compile(r"'((?:[^'\\]|''|\\.)*+)'", re.DOTALL)
_BARE = re.compile(r"(?:[^\s!&|()<:\\]|\\.)++", re.DOTALL)
_DISTANCE = re.compile(r"<(?:-|0*([0-9]+))>")
_WEIGHT = re.compile(r"[A-Da-d*]++(?!\w)")
_CONTEXT = 36  # the characters that an error shows on either side of its place


def parsed(query: object) -> Tsquery | None:
    """The query's tree, or None if it is blank."""
    if not isinstance(query, str):
        raise InvalidArgument(f"A query is a text such as 'oil & !opec', not {brief(query)}.")
    if len(query) > MOST_CHARACTERS:
        raise TooLarge(
            f"The query has {len(query):,} characters, and the limit is {MOST_CHARACTERS:,}. "
            "For a long list of words or phrases, use taa.count_names."
        )
    return _QueryParser(query).whole() if query.strip() else None


class _QueryParser:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, query: str) -> None:
        self.query = query
        self.at = self.nesting = self.total_distance = 0

    def whole(self) -> Tsquery:
        tree = self.any_of()
        if self.peek() == ")":
            self.refuse("this parenthesis closes nothing")
        if self.peek():
            self.refuse_missing_operator()
        return tree

    def any_of(self) -> Tsquery:
        operands = [self.all_of()]
        while self.take("|"):
            operands.append(self.all_of())
        return AnyOf(operands) if operands[1:] else operands[0]

    def all_of(self) -> Tsquery:
        operands = [self.followed_by()]
        while self.take("&"):
            operands.append(self.followed_by())
        return AllOf(operands) if operands[1:] else operands[0]

    def followed_by(self) -> Tsquery:
        operands, distances = [self.operand()], []
        while self.peek() == "<":
            distances.append(self.distance())
            operands.append(self.operand())
        return FollowedBy(operands, distances) if distances else operands[0]

    def distance(self) -> int:
        if not (found := _DISTANCE.match(self.query, self.at)):
            self.refuse("expected <-> or a distance such as <2>")
        # Python refuses to read thousands of digits, and twenty are past the limit already.
        distance = int((found[1] or "1")[:20])
        self.total_distance += distance
        if self.total_distance > MOST_DISTANCE:
            self.refuse(f"its distances add up to more than {MOST_DISTANCE:,}", error=TooLarge)
        self.at = found.end()
        return distance

    def operand(self) -> Tsquery:
        if self.peek() not in ("!", "("):
            return self.word()
        self.nesting += 1
        if self.nesting > MOST_NESTING:
            self.refuse(f"( and ! are nested more than {MOST_NESTING} deep", error=TooLarge)
        tree = Not(self.operand()) if self.take("!") else self.parenthesis()
        self.nesting -= 1
        return tree

    def parenthesis(self) -> Tsquery:
        opening = self.at
        self.take("(")
        tree = self.any_of()
        if not self.peek():
            self.at = opening
            self.refuse("this parenthesis is never closed")
        if not self.take(")"):
            self.refuse_missing_operator()
        return tree

    def word(self) -> QueryWord:
        if self.peek() == "'":
            if not (found := _QUOTED.match(self.query, self.at)):
                self.refuse("this quote is never closed")
            if not found[1]:
                self.refuse("there is nothing between these quotes")
            text = re.sub(r"(?s)\\(.)|'(')", r"\1\2", found[1])
        else:
            if not (found := _BARE.match(self.query, self.at)):
                self.refuse("expected a word")
            text = re.sub(r"(?s)\\(.)", r"\1", found[0])
        self.at = found.end()
        return QueryWord(text, self.prefix_mark())

    def prefix_mark(self) -> bool:
        """Whether `:*` follows. As in PostgreSQL, a colon alone means nothing."""
        if not self.query.startswith(":", self.at):
            return False
        self.at += 1
        marks = found[0] if (found := _WEIGHT.match(self.query, self.at)) else ""
        if marks.strip("*"):
            self.refuse("a corpus has no weights A to D, so only * may follow a colon")
        if not marks and _BARE.match(self.query, self.at):
            self.refuse("only * may follow a colon", "Quote a word that holds one: '10:30'.")
        self.at += len(marks)
        return bool(marks)

    def peek(self) -> str:
        """The next character that is not white space, or "" at the end."""
        if found := _SPACE.match(self.query, self.at):
            self.at = found.end()
        return self.query[self.at : self.at + 1]

    def take(self, sign: str) -> bool:
        is_next = self.peek() == sign
        self.at += is_next
        return is_next

    def refuse_missing_operator(self) -> NoReturn:
        self.refuse(
            "expected an operator",
            "Write a & b for both, a | b for either, a & !b for one without the other, "
            "and a <-> b or 'a b' for a phrase.",
        )

    def refuse(
        self, cause: str, advice: str = "", *, error: type[Exception] = InvalidArgument
    ) -> NoReturn:
        start, stop = max(0, self.at - _CONTEXT), self.at + _CONTEXT
        before = "…" * (start > 0) + escaped(self.query[start : self.at])
        after = escaped(self.query[self.at : stop]) + "…" * (stop < len(self.query))
        lines = [
            f"Cannot use the query at character {self.at + 1:,}: {cause}.",
            f"  {before}{after}",
            f"  {' ' * display_width(before)}^",
            advice,
        ]
        raise error("\n".join(lines).rstrip())
