"""Grouping by metadata, which is a product with an array identity."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from taa._analyses.metadata import from_table
from taa._arrays import Array, Semiring, require_array
from taa._arrays.bodies import normal_form
from taa._arrays.cells import Cells
from taa._arrays.machine_carriers import carrier_of
from taa._base.dispatch import composition, operation
from taa._base.errors import InvalidArgument, InvalidKey, brief
from taa._base.forks import require_polars
from taa._base.notes import note, plural
from taa._keys import KeySet, Relation, key_set, with_relation
from taa._keys.positions import Indices, fit
from taa._keys.series import key_of_cell
from taa._operators.checks import require_operand
from taa._primitives.batches import Batches, Each, Fold, Kind, Terms, Way
from taa._primitives.declaration import Call, primitive, same_semiring, semiring_of
from taa._text.selecting import row_by_row
from taa._text.tokenizer import require_flag

if TYPE_CHECKING:
    import polars as pl

Grouper: TypeAlias = "str | pl.Expr | Sequence[str | pl.Expr]"


@composition
def group(
    a: Array,
    *,
    rows: "Grouper | None" = None,
    columns: "Grouper | None" = None,
    explode: bool = False,
) -> Array:
    """Add up the rows, or the columns, that agree in a column of metadata or a Polars expression.

    This is Eᵀ ⊗ A, or A ⊗ E, where E is the array identity from each key to its group. Groups
    come in ascending order. A list of columns or expressions gives tuples as keys, and a date or
    a bool gives its text. A key with a missing value is in no group, with a warning.

    With `explode`, a key whose value is a list counts once in each group that the list names.

    The groups' metadata has the values that they were formed by, and their `size`.

    >>> m = taa.document_term_matrix(["a b", "a", "b"])
    >>> m = taa.with_metadata(m, rows={"party": {0: "red", 1: "red", 2: "blue"}})
    >>> taa.group(m, rows="party").to_numpy().tolist()
    [[0, 1], [2, 1]]
    """
    require_operand(a, "group")
    require_flag("explode", explode)
    semiring = semiring_of(a) or _semiring(a)
    if rows is not None:
        a = _membership(a.rows, rows, semiring, explode, "row").T @ a
    if columns is not None:
        a = a @ _membership(a.columns, columns, semiring, explode, "column")
    return a


@operation
def _semiring(a: Array) -> Semiring:
    require_array(a, "group")
    return a.semiring


def _on_batches(call: Call, batches: Batches) -> Way:
    by = call["by"]
    groups = Terms(partial(_united, isinstance(by, list | tuple)), has_metadata=True)
    way = Each(Batches(terms=groups), run=_identity, aside=Fold(sum, finish=_warn))
    return row_by_row(way, *(by if isinstance(by, list | tuple) else [by]))


@primitive(Kind.KEYS, Kind.ARRAY, semiring=same_semiring, is_sparse=True, on_batches=_on_batches)
def _membership(keys: KeySet, by: Grouper, semiring: Semiring, explode: bool, noun: str) -> Array:
    """The array identity from the keys to their groups."""
    identity, missing = _identity(keys, by, semiring, explode, noun)
    _warn(missing, noun, explode)
    return identity


def _warn(missing: int, noun: str, explode: bool, **_: Any) -> None:
    if missing:
        cause = "a missing value or an empty list" if explode else "a missing value"
        note(f"Left out {plural(missing, noun)} whose group is {cause}.")


def _identity(
    keys: KeySet, by: Grouper, semiring: Semiring, explode: bool, noun: str
) -> tuple[Array, int]:
    """The array identity from the keys to their groups, and how many keys are in no group."""
    import polars as pl

    values = from_table(keys, partial(_evaluated, by=by))
    members = np.arange(values.height)
    if explode:
        values, members = _exploded(values, noun)
    _require_keys(values)
    is_known = values.select(pl.all_horizontal(pl.all().is_not_null())).to_series()
    groups, numbers = _groups(values.filter(is_known), None, isinstance(by, list | tuple))
    carrier, shape = carrier_of(semiring), (keys.size, groups.size)
    members = members[is_known.to_numpy()]
    ones = carrier.full(len(members), carrier.one)
    cells = Cells.at(shape, fit(members, keys.size), fit(numbers, groups.size), ones)
    identity = Array(keys, groups, normal_form(carrier, cells, carrier.zero))
    return identity, keys.size - len(cells.rows)


def _exploded(values: "pl.DataFrame", noun: str) -> tuple["pl.DataFrame", Indices]:
    """A row for each distinct item of each list, and the number of the row that it came from.

    Where several columns hold lists, each combination of their items gets a row.
    """
    import polars as pl

    lists = [name for name, kind in values.schema.items() if kind in (pl.List, pl.Array)]
    if not lists:
        note(
            f"explode changes nothing, since the {noun}s are not grouped by a list. "
            "To make one of a text, group by pl.col(name).str.split(';')."
        )
    members = np.arange(values.height)
    for name in lists:
        column = values[name]
        items = (column.arr if column.dtype == pl.Array else column.list).unique()
        origins = np.repeat(np.arange(len(items)), items.list.len().fill_null(0).to_numpy())
        flat = items.filter(items.list.len() > 0).explode()
        values = pl.DataFrame(
            [flat if each.name == name else each.gather(origins) for each in values]
        )
        members = members[origins]
    return values, members


def _require_keys(values: "pl.DataFrame") -> None:
    import polars as pl

    for name, kind in values.schema.items():
        if kind.is_float() or kind == pl.Object:
            raise InvalidKey(
                f"Cannot group by {name!r}: its values are {kind}, and no keys.\n"
                "Cast them to integers or strings, or cut them into bins."
            )


def _groups(
    values: "pl.DataFrame", sizes: Indices | None, as_tuples: bool
) -> tuple[KeySet, Indices]:
    """The distinct rows as groups, and the number of each row's group.

    A group's size is its number of rows, or the sum of their `sizes` if those are given.
    """
    import polars as pl

    numbers = values.to_struct().rank("dense").to_numpy().astype(np.int64) - 1
    facts = values[np.unique(numbers, return_index=True)[1]]
    names = [_as_keys(column) for column in facts]
    groups = key_set(zip(*names, strict=True) if as_tuples else names[0])
    totals = np.bincount(numbers, sizes).astype(np.int64)
    size = pl.Series("group size" if "size" in facts.columns else "size", totals)
    return with_relation(groups, Relation(groups, facts.with_columns(size))), numbers


def _united(as_tuples: bool, parts: list[KeySet]) -> tuple[KeySet, Indices]:
    """The groups of all the batches, with their sizes added, and where each batch's groups go."""
    import polars as pl

    frames = [known for part in parts if part and (known := part.metadata) is not None]
    if not frames:
        return max(parts, key=lambda part: part._relation is not None), np.empty(0, np.int64)
    facts = pl.concat(frames)
    return _groups(facts[:, :-1], facts[:, -1].to_numpy(), as_tuples)


def _evaluated(table: "pl.DataFrame", by: Grouper) -> "pl.DataFrame":
    """The values to group by, with a column for each name or expression in `by`."""
    import polars as pl

    from taa._files.columns import find_column, joined_names

    require_polars("group")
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
                f"Cannot group by {part}: {cause}. The metadata has {joined_names(table.columns)}."
            ) from None
        if values.shape != (table.height, 1):
            raise InvalidArgument(f"Cannot group by {part}: it must give one value for each key.")
        column = values.to_series()
        found[column.name + f" {len(found) + 1}" * (column.name in found)] = column
    return pl.DataFrame(found)


def _as_keys(values: "pl.Series") -> list[Any]:
    import polars as pl

    if values.dtype == pl.Boolean:
        values = values.cast(pl.String)
    if values.dtype.is_temporal():
        return list(map(str, values.to_list()))
    return list(map(key_of_cell, values.to_list()))
