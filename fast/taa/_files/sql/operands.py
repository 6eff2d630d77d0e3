"""What an operator or a function needs of a column of text that is its operand."""

import re

from sqlglot import exp

from taa._files.columns import words
from taa._files.sql.parsing import EQUALITIES, operation_name
from taa._files.sql.views import View

_OF_TRUTHS = words("AND OR NOT PAREN")
_OF_NUMBERS = words(
    "ADD SUB MUL DIV MOD NEG POS BITWISEAND BITWISEOR BITWISEXOR BIT_AND BIT_OR BIT_XOR BIT_COUNT "
    "ABS CBRT CEIL CEILING EXP FLOOR LN LOG LOG2 LOG10 LOG1P POW POWER ROUND SIGN SQRT TRUNC "
    "ACOS ASIN ATAN ATAN2 COS COT SIN TAN ACOSD ASIND ATAND ATAN2D COSD COTD SIND TAND "
    "DEGREES RADIANS"
)
_OF_DATES = words("EXTRACT DATE_PART STRFTIME")
# These take values of any one type.
_OF_ANY = words("CASE COALESCE GREATEST IF IFNULL LEAST NULLIF")
_TEXT_TYPE = re.compile("CHAR|TEXT|STRING|CLOB|BINARY|BYTE|BLOB")


def needed_view(column: exp.Expr) -> View | None:
    """The view in which the column's parent takes it, or None if it takes text as well."""
    assert column.parent is not None
    name, operands = operation_name(column.parent), list(column.parent.iter_expressions())
    is_test = isinstance(column.parent, (exp.Is, exp.In, *EQUALITIES))
    if name in _OF_TRUTHS or (is_test and any(isinstance(o, exp.Boolean) for o in operands)):
        return View.BOOLEAN
    if name == "IF" and column is operands[0]:  # sqlglot calls a WHEN so too.
        return View.BOOLEAN
    if name in _OF_DATES or (name in ("ADD", "SUB") and any(map(_is_interval, operands))):
        return View.DATES
    return View.NUMBER if name in _OF_NUMBERS else None


def takes_any_value(node: exp.Expr) -> bool:
    """Whether it takes numbers, dates and Booleans alike, and nothing in it asks for text."""
    if isinstance(node, exp.Cast):
        return not _TEXT_TYPE.search(node.to.text("kind"))
    return operation_name(node) in _OF_ANY and not any(o.is_string for o in node.iter_expressions())


def _is_interval(node: exp.Expr) -> bool:
    return isinstance(node, exp.Introducer) and node.name.startswith("INTERVAL")
