"""Writes a tree as SQL for Polars, and evaluates it. A kind of node not listed here is refused."""

import polars as pl
from sqlglot import exp

from taa._base.errors import brief
from taa._files.sql import Refused

_INFIX = [
    *((exp.EQ, "="), (exp.NEQ, "<>"), (exp.NullSafeEQ, "<=>"), (exp.Is, "IS")),
    *((exp.LT, "<"), (exp.LTE, "<="), (exp.GT, ">"), (exp.GTE, ">=")),
    *((exp.Add, "+"), (exp.Sub, "-"), (exp.Mul, "*"), (exp.Div, "/"), (exp.Mod, "%")),
    *((exp.BitwiseAnd, "&"), (exp.BitwiseOr, "|"), (exp.BitwiseXor, "XOR")),
    *((exp.Like, "LIKE"), (exp.ILike, "ILIKE"), (exp.RegexpLike, "~"), (exp.RegexpILike, "~*")),
    *((exp.DPipe, "||"), (exp.Dot, ".")),
]
# Each {field} is the SQL of that argument of the node. A list is joined by commas.
_FORMS: dict[type[exp.Expr], str] = {
    **{kind: f"{{this}} {{negate}} {sign} {{expression}}" for kind, sign in _INFIX},
    exp.NullSafeNEQ: "({this} IS DISTINCT FROM {expression})",
    exp.And: "(({this}) AND ({expression}))",
    exp.Or: "(({this}) OR ({expression}))",
    exp.Not: "NOT {this}",
    exp.Pos: "+ {this}",
    exp.Neg: "- {this}",
    exp.Paren: "({this})",
    exp.Between: "{this} BETWEEN {symmetric} {low} AND {high}",
    exp.In: "{this} IN ({expressions})",
    exp.Case: "CASE {this} {ifs} {default} END",
    exp.If: "WHEN {this} THEN {true}",
    exp.Cast: "CAST({this} AS {to})",
    exp.TryCast: "TRY_CAST({this} AS {to})",
    exp.AtTimeZone: "{this} AT TIME ZONE {zone}",
    exp.DataType: "{kind}",
    exp.Anonymous: "{this}({expressions})",
    exp.Extract: "EXTRACT({this} FROM {expression})",
    exp.StrPosition: "POSITION({substr} IN {this})",
    exp.Substring: "SUBSTRING({this} {start} {length})",
    exp.Array: "[{expressions}]",
    exp.Bracket: "{this}[{expressions}]",
    exp.Var: "{this}",
    exp.Null: "NULL",
    exp.Star: "*",
}
# These words come before an argument that may be absent.
_LEADS = {"default": "ELSE ", "start": "FROM ", "length": "FOR "}


class _Arguments(dict[str, str]):
    """The SQL of a node's arguments by name. An absent argument is the empty string."""

    def __missing__(self, key: str) -> str:
        return ""


def sql_of(tree: exp.Expr) -> str:
    """The tree as SQL. Operators keep their written order, so Polars' own precedence applies."""
    written: dict[int, str] = {}
    for node in reversed(list(tree.bfs())):  # Children come first, and nothing recurses.
        arguments = _Arguments()
        for name, value in node.args.items():
            parts = value if isinstance(value, list) else [value]
            texts = [written.pop(id(p)) if isinstance(p, exp.Expr) else p for p in parts]
            if name == "negate" and value:
                arguments[name] = "NOT"
            elif name == "symmetric" and value:
                arguments[name] = "SYMMETRIC"
            elif texts and all(isinstance(text, str) for text in texts):
                arguments[name] = _LEADS.get(name, "") + (" " if name == "ifs" else ", ").join(
                    texts
                )
        written[id(node)] = _written(node, arguments)
    return written[id(tree)]


def _written(node: exp.Expr, arguments: _Arguments) -> str:
    if isinstance(node, exp.Literal):
        return _quoted(node.name, "'") if node.is_string else node.name
    if isinstance(node, exp.Identifier):
        is_bare = not node.quoted and node.name.isidentifier()
        return node.name if is_bare else _quoted(node.name, '"')
    if isinstance(node, exp.Column):
        return ".".join(filter(None, (arguments[p] for p in ("catalog", "db", "table", "this"))))
    if isinstance(node, exp.Boolean):
        return "TRUE" if node.this else "FALSE"
    if isinstance(node, exp.Introducer):
        kind, _, unit = node.name.partition(" ")
        return f"{kind} {arguments['expression']} {unit}"
    if isinstance(node, exp.Trim):
        what = f"{arguments['position']} {arguments['expression']}".strip()
        return f"TRIM({what}{' FROM ' * bool(arguments['expression'])} {arguments['this']})"
    form = _FORMS.get(type(node))
    if form is None or any(f"{{{name}}}" not in form for name in arguments):
        raise Refused(f"it is not valid SQL (a condition cannot hold this {brief(node.key)}).")
    if isinstance(node, (exp.And, exp.Or)) and isinstance(node.parent, (exp.And, exp.Or)):
        form = form[1:-1]  # Its parent puts it in parentheses.
    return form.format_map(arguments)


def _quoted(text: str, quote: str) -> str:
    return quote + text.replace(quote, quote * 2) + quote


def evaluate_tree(tree: exp.Expr, frame: pl.DataFrame) -> pl.DataFrame:
    """The value of the tree for each row, or in one row if it is a constant or an aggregate."""
    query = frame.lazy().sql(f"SELECT {sql_of(tree)} AS verdict FROM self")
    # The search for common subexpressions takes more than linear time on a long chain.
    return query.collect(optimizations=pl.QueryOptFlags(comm_subexpr_elim=False))
