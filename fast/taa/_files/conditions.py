"""Evaluates a condition on metadata: SQL as people write it, or a Polars expression."""

import re
from datetime import date, datetime, time

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._files.columns import listed
from taa._files.layout import Layout
from taa._files.sql import Refused

Condition = str | pl.Expr


def evaluate(condition: Condition, frame: pl.DataFrame, layout: Layout | None = None) -> pl.Series:
    """True, False or null (unknown) for each row. The layout tells what text columns hold."""
    require_polars("A condition")
    if not isinstance(condition, str | pl.Expr):
        raise InvalidArgument(
            f"A condition is SQL text or a Polars expression, not {brief(condition)}."
        )
    try:
        if isinstance(condition, pl.Expr):
            result = frame.select(condition)
        else:
            from taa._files.sql.evaluation import evaluated

            result = evaluated(condition, frame, layout or Layout("the metadata", None, ""))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise _refusal(condition, _cause(error, frame.columns)) from None
    except Refused as refused:
        raise _refusal(condition, str(refused)) from None
    if result.dtypes != [pl.Boolean] or result.height not in (1, frame.height):
        raise _refusal(condition, "it must give true or false for each row.")
    verdicts = result.to_series()
    return verdicts if len(verdicts) == frame.height else verdicts.new_from_index(0, frame.height)


def columns_read(condition: Condition) -> frozenset[str] | None:
    """Names among which are all the columns that it reads, or None if it may read any."""
    if isinstance(condition, str):
        from taa._files.sql.parsing import names_in, parse_condition

        try:
            return names_in(parse_condition(condition))
        except Refused:  # It will be explained when it is evaluated.
            return None
    if not isinstance(condition, pl.Expr) or condition.meta.has_multiple_outputs():
        return None
    return frozenset(condition.meta.root_names())


def is_row_by_row(condition: Condition) -> bool:
    """Whether batches may be judged one at a time. SQL that cannot be is refused, as in WHERE."""
    try:
        return not isinstance(condition, pl.Expr) or condition.meta.is_row_separable()
    except pl.exceptions.PolarsError:  # Of a selector or a Python function, Polars cannot tell.
        return False


def _refusal(condition: Condition, cause: str) -> InvalidArgument:
    return InvalidArgument(f"Cannot use the condition {brief(str(condition), 200)}: {cause}")


def _cause(error: BaseException, columns: list[str]) -> str:
    """Polars' message, without its query plan and the numbers of our extra columns."""
    cause = re.split(r"\n|; valid columns", re.sub(r' #\d+"', '"', str(error)))[0].rstrip(".")[:400]
    if "unable to find column" in cause:
        return f"{cause}. The columns are {listed(columns)}. Text needs 'single quotes'."
    if "recursion limit" in cause:
        return "it is nested too deeply."
    if "parser error" in cause:
        return f"it is not valid SQL ({cause.partition(': ')[2].partition(' at Line')[0]})."
    return f"{cause}."


def within(dates: pl.Series, start: date | None, end: date | None) -> pl.Series:
    """Both ends are included, and an end without a time includes its whole day."""
    first, last = _at(start or date.min, time.min), _at(end or date.max, time.max)
    return dates.cast(pl.Datetime("us")).is_between(first, last)


def _at(moment: date, default: time) -> datetime:
    return moment if isinstance(moment, datetime) else datetime.combine(moment, default)
