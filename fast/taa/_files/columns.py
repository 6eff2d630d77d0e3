"""Finds the columns that hold the id, the text and the date."""

import re
from collections.abc import Iterable, Sequence

import polars as pl

from taa._base.errors import InvalidArgument, some_of


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


ID_NAMES = word_set(
    "id docid documentid textid newsid articleid postid tweetid reviewid commentid messageid "
    "recordid responseid uuid guid"
)
TEXT_NAMES = word_set(
    "text content contents body fulltext document article message comment review abstract "
    "transcript tweet response passage tokens"
)
DATE_NAMES = word_set(
    "date datetime timestamp time day published publishedat publicationdate pubdate created "
    "createdat posted"
)


_TEXTUAL = (pl.String, pl.Categorical, pl.List(pl.String), pl.Null)


def name_key(name: str) -> str:
    """A heading in lower case, without spaces and punctuation, so that headings can be compared."""
    return re.sub(r"[\W_]+", "", name.casefold()) or name.strip()


def literal_name(name: str) -> str:
    """Add a space to a name such as "*" or "^a$", which Polars would take for a pattern."""
    return f"{name} " if re.fullmatch(r"\*|\^.*\$", name, re.DOTALL) else name


def match_column(name: str, columns: Sequence[str]) -> str | None:
    """The column with exactly this name, or else the only one that matches it loosely, or None."""
    if name in columns:
        return name
    found = [column for column in columns if name_key(column) == name_key(name)]
    return found[0] if len(found) == 1 else None


def find_column(name: object, columns: Sequence[str], origin: str) -> str:
    found = match_column(name, columns) if isinstance(name, str) else None
    if found is None:
        raise InvalidArgument(f"{origin} has no column {name!r}. It has {joined_names(columns)}.")
    return found


def joined_names(columns: Sequence[str]) -> str:
    """The first 20 names, joined for a message."""
    return some_of(columns, len(columns), shown=20) or "none"


def named_like(names: frozenset[str], columns: Iterable[str]) -> list[str]:
    return [column for column in columns if name_key(column) in names]


def guess_id(columns: Sequence[str]) -> str | None:
    found = named_like(word_set("id"), columns) or named_like(ID_NAMES, columns)
    return found[0] if len(found) == 1 else None


def guess_text(sample: pl.DataFrame, origin: str) -> str:
    """The only column with a usual name for text, or else the one with far the most letters."""
    textual = [column.name for column in sample if column.dtype in _TEXTUAL]
    usual = named_like(TEXT_NAMES, textual)
    letters = {name: _letters(sample[name]) for name in textual}
    most = max(letters.values(), default=0)
    wordy = [name for name in textual if 3 * letters[name] >= most]
    # A column called "document" or "comment" may hold only a label or a remark.
    if len(usual) == 1 and (usual[0] in wordy or name_key(usual[0]) in ("text", "content")):
        return usual[0]
    if len(wordy) > 1:
        wordy = [name for name in wordy if not _holds_lists(sample[name])]
    if len(wordy) == 1:
        return wordy[0]
    raise InvalidArgument(
        f"Cannot tell which column of {origin} holds the text. "
        f"It has {joined_names(sample.columns)}.\n"
        "Name it with --text (text= in Python)."
    )


def _holds_lists(column: pl.Series) -> bool:
    """Whether the column holds lists of keywords, such as "oil;gas;tin", and so is not prose."""
    if name_key(column.name) in ("keywords", "tags", "labels", "categories"):
        return True
    if column.dtype != pl.String:
        return False
    item = r"[^\s,;|]+( [^\s,;|]+)?"
    return 2 * int(column.str.contains(rf"^{item}(([;|] ?|,){item})+$").sum()) > column.count()


def _letters(column: pl.Series) -> int:
    if column.dtype == pl.List:
        column = column.list.join(" ")
    return int(column.cast(pl.String).str.count_matches(r"\p{L}").sum())
