"""Converted copies of columns that a condition needs, such as text as numbers or times as days."""

from dataclasses import dataclass, field
from enum import Enum

import polars as pl
from sqlglot import exp

from taa._files.layout import Layout
from taa._files.sql.rendering import evaluate_tree, sql_of
from taa._files.values.column_types import is_text


class View(Enum):
    """A conversion of a column.

    MONTH, DAY and MOMENT give the start of that period, in microseconds since 1970.
    """

    UNCHANGED = "unchanged"
    TEXT = "text"
    BOOLEAN = "Boolean"
    NUMBER = "number"
    FLOAT = "float"
    DATES = "dates"  # These stay dates, for a function that takes them.
    MONTH = "month"
    DAY = "day"
    MOMENT = "moment"
    RANK = "rank"  # This is the index of a category in its Enum.


@dataclass
class Views:
    """A frame, and the extra columns that a condition needs. Each is computed once."""

    frame: pl.DataFrame
    layout: Layout
    # The nodes that were taken out of the tree and evaluated apart. They are kept so that they can
    # be checked for aggregates too.
    expressions: list[exp.Expr] = field(default_factory=list)
    _names: dict[tuple[str, View], str] = field(default_factory=dict)

    def cells(self, node: exp.Expr) -> pl.Series:
        """The value of a node in each row, or a single value if it reads no column."""
        if is_column(node):
            return self.frame[node.name]
        return evaluate_tree(node, self.frame).to_series().alias(sql_of(node))

    def dtype(self, node: exp.Expr) -> pl.DataType:
        """The type of a node's values. No row is read."""
        if is_column(node):
            return self.frame[node.name].dtype
        return evaluate_tree(node, self.frame.clear()).dtypes[0]

    def constant(self, node: exp.Expr) -> object:
        """The value of a node that reads no column."""
        self.expressions.append(node)
        values = evaluate_tree(node, pl.DataFrame({"#": [0]})).to_series()
        try:
            return values[0] if len(values) == 1 else None
        except (ValueError, OverflowError):  # Python has no such date, but Polars can compare it.
            return None

    def of(self, node: exp.Expr, view: View) -> exp.Column:
        """Adds the node's values in this view to the frame, and returns that new column.

        The column's `meta` records the node and the view, for the translation to a database's SQL.
        """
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
    """Whether the node is a whole column, not a field of one. The tree must be normalised."""
    return isinstance(node, exp.Column) and not node.table
