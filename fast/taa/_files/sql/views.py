"""Columns as a condition needs to see them: text as numbers, times as days, and so on."""

from dataclasses import dataclass, field
from enum import Enum

import polars as pl
from sqlglot import exp

from taa._files.layout import Layout
from taa._files.sql.rendering import evaluate_tree, sql_of
from taa._files.values.column_types import is_text


class View(Enum):
    """A month, a day and a moment are the microseconds from 1970 to their start."""

    UNCHANGED = "unchanged"
    TEXT = "text"
    BOOLEAN = "Boolean"
    NUMBER = "number"
    FLOAT = "float"
    DATES = "dates"  # These stay dates, for a function that takes them.
    MONTH = "month"
    DAY = "day"
    MOMENT = "moment"
    RANK = "rank"  # It is the place of a category in its column's order.


@dataclass
class Views:
    """A frame, and the extra columns that a condition needs. Each is computed once."""

    frame: pl.DataFrame
    layout: Layout
    expressions: list[exp.Expr] = field(default_factory=list)  # A view or a value stands for each.
    _names: dict[tuple[str, View], str] = field(default_factory=dict)

    def cells(self, node: exp.Expr) -> pl.Series:
        if is_column(node):
            return self.frame[node.name]
        return evaluate_tree(node, self.frame).to_series().alias(sql_of(node))

    def constant(self, node: exp.Expr) -> object:
        """The value of a node that reads no column."""
        self.expressions.append(node)
        values = evaluate_tree(node, pl.DataFrame({"#": [0]})).to_series()
        try:
            return values[0] if len(values) == 1 else None
        except (ValueError, OverflowError):  # Python has no such date, but Polars can compare it.
            return None

    def of(self, node: exp.Expr, view: View) -> exp.Column:
        """A column that shows this node in this view. Its `meta` has both, for other engines."""
        key = (sql_of(node), view)
        if key not in self._names:
            cells = self._seen_as(self.cells(node), view)
            if len(cells) != self.frame.height:
                cells = cells.new_from_index(0, self.frame.height)
            self.expressions.append(node)
            name = f"{node.name} #{len(self._names)}"
            while name in self.frame:
                name += "0"
            self.frame, self._names[key] = self.frame.with_columns(cells.alias(name)), name
        column = exp.column(self._names[key], quoted=True)
        column.meta.update(of=node, view=view)
        return column

    def _seen_as(self, cells: pl.Series, view: View) -> pl.Series:
        if view is View.UNCHANGED:
            return cells
        if view is View.TEXT:
            return cells.cast(pl.String)
        if view is View.RANK:
            return cells.to_physical().cast(pl.Int64)
        if view is View.BOOLEAN:
            return self.layout.profile_of(cells).as_booleans(cells)
        if view in (View.NUMBER, View.FLOAT):
            if is_text(cells.dtype):
                cells = self.layout.profile_of(cells).as_numbers(cells)
            return cells.cast(pl.Float64) if view is View.FLOAT else cells
        dates = self.layout.dates(cells)
        if view is View.DATES:
            return dates
        if view is View.MONTH:
            dates = dates.dt.month_start()
        return (dates if view is View.MOMENT else dates.cast(pl.Date)).dt.epoch("us")


def is_column(node: exp.Expr | None) -> bool:
    """Whether it names a whole column, once `coercion` has spelled the names as the table does."""
    return isinstance(node, exp.Column) and not node.table
