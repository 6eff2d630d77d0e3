"""Type coercion: brings the two sides of each comparison to one type.

A column of text may hold numbers or dates, and a date is written as a string. A comparison is
rewritten to read a converted copy of the column (see `views`) and a constant of that type.
"""

import re
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

import polars as pl
from sqlglot import exp

from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.notes import note
from taa._files.sql.growth import limit_growth
from taa._files.sql.normalising import compared_with, normalised, split_comparisons
from taa._files.sql.operands import choices_of, needed_view, takes_any_value
from taa._files.sql.parsing import (
    EQUALITIES,
    ORDERINGS,
    is_quantifier,
    number_literal,
    reads_rows,
    replace_node,
)
from taa._files.sql.views import View, Views, is_column
from taa._files.sql.widening import widen
from taa._files.values.column_types import ColumnProfile, is_text
from taa._files.values.dates import SHORT_YEAR, WHOLE_MONTH, given_date, read_date
from taa._files.values.hints import missing_advice, type_option

_NUMBER = re.compile(r"\s*[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?\s*")
_INTEGER = re.compile(r"\s*[-+]?\d{1,38}\s*")
_PATTERNS = (exp.Like, exp.ILike, exp.RegexpLike, exp.RegexpILike)
_VIEW_OF_TYPE = {"boolean": View.BOOLEAN, "number": View.NUMBER, "date": View.DATES}


class _Constant(NamedTuple):
    """A node that reads no column, and its value as text."""

    node: exp.Expr
    text: str
    is_quoted: bool


def coerced(tree: exp.Expr, views: Views) -> exp.Expr:
    """A copy of the tree with its types coerced. The converted columns are added to `views`.

    The result depends on the table's types and not on its rows, so an empty frame gives the same
    tree, but for the width of integer arithmetic.
    """
    tree = normalised(tree, views.frame.columns)
    coercion = _Coercion(views)
    for node in reversed(list(tree.bfs())):
        coercion.visit(node)
        if node.parent:  # It has none once it is replaced.
            widen(node, views)
            limit_growth(node, views)
    for name, values in coercion.sought.items():
        _note_near_misses(views.frame[name].cast(pl.String), values)
    return tree


