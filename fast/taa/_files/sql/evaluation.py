"""Evaluates an SQL condition on a frame."""

import polars as pl
from sqlglot import exp

from taa._files.layout import Layout
from taa._files.sql import Refused
from taa._files.sql.coercion import coerced
from taa._files.sql.dialect import AGGREGATE
from taa._files.sql.parsing import is_quantifier, parse_condition, reads_rows
from taa._files.sql.rendering import evaluate_tree
from taa._files.sql.views import Views


def evaluated(condition: str, frame: pl.DataFrame, layout: Layout) -> pl.DataFrame:
    """A frame of one column, with the condition's value for each row, or once if constant."""
    views = Views(frame, layout)
    tree = coerced(parse_condition(condition), views)
    _refuse_aggregates(tree, views)
    return evaluate_tree(tree, views.frame)


def _refuse_aggregates(tree: exp.Expr, views: Views) -> None:
    """Refuses an aggregate, whose value would depend on how the rows are batched.

    Each kind of call is tried on an empty frame, where only an aggregate gives a row.
    """
    checked: set[tuple[str, int]] = set()
    for part in (tree, *views.expressions):
        for call in part.find_all(exp.Anonymous):
            form = call.name, len(call.expressions)
            if form in checked or is_quantifier(call):
                continue
            if call.name in ("COUNT", "SUM") or reads_rows(call):
                checked.add(form)
                if evaluate_tree(call, views.frame.clear()).height:
                    raise Refused(AGGREGATE)
