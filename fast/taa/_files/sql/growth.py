"""Keeps the calls in a condition from exhausting Polars, which cannot be interrupted."""

import polars as pl
from sqlglot import exp

from taa._base.errors import TooLarge
from taa._files.columns import words
from taa._files.sql.parsing import operation_name
from taa._files.sql.views import View, Views

# Polars copies the arguments of these, so its memory grows exponentially when they are nested.
_COPYING = words("BETWEEN LEFT LPAD NULLIF RIGHT RPAD SPLIT_PART STRPOS STRPOSITION SUBSTRING")
_MOST_COPYING = 5

# One call may make this many bytes of text, and ten times the size of the table besides.
MOST_BYTES = 100_000_000


def contain(node: exp.Expr, views: Views) -> None:
    """Refuse a call that would make too much text, and compute a deep nest of calls apart.

    The node's arguments must have been through this already.
    """
    name = operation_name(node)
    if name in ("LPAD", "RPAD", "REPEAT") and len(node.expressions) > 1:
        made = _bytes_made(node, views)
        if made > MOST_BYTES and made > MOST_BYTES + 10 * views.frame.estimated_size():
            raise TooLarge(
                f"{name} in the condition would make {made:,.0f} bytes of text. The limit is "
                f"{MOST_BYTES:,} beyond ten times the table's size. Give it a smaller number."
            )
    if name in _COPYING and sum(operation_name(n) in _COPYING for n in node.walk()) > _MOST_COPYING:
        node.replace(views.of(node, View.UNCHANGED))


def _bytes_made(call: exp.Expr, views: Views) -> float:
    texts, counts = map(views.cells, call.expressions[:2])
    sizes = counts.cast(pl.Float64, strict=False).abs()
    if call.name == "REPEAT":
        sizes *= texts.cast(pl.String).str.len_bytes()
    return float(sizes.sum()) * (len(texts) if len(sizes) == 1 else 1)