@dataclass
class _Coercion:
    """The state of one pass over a tree, which visits children before their parents."""

    views: Views
    # For each column of text, the texts that the condition looks for.
    sought: dict[str, list[str]] = field(default_factory=dict)
    _profiles: dict[str, ColumnProfile] = field(default_factory=dict)

    def visit(self, node: exp.Expr) -> None:
        if is_column(node):
            self._convert_operand(node)
        elif isinstance(node, _PATTERNS) and is_column(node.this):
            self._use_view(node.this, View.TEXT)
        elif isinstance(node, (exp.Between, exp.In)):
            self._compare_with_constants(node, node.this, compared_with(node))
        elif isinstance(node, ORDERINGS + EQUALITIES):
            left, right = node.this, node.expression
            if is_quantifier(right):
                return
            if reads_rows(left) and reads_rows(right):
                self._compare_columns(left, right, ordered=isinstance(node, ORDERINGS))
            elif reads_rows(right):
                self._compare_with_constants(node, right, [left])
            else:
                self._compare_with_constants(node, left, [right])

    def _use_view(self, node: exp.Expr, view: View) -> None:
        """Replaces the node by a view of it, unless it is text and is wanted as text."""
        if view is not View.TEXT or self.views.dtype(node) != pl.String:
            node.replace(self.views.of(node, view))

    def _text_profile(self, node: exp.Expr) -> ColumnProfile | None:
        """What a column of text holds, or None for any other node."""
        if not is_column(node) or not is_text(self.views.dtype(node)):
            return None
        if node.name not in self._profiles:
            self._profiles[node.name] = self.views.layout.profile_of(self.views.cells(node))
        return self._profiles[node.name]

    def _convert_operand(self, column: exp.Expr) -> None:
        """Converts a column of text to the type that its operator needs, if all cells allow it."""
        parent = column.parent
        assert parent is not None  # The root of a tree is a pair of parentheses.
        if view := self._view_for(column, parent):
            self._use_view(column, view)
        elif self.views.dtype(column) in (pl.Enum, pl.Categorical) and self._needs_text(
            column, parent
        ):
            self._use_view(column, View.TEXT)

    def _view_for(self, column: exp.Expr, parent: exp.Expr) -> View | None:
        """The view that the parent needs of a column of text, or None to leave it as it is."""
        view = needed_view(column, parent)
        if not (view or takes_any_value(parent)) or not (profile := self._text_profile(column)):
            return None
        view = view or _VIEW_OF_TYPE.get(profile.apparent_type)
        holds = {
            View.BOOLEAN: profile.holds_booleans,
            View.NUMBER: profile.holds_numbers,
            View.DATES: profile.holds_dates,
        }
        fits = (
            view
            and holds[view]
            and not (isinstance(parent, exp.Add) and self._concatenates(parent))
        )
        return view if fits else None

    def _needs_text(self, column: exp.Expr, parent: exp.Expr) -> bool:
        """Whether a categorical column must be cast to text for its parent.

        The exception is a call such as COALESCE whose choices all belong to one Enum, since its
        result should keep the order of the categories.
        """
        if isinstance(parent, (exp.Between, exp.In, *ORDERINGS, *EQUALITIES)):
            return False  # The comparison decides.
        dtype, choices = self.views.dtype(column), choices_of(parent)
        return not (choices and isinstance(dtype, pl.Enum)) or not all(
            choice.name in dtype.categories
            if choice.is_string
            else self.views.dtype(choice) == dtype
            for choice in choices
        )

    def _concatenates(self, addition: exp.Add) -> bool:
        """Whether this + concatenates. It does for two texts, unless both are numbers in quotes."""
        sides = addition.this, addition.expression
        if not all(is_text(self.views.dtype(side)) for side in sides):
            return False
        profiles = [profile for side in sides if (profile := self._text_profile(side))]
        if [profile.apparent_type for profile in profiles] == ["number", "number"]:
            return False
        if [profile.holds_numbers for profile in profiles] == [True, True]:
            one, other = (profile.name for profile in profiles)
            note(
                f"The columns {one!r} and {other!r} are text, so + joins them. To add their "
                f"numbers, pass {type_option(one, 'number')}."
            )
        return True

    def _compare_columns(self, left: exp.Expr, right: exp.Expr, *, ordered: bool) -> None:
        """Coerces a comparison in which both sides read columns.

        Two columns of text are tested for equality as text. For < and its like, or against a typed
        column, text is converted to the numbers or dates that it holds.
        """
        profiles = [self._text_profile(left), self._text_profile(right)]
        if not any(profiles):
            return
        dtypes = [self.views.dtype(left), self.views.dtype(right)]
        if pl.Enum in dtypes and all(map(is_text, dtypes)):
            if not ordered:  # Polars would refuse a text that is none of the categories.
                self._use_view(left, View.TEXT)
                self._use_view(right, View.TEXT)
            return
        if all(profiles) and not ordered:
            return
        pairs = list(zip(dtypes, profiles, strict=True))
        if all(p.holds_dates if p else dtype in (pl.Date, pl.Datetime) for dtype, p in pairs):
            view = View.MOMENT
        elif all(p.holds_numbers if p else dtype.is_numeric() for dtype, p in pairs):
            view = View.NUMBER
        else:
            return
        self._use_view(left, view)
        self._use_view(right, view)

    def _compare_with_constants(
        self, node: exp.Expr, subject: exp.Expr, others: list[exp.Expr]
    ) -> None:
        """Coerces the comparison `node`, of `subject` with `others`, if those are all constants.

        `others` is the other side of an operator such as <, the ends of BETWEEN, or the list of IN.
        """
        others = [other for other in others if not isinstance(other, exp.Null)]
        if not others or any(map(reads_rows, others)):
            return
        if not is_column(subject) and all(other.is_number for other in others):
            return
        dtype, profile = self.views.dtype(subject), self._text_profile(subject)
        gives_dates = dtype in (pl.Date, pl.Datetime) and reads_rows(subject)
        if is_column(subject) or gives_dates:
            found = [self._constant(other, dtype, profile) for other in others]
            constants = [constant for constant in found if constant]
            if len(constants) == len(found):
                self._to_common_type(node, subject, constants, dtype, profile)
        elif dtype == pl.String:
            # Any other expression keeps its type. Against text, DATE '2020-01-01' is just its text.
            for other in filter(_is_date_literal, others):
                replace_node(other, other.expression)

    def _to_common_type(
        self,
        node: exp.Expr,
        subject: exp.Expr,
        constants: list[_Constant],
        dtype: pl.DataType,
        profile: ColumnProfile | None,
    ) -> None:
        """Converts both sides to the first type that fits: category, date, Boolean, text or number.

        `dtype` is the subject's type. It has a `profile` only if it is a column of text.
        """
        ordered = isinstance(node, (exp.Between, *ORDERINGS))
        if ordered and isinstance(dtype, pl.Enum) and self._by_rank(subject, dtype, constants):
            return
        if dtype in (pl.Date, pl.Datetime) or _are_dates(constants, profile, ordered=ordered):
            self._as_dates(node, subject, constants)
        elif profile and profile.holds_booleans and not any(c.is_quoted for c in constants):
            self._use_view(subject, View.BOOLEAN)
        elif dtype == pl.Boolean:
            for constant in constants:
                if constant.text.lower() in ("true", "false"):
                    replace_node(constant.node, exp.Boolean(this=constant.text.lower() == "true"))
        elif profile and not _are_numbers(node, constants, profile, ordered=ordered):
            self._as_text(subject, constants, ordered=ordered)
        elif profile or dtype.is_numeric():
            self._as_numbers(subject, constants)

    def _constant(
        self, node: exp.Expr, dtype: pl.DataType, profile: ColumnProfile | None
    ) -> _Constant | None:
        """The node as a constant to coerce, or None if Polars should compare it as it is."""
        if isinstance(node, exp.Literal):
            return _Constant(node, node.name, node.is_string)
        if _is_date_literal(node):
            return _Constant(node, node.expression.name, True)
        if isinstance(node, exp.Boolean):
            return None
        value = self.views.constant(node)
        if isinstance(value, date) and getattr(value, "tzinfo", None) is None:
            return _Constant(node, value.isoformat(), True)
        if isinstance(value, str) and (
            dtype in (pl.Date, pl.Datetime, pl.Enum) or (profile and profile.holds_dates)
        ):
            return _Constant(node, value, True)
        if profile and type(value) in (int, float, Decimal):
            return _Constant(node, str(value), False)
        return None

    def _by_rank(self, subject: exp.Expr, dtype: pl.Enum, constants: list[_Constant]) -> bool:
        """Compares an Enum column in the order of its categories, and returns whether it did.

        A constant that is not a category is an error, unless it is a number or a date.
        """
        categories = dtype.categories
        ranks = [categories.index_of(c.text) if c.is_quoted else None for c in constants]
        if None not in ranks:
            for constant, rank in zip(constants, ranks, strict=True):
                replace_node(constant.node, number_literal(str(rank)))
            self._use_view(subject, View.RANK)
            return True
        odd = constants[ranks.index(None)].text
        if not _NUMBER.fullmatch(odd) and not read_date(odd).moments:
            raise InvalidArgument(
                f"The column {subject.name!r} has no category {brief(odd)}. "
                f"In their order, it has {some_of(categories, len(categories), shown=20)}."
            )
        return False

    def _as_dates(self, node: exp.Expr, subject: exp.Expr, constants: list[_Constant]) -> None:
        """Compares the subject as dates, at the precision of each constant.

        Against '2020-03-31' only the subject's day counts, and against '2020-03' only its month.
        """
        what = f"Compared with the column {subject.name!r}" if is_column(subject) else "As a date"
        starts, views = zip(*(_period(constant.text, what) for constant in constants), strict=True)
        for constant, start in zip(constants, starts, strict=True):
            elapsed = (start - datetime(1970, 1, 1)) // timedelta(microseconds=1)
            replace_node(constant.node, number_literal(str(elapsed)))
        if len(set(views)) == 1:
            self._use_view(subject, views[0])
            return
        # The constants differ in precision, so each needs a comparison of its own.
        views_left = list(reversed(views))
        for term in split_comparisons(node):
            is_null = isinstance(term.expression, exp.Null)
            self._use_view(term.this, View.MOMENT if is_null else views_left.pop())

    def _as_text(self, subject: exp.Expr, constants: list[_Constant], *, ordered: bool) -> None:
        for constant in constants:
            if constant.is_quoted:
                replace_node(constant.node, exp.Literal.string(constant.text))
        if not ordered:
            self.sought.setdefault(subject.name, []).extend(c.text for c in constants)
        elif self.views.dtype(subject) == pl.Categorical:
            note(
                f"The categories of {subject.name!r} are compared as text, since their order is "
                "not known. For another order, list them with IN."
            )
        self._use_view(subject, View.TEXT)

    def _as_numbers(self, subject: exp.Expr, constants: list[_Constant]) -> None:
        for constant in constants:
            if not _NUMBER.fullmatch(constant.text) or abs(float(constant.text)) == float("inf"):
                odd = brief(constant.text)
                raise InvalidArgument(
                    f"The column {subject.name!r} holds numbers, and {odd} is none."
                )
        dtype = self.views.dtype(subject)
        if is_text(dtype):
            dtype = self.views.dtype(self.views.of(subject, View.NUMBER))
        is_exact = dtype.is_integer() and all(_INTEGER.fullmatch(c.text) for c in constants)
        for constant in constants:
            replace_node(
                constant.node, number_literal(repr((int if is_exact else float)(constant.text)))
            )
        if not is_exact and not dtype.is_float():
            self._use_view(subject, View.FLOAT)
        elif is_text(self.views.dtype(subject)):
            self._use_view(subject, View.NUMBER)


