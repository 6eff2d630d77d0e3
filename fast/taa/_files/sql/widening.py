"""Keeps integer arithmetic in a condition exact, where Polars would wrap around."""

import operator
from collections.abc import Callable

import polars as pl
from sqlglot import exp

from taa._base.errors import Overflow
from taa._files.sql.parsing import operation_name
from taa._files.sql.views import Views


def _power(base: int, exponent: int) -> int:
    return int(base ** min(exponent, 128))  # That is past every limit already.


# For each operation, a bound on the size of its result, given bounds on its operands.
_BOUNDS: dict[str, Callable[..., int]] = {
    "ADD": operator.add,
    "SUB": operator.add,
    "MUL": operator.mul,
    "NEG": abs,
    "ABS": abs,
    "POW": _power,
    "POWER": _power,
}


def widen(node: exp.Expr, views: Views) -> None:
    """Casts the integer operands of arithmetic to 64 bits, or to 128 if the result may need them.

    Otherwise even LENGTH(text) - 10 could wrap around. The node's operands must have been passed
    to this function already.
    """
    name, operands = operation_name(node), list(node.iter_expressions())
    if name not in _BOUNDS or len(operands) != (1 if name in ("NEG", "ABS") else 2):
        return
    if node.is_number:  # It is a negative constant, which later steps must recognise.
        return
    bounds = [bound for each in operands if (bound := _bound(each, views)) is not None]
    if len(bounds) < len(operands):
        node.meta["bound"] = None
        return
    bound = node.meta["bound"] = _BOUNDS[name](*bounds)
    if bound >= 2**127:
        raise Overflow(
            "Integer arithmetic in the condition may need over 128 bits. To compute with floats, "
            "cast an operand, as in CAST(n AS DOUBLE)."
        )
    wide = node.meta["type"] = "BIGINT" if max(bound, *bounds) < 2**63 else "HUGEINT"
    for operand in operands:
        if operand.meta.get("type") != wide:
            cast = exp.Cast(to=exp.DataType(this=exp.DataType.Type.USERDEFINED, kind=wide))
            operand.replace(cast).set("this", operand)


def _bound(operand: exp.Expr, views: Views) -> int | None:
    """A bound on the size of the operand's values, or None if they are not integers."""
    operand = operand.unnest()
    if "bound" in operand.meta:
        known: int | None = operand.meta["bound"]
        return known
    if operand.is_number or isinstance(operand, exp.Introducer):
        return abs(int(operand.to_py())) if operand.is_int else None
    dtype = views.dtype(operand)
    if not dtype.is_integer():
        return None
    try:
        cells = views.cells(operand)
    except pl.exceptions.PolarsError:  # A CASE around it may spare the rows on which it fails.
        return int(pl.select(dtype.max()).item()) + 1  # type: ignore[attr-defined]
    ends = pl.Series([cells.min(), cells.max()], dtype=dtype).fill_null(0)
    return max(abs(int(end)) for end in ends)
