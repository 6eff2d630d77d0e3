"""Evaluates a condition on metadata: SQL as people write it, or a Polars expression."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from itertools import accumulate

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._base.notes import note
from taa._files.columns import listed
from taa._files.layout import Layout
from taa._files.sql_tokens import Token, refusal, sql_tokens
from taa._files.values.column_types import is_text
from taa._files.values.dates import given_date, read_date

Condition = str | pl.Expr

# A column beside literals, with no arithmetic on either side. See `sql_tokens` for the letters.
_COMPARISON = re.compile(
    r"(?<!x)(?:C[oe][SD]|[SD][oe]C|CN?B[SD]A[SD]|CN?I\([SD](?:,[SD])*\)|CN?KS)(?!x)"
)
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")


def evaluate(condition: Condition, frame: pl.DataFrame, layout: Layout | None = None) -> pl.Series:
    """True, False or null (unknown) for each row. The layout tells what text columns hold."""
    require_polars("A condition")
    with _explained(condition, frame):
        if isinstance(condition, pl.Expr):
            result = frame.select(condition)
        else:
            tokens, extended = _coerced(condition, frame, layout)
            _refuse_aggregates(condition, tokens, extended)
            result = _select(tokens, extended)
    if result.dtypes != [pl.Boolean] or result.height not in (1, frame.height):
        raise refusal(str(condition), "it must give true or false for each row.")
    verdicts = result.to_series()
    return verdicts if len(verdicts) == frame.height else verdicts.new_from_index(0, frame.height)


def columns_read(condition: Condition) -> frozenset[str] | None:
    """Names among which are all the columns that it reads, or None if it may read any."""
    if isinstance(condition, str):
        if re.search(r"[*^]|\bcolumns\b", condition, re.IGNORECASE):
            return None
        names = re.findall(r"""'(?:[^']|'')*'|"((?:[^"]|"")*)"|`([^`]*)`|(\w+)""", condition)
        return frozenset("".join(groups).replace('""', '"') for groups in names)
    if not isinstance(condition, pl.Expr) or condition.meta.has_multiple_outputs():
        return None
    return frozenset(condition.meta.root_names())


def is_row_by_row(condition: Condition) -> bool:
    """Whether batches may be judged one at a time. SQL that cannot be is refused, as in WHERE."""
    try:
        return not isinstance(condition, pl.Expr) or condition.meta.is_row_separable()
    except pl.exceptions.PolarsError:  # of a selector or a Python function, Polars cannot tell
        return False


def _refuse_aggregates(condition: str, tokens: list[Token], frame: pl.DataFrame) -> None:
    # Only an aggregate makes a row out of no rows.
    calls = filter(_reads_rows, _calls(tokens))
    if any(token.kind == "V" for token in tokens) or any(
        _select(call, frame.clear()).height for call in calls
    ):
        raise refusal(
            condition,
            "it holds an aggregate or a window. For those, use a Polars expression.",
        )


def _calls(tokens: list[Token]) -> Iterator[list[Token]]:
    depths = list(accumulate((token.kind == "(") - (token.kind == ")") for token in tokens))
    for start, token in enumerate(tokens):
        if token.kind == "F":
            yield tokens[start : depths.index(depths[start], start + 1) + 1]


def _reads_rows(call: list[Token]) -> bool:
    return call[0].text in ("COUNT", "SUM") or any(token.kind == "C" for token in call)


@contextmanager
def _explained(condition: object, frame: pl.DataFrame) -> Iterator[None]:
    if not isinstance(condition, str | pl.Expr):
        raise InvalidArgument(
            f"A condition is SQL text or a Polars expression, not {brief(condition)}."
        )
    try:
        yield
    except pl.exceptions.PolarsError as error:
        cause = re.split(r"\n|; valid columns", re.sub(r' #\d+"', '"', str(error)))[0].rstrip(".")
        if "unable to find column" in cause:
            cause += f". The columns are {listed(frame.columns)}. Text needs 'single quotes'"
        elif "parser error" in cause:
            cause = f"it is not valid SQL ({cause.partition(': ')[2]})"
        raise refusal(str(condition), f"{cause}.") from None


def _select(tokens: list[Token], frame: pl.DataFrame) -> pl.DataFrame:
    words = ('"' + t.text.replace('"', '""') + '"' if t.kind == "C" else t.text for t in tokens)
    # The parentheses make a stray last word an error; without them it is taken as a name.
    return frame.sql(f"SELECT ({' '.join(words)}) AS verdict FROM self")