def _is_date_literal(node: exp.Expr) -> bool:
    return isinstance(node, exp.Introducer) and node.name.strip() in ("DATE", "TIMESTAMP")


def _are_dates(constants: list[_Constant], profile: ColumnProfile | None, *, ordered: bool) -> bool:
    """Whether a column of another type should be read as dates, to compare with these constants.

    `profile` is None unless the column is text.
    """
    readings = [read_date(constant.text) for constant in constants if constant.is_quoted]
    if len(readings) < len(constants) or not all(reading.moments for reading in readings):
        return False
    if profile is None or profile.declared == "text":
        return profile is None
    if ordered:
        return True
    if cell := profile.dates.not_date:
        note(
            f"The column {profile.name!r} is compared as text, since it holds {cell}, which is not "
            f"a date. {missing_advice(cell.text)}"
        )
    # A version such as 1.2.10 could be a date with a two-digit year, but is matched as text.
    return profile.holds_dates and all(reading.assumption != SHORT_YEAR for reading in readings)


def _are_numbers(
    node: exp.Expr, constants: list[_Constant], profile: ColumnProfile, *, ordered: bool
) -> bool:
    """Whether a column of text should be read as numbers, to compare with these constants."""
    if not all(_NUMBER.fullmatch(constant.text) for constant in constants):
        return False
    has_bare_number = not all(constant.is_quoted for constant in constants)
    # `name BETWEEN '0' AND other` was split into two comparisons. One quoted end is too little
    # reason to read numbers, unless the column holds nothing else.
    is_meant = profile.holds_numbers if node.meta.get("is_part") else profile.declared != "text"
    return has_bare_number or (ordered and is_meant)


