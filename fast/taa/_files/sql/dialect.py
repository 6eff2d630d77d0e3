"""Tokenizes Polars' SQL so that sqlglot's parser can read it without changing its meaning.

That parser reserves hundreds of words, and renames the functions and types that it knows. We need
any word to be usable as a column's name, and functions and types to reach Polars as they were
written. So the tokens disguise those names from the parser. Subclassing the parser would be
simpler, but the compiled build of sqlglot does not allow it.
"""

import re
from collections.abc import Iterator
from typing import ClassVar

from sqlglot.tokenizer_core import Token, TokenType
from sqlglot.tokens import Tokenizer

from taa._files.sql import Refused

DEEPEST_NESTING = 128  # Polars reads no deeper.
AGGREGATE = "it holds an aggregate or a window. For those, use a Polars expression."

# These prefixes keep the parser from recognising a name. `parsing` removes them again.
FUNCTION_MARK, LITERAL_MARK, TYPE_MARK = "function:", "literal:", "type_"

_RESERVED = "AND OR NOT IS IN BETWEEN LIKE ILIKE NULL TRUE FALSE CASE WHEN THEN ELSE"
# These words are keywords only when they follow a value. Anywhere else they name columns.
_AFTER_A_VALUE = {
    "XOR": TokenType.HASH,
    "REGEXP": TokenType.RLIKE,
    "RLIKE": TokenType.RLIKE,
    "FROM": TokenType.FROM,
    "FOR": TokenType.FOR,
    "END": TokenType.END,
}
_ENDS_A_VALUE = {
    *(TokenType.VAR, TokenType.IDENTIFIER, TokenType.STRING, TokenType.NUMBER, TokenType.END),
    *(TokenType.NULL, TokenType.TRUE, TokenType.FALSE, TokenType.R_PAREN, TokenType.R_BRACKET),
}
# These functions are not disguised, since keywords such as AS stand between their arguments.
_OWN_SYNTAX = {"CAST", "TRY_CAST", "SAFE_CAST", "EXTRACT", "POSITION", "SUBSTRING", "TRIM"}
_QUERY_WORDS = {"FROM", "TABLE", "VALUES", "WITH"}
_BARE_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d\b")


class _ConditionTokenizer(Tokenizer):
    IDENTIFIERS: ClassVar = ['"', "`"]
    KEYWORDS: ClassVar = {
        word: Tokenizer.KEYWORDS[word]
        for word in f"{_RESERVED} AS == != <> <= >= <=> || :: ~* ~~ ~~*".split()
    }
    SINGLE_TOKENS: ClassVar = Tokenizer.SINGLE_TOKENS | {"~": TokenType.RLIKE}


def condition_tokens(condition: str) -> tuple[list[Token], list[str]]:
    """The tokens of a condition, and the types that its casts name.

    In the tokens, the type `types[n]` is replaced by `TYPE_MARK` followed by n.
    """
    _refuse_strays(condition)
    tokens = _ConditionTokenizer().tokenize(condition)
    if len(tokens) > 1 and _word(tokens[0]) == "WHERE" and condition[tokens[0].end + 1].isspace():
        del tokens[0]
    if tokens and tokens[-1].token_type == TokenType.SEMICOLON:
        del tokens[-1]
    _refuse_misreadings(condition, tokens)
    _mark_keywords(tokens)
    types: list[str] = []
    return list(_with_names_hidden(tokens, types)), types


def _word(token: Token) -> str:
    """An unquoted word in capitals, or the empty string for any other token."""
    return token.text.upper() if token.token_type == TokenType.VAR else ""


def _refuse_strays(condition: str) -> None:
    """Refuses characters that have no place outside quotes, and comments."""
    if re.search("[\ud800-\udfff]", condition):
        raise Refused("it holds bytes that are no valid Unicode. Check the terminal's encoding.")
    unquoted = re.sub(r"""'[^']*'|"[^"]*"|`[^`]*`""", " ", condition)
    if stray := re.search(r"""['"`‘’“”$\\]""", unquoted):
        raise Refused(f"{stray[0]} is stray. Put text in straight quotes, 'like this'.")
    if re.search(r"--|/\*", unquoted):
        raise Refused("a condition cannot hold a comment.")
    if sign := re.search(r"[#{}^@?]|(?<!:):(?!:)", unquoted):
        raise Refused(f'{sign[0]} is no operator. Put a name that holds it in "double quotes".')


def _refuse_misreadings(condition: str, tokens: list[Token]) -> None:
    """Refuses subqueries, windows, unquoted dates and bad nesting, each with its own message."""
    if not tokens:
        raise Refused("it is empty.")
    depth = 0
    for before, token, after in _with_neighbours(tokens):
        opens = before.token_type == TokenType.L_PAREN
        starts_a_query = opens and _word(token) in _QUERY_WORDS and _starts_a_value(after)
        if starts_a_query or _word(token) == "SELECT" or token.token_type == TokenType.SEMICOLON:
            raise Refused("a condition cannot hold a query or a subquery.")
        if before.token_type == TokenType.R_PAREN and _word(token) in ("OVER", "FILTER", "WITHIN"):
            raise Refused(AGGREGATE)
        if token.token_type == TokenType.NUMBER and (
            day := _BARE_DATE.match(condition, token.start)
        ):
            raise Refused(f"put the date in single quotes, as in '{day[0]}'.")
        depth += token.token_type in (TokenType.L_PAREN, TokenType.L_BRACKET)
        depth -= token.token_type in (TokenType.R_PAREN, TokenType.R_BRACKET)
        if depth > DEEPEST_NESTING:
            raise Refused(f"it is nested more than {DEEPEST_NESTING} deep.")
        if depth < 0:
            break
    if depth:
        raise Refused("its parentheses do not pair up.")


