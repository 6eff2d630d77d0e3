"""Grouping by metadata, which is a product with an array identity."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from taa._analyses.metadata import as_table
from taa._arrays import Array, Semiring, require_array
from taa._arrays.bodies import settle
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._base.dispatch import operation
from taa._base.errors import InvalidArgument, InvalidKey, brief
from taa._base.notes import note, plural
from taa._keys import KeySet, Relation, key_set, with_relation
from taa._keys.positions import fit
from taa._keys.series import key_of_cell

if TYPE_CHECKING:
    import polars as pl

Grouper: TypeAlias = "str | pl.Expr | Sequence[str | pl.Expr]"


@operation
def group(a: Array, *, rows: "Grouper | None" = None, columns: "Grouper | None" = None) -> Array:
    """Add up the rows, or the columns, that agree in a column of metadata or a Polars expression.

    This is Eᵀ ⊗ A, or A ⊗ E, where E is the array identity from each key to its group. Groups
    come in ascending order. A list of columns or expressions gives tuples as keys, and a date or
    a bool gives its text. A key with a missing value is in no group, with a warning.

    The groups' metadata has the values that they were formed by, and their `size`.

    >>> m = taa.document_term_matrix(["a b", "a", "b"])
    >>> m = taa.with_metadata(m, rows={"party": {0: "red", 1: "red", 2: "blue"}})
    >>> group(m, rows="party").to_numpy().tolist()
    [[0, 1], [2, 1]]
    """
    require_array(a, "group")
    if rows is not None:
        a = _membership(a.rows, rows, a.semiring, "row").T @ a
    if columns is not None:
        a = a @ _membership(a.columns, columns, a.semiring, "column")
    return a


def _membership(keys: KeySet, by: Grouper, semiring: Semiring, noun: str) -> Array:
    """The array identity from the keys to their groups."""
    import polars as pl

    values = _evaluated(as_table(keys), by)
    is_known = values.select(pl.all_horizontal(pl.all().is_not_null())).to_series()
    if missing := len(is_known) - int(is_known.sum()):
        note(f"Left out {plural(missing, noun)} whose group is a missing value.")
    values = values.filter(is_known)
    numbers = values.to_struct().rank("dense").to_numpy().astype(np.int64) - 1
    _, firsts, sizes = np.unique(numbers, return_index=True, return_counts=True)
    facts = values[firsts]
    names = [_as_keys(column) for column in facts]
    groups = key_set(zip(*names, strict=True) if isinstance(by, list | tuple) else names[0])
    size = pl.Series("group size" if "size" in facts.columns else "size", sizes)
    groups = with_relation(groups, Relation(groups, facts.with_columns(size)))
    carrier, shape = carrier_of(semiring), (keys.size, groups.size)
    members = fit(is_known.arg_true().to_numpy(), keys.size)
    ones = carrier.full(len(members), carrier.one)
    cells = Cells.at(shape, members, fit(numbers, groups.size), ones)
    return Array(keys, groups, settle(carrier, cells, carrier.zero))


def _evaluated(table: "pl.DataFrame", by: Grouper) -> "pl.DataFrame":
    import polars as pl

    from taa._files.columns import find_column, listed

    parts = by if isinstance(by, list | tuple) else [by]
    if not parts or not all(isinstance(part, str | pl.Expr) for part in parts):
        raise InvalidArgument(
            f"Group by a column's name, a Polars expression, or a list of them, not {brief(by)}."
        )
    found: dict[str, pl.Series] = {}
    for part in parts:
        try:
            values = (
                table[[find_column(part, table.columns, "The metadata")]]
                if isinstance(part, str)
                else table.select(part)
            )
        except pl.exceptions.PolarsError as error:
            cause = str(error).splitlines()[0].partition("; valid columns")[0]
            raise InvalidArgument(
                f"Cannot group by {part}: {cause}. The metadata has {listed(table.columns)}."
            ) from None
        if values.shape != (table.height, 1):
            raise InvalidArgument(f"Cannot group by {part}: it must give one value for each key.")
        column = values.to_series()
        if column.dtype.is_float() or column.dtype == pl.Object:
            raise InvalidKey(
                f"Cannot group by {column.name!r}: its values are {column.dtype}, and no keys.\n"
                "Cast them to integers or strings, or cut them into bins."
            )
        found[column.name + f" {len(found) + 1}" * (column.name in found)] = column
    return pl.DataFrame(found)


def _as_keys(values: "pl.Series") -> list[Any]:
    import polars as pl

    if values.dtype == pl.Boolean:
        values = values.cast(pl.String)
    if values.dtype.is_temporal():
        return list(map(str, values.to_list()))
    return list(map(key_of_cell, values.to_list()))
