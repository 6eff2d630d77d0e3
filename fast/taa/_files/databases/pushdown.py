"""Predicate pushdown: translates a condition into WHERE clauses for a database.

Only the parts that mean the same to the database as to Polars are translated. The SQL keeps every
row that the condition keeps and perhaps more, so the whole condition is applied again to the
result. The translation starts from the coerced tree, which is also what Polars evaluates.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property

import polars as pl
from sqlglot import exp

from taa._base.errors import AlgebraError
from taa._base.notes import notes_to
from taa._files.conditions import Condition
from taa._files.databases.connections import SqlColumn, SqlDialect
from taa._files.databases.relations import UNSENDABLE
from taa._files.documents import with_text
from taa._files.layout import Layout
from taa._files.sql import Refused
from taa._files.sql.coercion import coerced
from taa._files.sql.parsing import operands, parse_condition
from taa._files.sql.views import View, Views, is_column

# The databases' parsers have limits, so larger conditions are left to us.
_MOST_TERMS, _DEEPEST = 100, 8

_SIGNS: dict[type[exp.Expr], str] = {exp.EQ: "=", exp.NEQ: "<>"}
_SIGNS |= {exp.LT: "<", exp.LTE: "<=", exp.GT: ">", exp.GTE: ">="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_NEGATED = {"=": "<>", "<>": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_PERIODS = (View.MOMENT, View.DAY, View.MONTH)


def literal(value: object, dtype: pl.DataType, dialect: type[SqlDialect]) -> str | None:
    """An integer or a text as SQL, if a column of this type could hold it."""
    if dtype == pl.Int64 and type(value) is int and abs(value) < 2**63:
        return str(value)
    if dtype == pl.String and isinstance(value, str) and not UNSENDABLE.search(value):
        return dialect.text(value)
    return None


@dataclass(frozen=True)
class Translator:
    """Translates conditions on one table. Only the `columns` may appear in the SQL.

    With `keeps_unknown`, the SQL also keeps the rows for which the condition is unknown (NULL). A
    method that returns None could not translate its node, which then excludes no row.
    """

    layout: Layout
    columns: Mapping[str, SqlColumn]
    dialect: type[SqlDialect]
    keeps_unknown: bool = False

    @cached_property
    def _typed(self) -> pl.DataFrame:
        """An empty frame with the columns and types that a condition sees."""
        frame, text = self.layout.typed(pl.DataFrame(schema=self.layout.schema)), self.layout.text
        return with_text(frame.drop(text), frame[text])

    def clauses(self, condition: Condition) -> list[str]:
        """Clauses to be joined by AND. There are none for a condition that is not SQL text."""
        if not isinstance(condition, str):
            return []
        views = Views(self._typed, self.layout)
        try:
            with notes_to(lambda _: None):
                tree = coerced(parse_condition(condition), views)
        except (Refused, AlgebraError, pl.exceptions.PolarsError, pl.exceptions.PanicException):
            return []  # The error is reported later, when Polars applies the condition.
        found = (self._where(term, True, 0) for term in operands(tree, exp.And))
        return list(filter(None, found))[:_MOST_TERMS]

    def _where(self, node: exp.Expr, truth: bool, depth: int) -> str | None:
        """SQL that is true for at least the rows in which the node has the value `truth`."""
        if depth > _DEEPEST:
            return None
        node = node.unnest()
        if isinstance(node, exp.Not):
            return self._where(node.this, not truth, depth + 1)
        if isinstance(node, (exp.And, exp.Or)):
            terms = (self._where(term, truth, depth + 1) for term in operands(node, type(node)))
            return (_all if isinstance(node, exp.And) == truth else _any)(terms)
        sql = self._predicate(node, truth != bool(node.args.get("negate")))
        return f"(({sql}) IS NOT FALSE)" if sql and self.keeps_unknown else sql

    def _predicate(self, node: exp.Expr, truth: bool) -> str | None:
        """Like `_where`, for a node that is not AND, OR or NOT."""
        if is_column(node):
            return self._comparison(node, "=", exp.Boolean(this=truth))
        if isinstance(node, exp.Is) and isinstance(node.expression, exp.Null):
            column, view = self._subject(node.this)
            # In a column that we convert, such as text to dates, cells like "NA" become null too.
            # The database does not know that, so it cannot test for null.
            if not column or view or self._typed.schema[node.this.name] != column.dtype:
                return None
            return f"{column.compared} IS {'NOT ' * (not truth)}NULL"
        if isinstance(node, exp.Like):
            return self._like(node, truth)
        if isinstance(node, exp.Between) and not node.args.get("symmetric"):
            signs = (">=", "<=") if truth else ("<", ">")
            ends = zip(signs, (node.args["low"], node.args["high"]), strict=True)
            return (_all if truth else _any)(self._comparison(node.this, *end) for end in ends)
        if isinstance(node, exp.In):
            return self._among(node, truth)
        if sign := _SIGNS.get(type(node)):
            subject, constant = node.this, node.expression
            if not is_column(subject):
                subject, constant, sign = constant, subject, _MIRRORED.get(sign, sign)
            return self._comparison(subject, sign if truth else _NEGATED[sign], constant)
        return None

    def _subject(
        self, node: exp.Expr, *, in_like: bool = False
    ) -> tuple[SqlColumn | None, View | None]:
        """The database's column behind a node, and the view of it that the node reads, if any."""
        shown = node.meta.get("of", node)
        if not is_column(node) or not is_column(shown):
            return None, None
        # We read a null text as "", and only `_like` allows for that.
        if shown.name in self.layout.texts and not in_like:
            return None, None
        view = node.meta.get("view")
        is_known = view in (None, View.FLOAT, *_PERIODS)
        return (self.columns.get(shown.name), view) if is_known else (None, None)

    def _comparison(self, subject: exp.Expr, sign: str, constant: exp.Expr) -> str | None:
        column, view = self._subject(subject)
        if column and view in _PERIODS:
            return self._date_comparison(column, view, sign, constant)
        value = column and self._value(column, view, constant)
        return f"{_in_view(column, view)} {sign} {value}" if column and value else None

    def _among(self, node: exp.In, truth: bool) -> str | None:
        column, view = self._subject(node.this)
        if not column or not node.expressions:
            return None
        if view in _PERIODS:
            sign = "=" if truth else "<>"
            terms = (self._comparison(node.this, sign, each) for each in node.expressions)
            return (_any if truth else _all)(terms)
        values = [self._value(column, view, each) for each in node.expressions]
        if not all(values):
            return None
        return f"{_in_view(column, view)} {'NOT ' * (not truth)}IN ({', '.join(map(str, values))})"

    def _value(self, column: SqlColumn, view: View | None, constant: exp.Expr) -> str | None:
        """A constant as SQL to compare with the column, or None if their types do not match."""
        if isinstance(constant, exp.Boolean) and column.dtype == pl.Boolean and view is None:
            return "TRUE" if constant.this else "FALSE"
        if not isinstance(constant, exp.Literal):
            return None
        if constant.is_string:
            return None if view else literal(constant.name, column.dtype, self.dialect)
        if (view, column.dtype) in ((View.FLOAT, pl.Int64()), (None, pl.Float64())):
            value = float(constant.name)
            return self.dialect.float(value) if math.isfinite(value) else None
        is_whole = view is None and re.fullmatch("-?[0-9]{1,19}", constant.name)
        return literal(int(constant.name), column.dtype, self.dialect) if is_whole else None

    def _like(self, node: exp.Like, truth: bool) -> str | None:
        """Translates LIKE into searches for the literal pieces of its pattern.

        The engines' own LIKE operators differ from Polars' in case and in escapes.
        """
        column, view = self._subject(node.this, in_like=True)
        pattern = node.expression.name
        if not column or view or column.dtype != pl.String or not node.expression.is_string:
            return None
        if "\\" in pattern or UNSENDABLE.search(pattern):
            return None
        is_text = node.this.name in self.layout.texts
        cells = f"coalesce({column.compared}, '')" if is_text else column.compared

        def position(piece: str) -> str:
            return f"{self.dialect.position}({cells}, {self.dialect.text(piece)})"

        if simple := re.fullmatch("(%?)([^%_]+)%", pattern):
            sign = ("> 0", "= 0") if simple[1] else ("= 1", "<> 1")
            return f"{position(simple[2])} {sign[not truth]}"
        pieces = filter(None, re.split("[%_]", pattern))
        return _all(f"{position(piece)} > 0" for piece in pieces) if truth else None

    def _date_comparison(
        self, column: SqlColumn, view: View, sign: str, constant: exp.Expr
    ) -> str | None:
        """Compares a column with a moment, a day or a month, as the interval [start, stop)."""
        if not isinstance(constant, exp.Literal) or constant.is_string:
            return None
        start = datetime(1970, 1, 1) + timedelta(microseconds=int(constant.name))
        if not 1000 <= start.year < 9999:  # Infinite dates are read as the years 1 and 9999.
            return None
        stop = start + (timedelta(microseconds=1) if view is View.MOMENT else timedelta(days=1))
        if view is View.MONTH:
            stop = (start + timedelta(days=31)).replace(day=1)
        if sign == "=":
            return _all([self._bound(column, ">=", start), self._bound(column, "<", stop)])
        if sign == "<>":
            return _any([self._bound(column, "<", start), self._bound(column, ">=", stop)])
        edge = start if sign in (">=", "<") else stop
        return self._bound(column, ">=" if ">" in sign else "<", edge)

    def _bound(self, column: SqlColumn, sign: str, edge: datetime) -> str | None:
        """SQL for `column >= edge` or `column < edge`. On text it may keep more rows."""
        cells, is_midnight = column.compared, edge.time() == time.min
        if column.dtype == pl.String:
            # A text that starts with an ISO date lies within that day or, at 24:00, just at its
            # end. So its first ten characters can be compared. Rows with any other spelling are all
            # kept.
            day = (edge - timedelta(microseconds=1)).date()
            in_range = f"substr({cells}, 1, 10) {'>=' if sign == '>=' else '<='} '{day}'"
            return f"({in_range} OR NOT {self.dialect.starts_with_day.format(cells)})"
        if column.dtype == pl.Date and is_midnight:
            return f"{cells} {sign} DATE '{edge.date()}'"
        if getattr(column.dtype, "time_zone", None):
            return f"{cells} {sign} TIMESTAMPTZ '{edge}+00'"
        is_dated = column.dtype in (pl.Date, pl.Datetime)
        return f"{cells} {sign} TIMESTAMP '{edge}'" if is_dated else None


def _in_view(column: SqlColumn, view: View | None) -> str | None:
    """The column as SQL, cast to a float if the condition compares it as one."""
    return f"CAST({column.compared} AS DOUBLE PRECISION)" if view else column.compared


def _all(terms: Iterable[str | None]) -> str | None:
    """The terms joined by AND. Untranslated ones are dropped, which only keeps more rows."""
    return _joined(" AND ", list(filter(None, terms))[:_MOST_TERMS])


def _any(terms: Iterable[str | None]) -> str | None:
    """The terms joined by OR, or None if any is untranslated: dropping it would lose rows."""
    found = [term or "" for term in terms]
    return _joined(" OR ", found) if all(found) and len(found) <= _MOST_TERMS else None


def _joined(word: str, terms: list[str]) -> str | None:
    return f"({word.join(terms)})" if len(terms) > 1 else next(iter(terms), None)