def _coerced(
    condition: str, frame: pl.DataFrame, layout: Layout | None
) -> tuple[list[Token], pl.DataFrame]:
    """Bring each column and the literals beside it to one type, in an extra column if need be."""
    tokens = sql_tokens(condition, frame.columns)
    layout = layout or Layout("the metadata", None, "")
    for match in _COMPARISON.finditer("".join(token.kind for token in tokens)):
        part = tokens[match.start() : match.end()]
        column = next(token for token in part if token.kind == "C")
        literals = [token for token in part if token.kind in "SD"]
        cells = _coerce(frame[column.text], literals, match[0], layout)
        if cells is not None:
            column.text = f"{column.text} #{match.start()}"
            frame = frame.with_columns(cells.alias(column.text))
    return tokens, frame


def _coerce(
    cells: pl.Series, literals: list[Token], shape: str, layout: Layout
) -> pl.Series | None:
    """Rewrite the literals, and give the cells to compare them with, or None to change nothing."""
    if "K" in shape:
        return cells.cast(pl.String)
    ordered = "o" in shape or "B" in shape
    text = is_text(cells.dtype)
    numbers = all(_NUMBER.fullmatch(literal.value) for literal in literals)
    dates = all(read_date(literal.value).moments for literal in literals)
    dated = cells.name in layout.profiles and layout.profiles[cells.name].holds_dates
    if cells.dtype in (pl.Date, pl.Datetime) or (dates and (ordered or dated or not text)):
        return _as_moments(layout.dates(cells), literals, cells.name, between="B" in shape)
    if cells.dtype == pl.Boolean:
        for literal in literals:
            if literal.value.lower() in ("true", "false"):
                literal.text = literal.value
        return None
    if text and not (numbers and (ordered or "D" in shape)):
        if not ordered:
            _note_near_misses(cells.cast(pl.String), [literal.value for literal in literals])
        return cells.cast(pl.String)
    if not text and not cells.dtype.is_numeric():
        return None
    if not numbers:
        odd = next(literal for literal in literals if not _NUMBER.fullmatch(literal.value))
        raise InvalidArgument(f"The column {cells.name!r} holds numbers, and {odd.text} is none.")
    values = [literal.value.strip() for literal in literals]
    whole = all(value.lstrip("+-").isdigit() for value in values)
    cells = layout.profile_of(cells).as_numbers(cells) if text else cells
    exact = whole and cells.dtype.is_integer()
    for literal, value in zip(literals, values, strict=True):
        literal.kind, literal.text = "D", str(int(value)) if exact else repr(float(value))
    return cells if exact or cells.dtype.is_float() else cells.cast(pl.Float64)


def _note_near_misses(cells: pl.Series, values: list[str]) -> None:
    def folded(texts: pl.Series) -> pl.Series:
        return texts.str.normalize("NFKC").str.to_lowercase().str.strip_chars(" .")

    others = cells.filter(~cells.is_in(values)).unique(maintain_order=True)
    for other in others.filter(folded(others).is_in(folded(pl.Series(values)).to_list()))[:3]:
        note(f"The column {cells.name!r} also has {brief(other)}; a condition compares exactly.")


def _as_moments(cells: pl.Series, literals: list[Token], name: str, *, between: bool) -> pl.Series:
    """Both sides as counts of microseconds. Beside a day without a time, only the day counts."""
    given = [
        given_date(literal.value, f"Compared with the column {name!r}") for literal in literals
    ]
    by_day = not any(isinstance(moment, datetime) for moment in given)
    for number, (literal, moment) in enumerate(zip(literals, given, strict=True)):
        last = between and number == 1 and not by_day
        elapsed = _at(moment, time.max if last else time.min) - datetime(1970, 1, 1)
        literal.kind, literal.text = "D", str(elapsed // timedelta(microseconds=1))
    return (cells.cast(pl.Date) if by_day else cells).dt.epoch("us")


def within(dates: pl.Series, start: date | None, end: date | None) -> pl.Series:
    """Both ends are included, and an end without a time includes its whole day."""
    first, last = _at(start or date.min, time.min), _at(end or date.max, time.max)
    return dates.cast(pl.Datetime("us")).is_between(first, last)


def _at(moment: date, default: time) -> datetime:
    return moment if isinstance(moment, datetime) else datetime.combine(moment, default)
