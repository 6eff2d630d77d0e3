"""Attaching tables to an array's rows and columns, and selecting by them."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from taa import _operators as ops
from taa._analyses.attributes import attributes_of
from taa._arrays import Array
from taa._base.dispatch import composition
from taa._base.errors import InvalidArgument
from taa._base.forks import require_polars
from taa._base.frame_types import Frame
from taa._base.notes import note_selection
from taa._keys import KeySet, Relation, pick, with_relation
from taa._keys.series import key_series
from taa._operators.checks import require_operand
from taa._primitives.batches import AXES, Align, Batches, Each, Fold, Kind, Way, Whole
from taa._primitives.declaration import Call, primitive, same_semiring
from taa._text.selecting import row_by_row

if TYPE_CHECKING:
    import polars as pl

Condition: TypeAlias = "str | pl.Expr"
MetadataLike: TypeAlias = Frame | Mapping[str, Any]
Result = TypeVar("Result")

KEY = "key"


@composition
def with_metadata(
    a: Array,
    *,
    rows: MetadataLike | None = None,
    columns: MetadataLike | None = None,
    key: str = KEY,
) -> Array:
    """The same array, with metadata added to its rows or columns. See `a.rows.metadata`.

    Each of `rows` and `columns` is a pandas, Polars or Arrow frame whose column `key` holds the
    keys, or a dict from a name to a vector or to a `{key: value}` dict. Values are matched by key,
    never by position. Earlier metadata stays, unless it has the same name.

    >>> m = taa.document_term_matrix(["a b a", "a"])
    >>> m = taa.with_metadata(m, columns={"total": taa.sum(m, over="rows")})
    >>> m.columns.metadata["total"].to_list()
    [3, 1]
    """
    require_operand(a, "with_metadata")
    for axis, table in zip(AXES, (rows, columns), strict=True):
        if table is not None and not (isinstance(table, dict) and not table):
            a = _attach(a, _with_attributes(getattr(a, axis), table, key, axis[:-1]), axis)
    return a


@primitive(
    Kind.KEYS,
    Kind.KEYS,
    on_batches=lambda call, batches: Whole("it matches its table against all the keys"),
)
def _with_attributes(keys: KeySet, table: MetadataLike, key: str, noun: str) -> KeySet:
    added, known = attributes_of(keys, table, key, noun), keys.metadata
    frame = added if known is None else known.with_columns(added)
    return with_relation(keys, Relation(with_relation(keys, None), frame))


def _attaching(call: Call, batches: Batches) -> Way:
    if batches.axis != "rows":
        return Whole("with_metadata streams only if the rows are the documents")
    if call["axis"] == "columns":
        return Align("a") if batches.terms else Each(batches)
    if call.may_restore:
        return Whole("a step may bring back documents, whose metadata batches would have dropped")
    return Each(batches)


@primitive(
    Kind.ARRAY,
    Kind.ARRAY,
    semiring=same_semiring,
    metadata=lambda call: call.operand.metadata,
    keeps_cells=True,
    on_batches=_attaching,
)
def _attach(a: Array, described: KeySet, axis: str) -> Array:
    """The array, with the metadata of these keys on one axis."""
    keys = {"rows": a.rows, "columns": a.columns}
    keys[axis] = with_relation(keys[axis], described._relation)
    return Array(keys["rows"], keys["columns"], a._body, a._kept)


@composition
def select(
    a: Array, *, rows: "Condition | None" = None, columns: "Condition | None" = None
) -> Array:
    """The rows and columns whose metadata meets an SQL condition or a Polars expression.

    The key itself is the column `key`, unless the metadata has one of that name. As in SQL, a key
    is left out where a missing value makes the condition unknown.

    >>> m = taa.document_term_matrix(["a sunny day"])
    >>> list(taa.select(m, columns="length(key) > 1").columns)
    ['day', 'sunny']
    """
    require_operand(a, "select")
    return ops.extract(
        a,
        rows=None if rows is None else _meeting(a.rows, rows, "row"),
        columns=None if columns is None else _meeting(a.columns, columns, "column"),
    )


def _on_batches(call: Call, batches: Batches) -> Way:
    return row_by_row(Each(run=keys_meeting, aside=Fold(sum, finish=_warn)), call["condition"])


@primitive(Kind.KEYS, Kind.KEYS, on_batches=_on_batches)
def _meeting(keys: KeySet, condition: Condition, noun: str) -> KeySet:
    chosen, counts = keys_meeting(keys, condition)
    _warn(counts, condition, noun)
    return chosen


def keys_meeting(keys: KeySet, condition: Condition, **_: Any) -> tuple[KeySet, NDArray[np.int64]]:
    """The keys that meet the condition, and how many were read, chosen and undecided."""
    from taa._files.conditions import evaluate_condition

    verdicts = from_table(keys, partial(evaluate_condition, condition))
    chosen = pick(keys, verdicts.arg_true().to_numpy())
    return chosen, np.array([keys.size, chosen.size, verdicts.null_count()])


def _warn(counts: NDArray[np.int64], condition: Condition, noun: str) -> None:
    note_selection(str(condition), *counts.tolist(), noun=noun)


def from_table(keys: KeySet, compute: "Callable[[pl.DataFrame], Result]") -> Result:
    """Call `compute` on the keys' metadata, to which the keys are added as the column `key`."""
    require_polars("Metadata")
    known = keys.metadata
    if known is not None and KEY in known.columns:
        return compute(known)
    names = key_series(KEY, keys, keys._every("Reading these keys as a table"))
    table = names.to_frame() if known is None else known.with_columns(names)
    try:
        return compute(table)
    except InvalidArgument:
        if keys:
            raise
        # An empty column of keys was typed as text. The caller may expect integers, so try those.
        return compute(table.with_columns(names.cast(int)))
