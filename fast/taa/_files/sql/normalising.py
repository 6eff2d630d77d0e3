"""Matches a tree's column names to the table's, and expands BETWEEN, IN and CASE."""

from sqlglot import exp

from taa._files.columns import find_column, match_column
from taa._files.sql.parsing import balanced_chain, reads_rows, replace_node
from taa._files.sql.views import is_column


def normalised(tree: exp.Expr, columns: list[str]) -> exp.Expr:
    """A copy of the tree with exact column names and simpler comparisons.

    BETWEEN and IN become single comparisons, unless they compare a column with constants. `CASE x
    WHEN y` becomes `CASE WHEN x = y`. Both happen only where the subject is simple.
    """
    tree = tree.copy()
    for column in list(tree.find_all(exp.Column)):
        _spell_as_in_table(column, columns)
    for node in reversed(list(tree.find_all(exp.Between, exp.In, exp.Case))):
        if not _is_simple(node.this):
            continue
        if isinstance(node, exp.Case):
            _drop_subject(node)
        elif not is_column(node.this) or any(map(reads_rows, compared_with(node))):
            split_comparisons(node)
    return tree


def _spell_as_in_table(column: exp.Column, columns: list[str]) -> None:
    first, *rest = parts = column.parts
    if not rest and first.args.get("quoted"):
        name = find_column(first.name, columns, f'For "{first.name}", the table')
        replace_node(column, exp.column(name, quoted=True))
    elif rest and (first.name == "self" or match_column(first.name, columns)):
        # The name is a field of a struct, or starts with "self", Polars' name for the table.
        for part in parts:
            if found := match_column(part.name, columns):
                part.replace(exp.to_identifier(found, quoted=True))
    elif found := match_column(".".join(part.name for part in parts), columns):
        replace_node(column, exp.column(found, quoted=True))
    elif not rest:  # Polars knows words such as CURRENT_DATE, and reports any other.
        replace_node(column, exp.Var(this=first))


def _is_simple(subject: exp.Expr | None) -> bool:
    """Whether the subject is small enough to copy into each comparison.

    Copying subjects that are nested in one another would make the tree grow exponentially.
    """
    if isinstance(subject, exp.Cast):
        return isinstance(subject.this, exp.Literal)
    return is_column(subject) or isinstance(subject, (exp.Literal, exp.Introducer))


def _drop_subject(case: exp.Case) -> None:
    for branch in case.args["ifs"]:
        branch.set("this", exp.EQ(this=case.this.copy(), expression=_enclosed(branch.this)))
    case.set("this", None)


def _enclosed(node: exp.Expr) -> exp.Expr:
    return exp.Paren(this=node) if isinstance(node, (exp.Binary, exp.Predicate, exp.Not)) else node


def compared_with(node: exp.Expr) -> list[exp.Expr]:
    """What the subject of BETWEEN or IN is compared with."""
    if isinstance(node, exp.Between):
        return [node.args["low"], node.args["high"]]
    return list(node.expressions)


def split_comparisons(node: exp.Expr) -> list[exp.Expr]:
    """Replaces BETWEEN or IN by single comparisons, and returns them."""
    others = compared_with(node)
    if not others or node.args.get("symmetric"):
        return []
    is_range = isinstance(node, exp.Between)
    kinds = [exp.GTE, exp.LTE] if is_range else [exp.EQ] * len(others)
    terms: list[exp.Expr] = [
        kind(this=node.this.copy(), expression=_enclosed(other))
        for kind, other in zip(kinds, others, strict=True)
    ]
    for term in terms:
        term.meta["is_part"] = True
    node.replace(exp.Paren(this=balanced_chain(terms, exp.And if is_range else exp.Or)))
    return terms
