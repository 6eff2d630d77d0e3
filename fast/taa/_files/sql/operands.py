"""Which type each operator or function needs, so that a column of text can be converted to it."""

import re

from sqlglot import exp

from taa._files.columns import word_set
from taa._files.sql.parsing import EQUALITIES, operation_name
from taa._files.sql.views import View

_OF_TRUTHS = word_set("AND OR NOT PAREN")
_OF_NUMBERS = word_set(
    "ADD SUB MUL DIV MOD NEG POS BITWISEAND BITWISEOR BITWISEXOR BIT_AND BIT_OR BIT_XOR BIT_COUNT "
    "ABS CBRT CEIL CEILING EXP FLOOR LN LOG LOG2 LOG10 LOG1P POW POWER ROUND SIGN SQRT TRUNC "
    "ACOS ASIN ATAN ATAN2 COS COT SIN TAN ACOSD ASIND ATAND ATAN2D COSD COTD SIND TAND "
    "DEGREES RADIANS"
)
_OF_DATES = word_set("EXTRACT DATE_PART STRFTIME")
_CHOOSING = word_set("COALESCE GREATEST IF IFNULL LEAST NULLIF")
_TEXT_TYPE = re.compile("CHAR|TEXT|STRING|CLOB|BINARY|BYTE|BLOB")


def needed_view(column: exp.Expr, parent: exp.Expr) -> View | None:
    """The view of the column that its parent node needs, or None if text would do."""
    name, operands = operation_name(parent), list(parent.iter_expressions())
    is_test = isinstance(parent, (exp.Is, exp.In, *EQUALITIES))
    if name in _OF_TRUTHS or (is_test and any(isinstance(o, exp.Boolean) for o in operands)):
        return View.BOOLEAN
    # This is the test of an IF. A WHEN is also an IF to sqlglot.
    if name == "IF" and column is operands[0]:
        return View.BOOLEAN
    if name in _OF_DATES or (name in ("ADD", "SUB") and any(map(_is_interval, operands))):
        return View.DATES
    return View.NUMBER if name in _OF_NUMBERS else None


def takes_any_value(node: exp.Expr) -> bool:
    """Whether the node accepts any type, as CAST and COALESCE do, and does not ask for text."""
    if isinstance(node, exp.Cast):
        return not _TEXT_TYPE.search(node.to.text("kind"))
    choices = choices_of(node)
    return bool(choices) and not any(choice.is_string for choice in choices)


def choices_of(node: exp.Expr) -> list[exp.Expr]:
    """The values among which a CASE or a call such as COALESCE chooses. Other nodes have none."""
    if isinstance(node, exp.If) and node.parent:  # It is one WHEN of a CASE.
        node = node.parent
    if isinstance(node, exp.Case):
        choices = [*(branch.args["true"] for branch in node.args["ifs"]), node.args.get("default")]
    else:
        name = operation_name(node)
        choices = node.expressions[name == "IF" :] if name in _CHOOSING else []
    return [choice for choice in choices if choice and not isinstance(choice, exp.Null)]


def _is_interval(node: exp.Expr) -> bool:
    return isinstance(node, exp.Introducer) and node.name.startswith("INTERVAL")
