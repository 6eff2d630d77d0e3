"""Keeps a condition from using up all memory in Polars, which cannot be interrupted."""

import polars as pl
from sqlglot import exp

from taa._base.errors import TooLarge
from taa._files.columns import word_set
from taa._files.sql.parsing import operation_name
from taa._files.sql.views import View, Views

# Polars copies the arguments of these, so its memory grows exponentially when they are nested.
_COPYING = word_set("BETWEEN LEFT LPAD NULLIF RIGHT RPAD SPLIT_PART STRPOS STRPOSITION SUBSTRING")
_MOST_COPYING = 5

# One call may make this many bytes of text, and ten times the size of the table besides.
MOST_BYTES = 100_000_000


def limit_growth(node: exp.Expr, views: Views) -> None:
    """Refuses a call that would make too much text, and computes deeply nested calls early.

    Such a nest is replaced by a column with its values, so that Polars does not copy it. The node's
    arguments must have been passed to this function already.
    """
    name = operation_name(node)
    if _may_lengthen(name, node.expressions):
        made = _bytes_made(node, views)
        if made > MOST_BYTES and made > MOST_BYTES + 10 * views.frame.estimated_size():
            raise TooLarge(
                f"{name} in the condition would make {made:,.0f} bytes of text. The limit is "
                f"{MOST_BYTES:,} beyond ten times the table's size. Ask for less."
            )
    if name in _COPYING and sum(operation_name(n) in _COPYING for n in node.walk()) > _MOST_COPYING:
        node.replace(views.of(node, View.UNCHANGED))


def _may_lengthen(name: str, arguments: list[exp.Expr]) -> bool:
    if name == "REPLACE" and len(arguments) == 3:
        _, old, new = arguments
        return not (old.is_string and new.is_string and len(new.name) <= len(old.name))
    return name in ("LPAD", "RPAD", "REPEAT") and len(arguments) > 1


def _bytes_made(call: exp.Expr, views: Views) -> float:
    """About how many bytes of text a call of REPLACE, REPEAT, LPAD or RPAD would make in all."""
    texts, second, *others = (views.cells(argument) for argument in call.expressions)
    if call.name == "REPLACE":
        whole, part = (pl.lit(cells.cast(pl.String)) for cells in (texts, second))
        found = whole.str.count_matches(part, literal=True)
        sizes = pl.select(found).to_series().cast(pl.Float64) * _lengths(others[0])
    else:
        sizes = second.cast(pl.Float64, strict=False).abs()
        sizes *= _lengths(texts) if call.name == "REPEAT" else 1
    return float(sizes.sum()) * (len(texts) if len(sizes) == 1 else 1)


def _lengths(texts: pl.Series) -> pl.Series:
    return texts.cast(pl.String).str.len_bytes()