def _starts_a_value(token: Token) -> bool:
    starts = (TokenType.VAR, TokenType.IDENTIFIER, TokenType.STRING, TokenType.L_PAREN)
    return token.token_type in starts and _word(token) not in _AFTER_A_VALUE


def _with_neighbours(tokens: list[Token]) -> Iterator[tuple[Token, Token, Token]]:
    """Each token between its neighbours, as if the whole stood in parentheses."""
    first, last = Token(TokenType.L_PAREN, "("), Token(TokenType.R_PAREN, ")")
    return zip([first, *tokens], tokens, [*tokens[1:], last], strict=False)


def _mark_keywords(tokens: list[Token]) -> None:
    """Turns into keywords the words that are keywords only in certain positions."""
    after_a_value = False
    for before, token, after in _with_neighbours(tokens):
        follows_is = before.token_type in (TokenType.IS, TokenType.NOT)
        if follows_is and (_word(token), _word(after)) == ("DISTINCT", "FROM"):
            token.token_type, after.token_type = TokenType.DISTINCT, TokenType.FROM
        elif after_a_value and _word(token) in _AFTER_A_VALUE:
            token.token_type = _AFTER_A_VALUE[_word(token)]
        if token.token_type != TokenType.NOT:  # NOT REGEXP follows a value too.
            after_a_value = token.token_type in _ENDS_A_VALUE


def _with_names_hidden(tokens: list[Token], types: list[str]) -> Iterator[Token]:
    """The tokens with functions and types disguised, and other words made identifiers.

    Each type that is found is appended to `types`.
    """
    kinds = [token.token_type for token in tokens] + [TokenType.R_PAREN] * 2
    at = 0
    while at < len(tokens):
        token, word, following = tokens[at], _word(tokens[at]), kinds[at + 1]
        length = 1
        if token.token_type == Tokenizer.KEYWORDS["<=>"]:
            for part in ("IS", "NOT", "DISTINCT", "FROM"):
                yield _token_at(token, TokenType[part], part)
        elif not word:
            yield token
        elif list(map(_word, tokens[at : at + 3])) == ["AT", "TIME", "ZONE"]:
            length = 3
            yield from tokens[at : at + length]
        elif kinds[at - 1] in (TokenType.DCOLON, TokenType.ALIAS):
            length = _type_length(kinds, at)
            types.append(" ".join(part.text.upper() for part in tokens[at : at + length]))
            yield _token_at(token, TokenType.VAR, f"{TYPE_MARK}{len(types) - 1}")
        elif at > 1 and kinds[at - 1] == TokenType.L_PAREN and _is_option(tokens, at):
            yield token
        elif following == TokenType.L_PAREN:
            name = "SUBSTRING" if word == "SUBSTR" else word
            yield _token_at(
                token, TokenType.VAR, name if name in _OWN_SYNTAX else FUNCTION_MARK + name
            )
        elif following == TokenType.STRING or (word, following) == ("INTERVAL", TokenType.NUMBER):
            # DATE '2020-03-31' and INTERVAL '1' DAY are parsed as calls.
            length = 3 if word == "INTERVAL" and kinds[at + 2] == TokenType.VAR else 2
            unit = tokens[at + 2].text if length == 3 else ""
            yield _token_at(token, TokenType.VAR, f"{LITERAL_MARK}{word} {unit}")
            yield from (_token_at(token, TokenType.L_PAREN, "("), tokens[at + 1])
            yield _token_at(token, TokenType.R_PAREN, ")")
        elif (word, following) != ("ARRAY", TokenType.L_BRACKET):
            yield _token_at(token, TokenType.IDENTIFIER, token.text)
        at += length


def _is_option(tokens: list[Token], at: int) -> bool:
    """Whether this word is the part in EXTRACT(part FROM ...) or the side in TRIM(side ...)."""
    function, is_side = _word(tokens[at - 2]), _word(tokens[at]) in ("BOTH", "LEADING", "TRAILING")
    is_alone = tokens[at + 1].token_type in (TokenType.R_PAREN, TokenType.COMMA)
    return function == "EXTRACT" or (function == "TRIM" and is_side and not is_alone)


def _type_length(kinds: list[TokenType], start: int) -> int:
    """The number of tokens in a type such as DOUBLE PRECISION, DECIMAL(10, 2) or INT[]."""
    end, depth = start, 0
    while end < len(kinds):
        if kinds[end] in (TokenType.L_PAREN, TokenType.L_BRACKET):
            depth += 1
        elif depth and kinds[end] in (TokenType.R_PAREN, TokenType.R_BRACKET):
            depth -= 1
        elif depth and kinds[end] not in (TokenType.NUMBER, TokenType.COMMA):
            raise Refused("it is not valid SQL (a type takes only numbers in its parentheses).")
        elif not depth and kinds[end] != TokenType.VAR:
            break
        end += 1
    return end - start


def _token_at(token: Token, kind: TokenType, text: str) -> Token:
    """A new token at the same position in the source as `token`."""
    return Token(kind, text, token.line, token.col, token.start, token.end)