def _period(text: str, what: str) -> tuple[datetime, View]:
    """The start of the month, day or moment that the text names, and which of those it is."""
    reading = read_date(text)
    if reading.assumption == WHOLE_MONTH and reading.day_first and not reading.timed:
        return reading.day_first, View.MONTH
    given = given_date(text, what)
    if isinstance(given, datetime):
        return given, View.MOMENT
    return datetime.combine(given, time.min), View.DAY


def _note_near_misses(cells: pl.Series, values: list[str]) -> None:
    """Notes cells that nearly equal a sought value, as in case, spacing or spelling of a number."""

    def folded(texts: pl.Series) -> pl.Series:
        return texts.str.normalize("NFKC").str.to_lowercase().str.strip_chars(" .")

    sought = pl.Series(values)
    others = cells.filter(~cells.is_in(values)).unique(maintain_order=True)
    is_near = folded(others).is_in(folded(sought).to_list())
    if numbers := sought.cast(pl.Float64, strict=False).drop_nulls().to_list():
        is_near |= others.cast(pl.Float64, strict=False).is_in(numbers) & (
            others.str.len_bytes() <= 15  # Longer numbers may be equal only as floats.
        )
    for other in others.filter(is_near)[:3]:
        note(f"The column {cells.name!r} also has {brief(other)}; a condition compares exactly.")
