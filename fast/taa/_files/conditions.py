"""Evaluates a condition on metadata: SQL as people write it, or a Polars expression."""

import re
from datetime import date, datetime, time

import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._files.columns import joined_names
from taa._files.layout import Layout
from taa._files.sql import Refused

Condition = str | pl.Expr


def evaluate_condition(
    condition: Condition, frame: pl.DataFrame, layout: Layout | None = None
) -> pl.Series:
    """True, False or null (unknown) for each row.

    The layout is needed to compare a column of text as numbers or dates.
    """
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
    """A superset of the columns that the condition reads, or None if it may read any column."""
    if isinstance(condition, str):
        from taa._files.sql.parsing import names_in, parse_condition

        try:
            return names_in(parse_condition(condition))
        except Refused:  # `evaluate_condition` will report the error.
            return None
    if not isinstance(condition, pl.Expr) or condition.meta.has_multiple_outputs():
        return None
    return frozenset(condition.meta.root_names())


def is_row_by_row(condition: Condition) -> bool:
    """Whether the condition looks at one row at a time, so that it can be applied to each batch.

    SQL always does: aggregates and window functions are refused, as they are in a WHERE clause.
    """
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
        return f"{cause}. The columns are {joined_names(columns)}. Text needs 'single quotes'."
    if "recursion limit" in cause:
        return "it is nested too deeply."
    if "parser error" in cause:
        return f"it is not valid SQL ({cause.partition(': ')[2].partition(' at Line')[0]})."
    return f"{cause}."


def within(dates: pl.Series, start: date | None, end: date | None) -> pl.Series:
    """Whether each date is in the range, ends included. An end without a time covers its day."""
    first, last = _at(start or date.min, time.min), _at(end or date.max, time.max)
    return dates.cast(pl.Datetime("us")).is_between(first, last)


def _at(moment: date, default: time) -> datetime:
    return moment if isinstance(moment, datetime) else datetime.combine(moment, default)
