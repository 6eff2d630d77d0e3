"""Metadata in a saved file. Unlike Parquet, plain vectors cannot expand when they are read."""

from typing import Any

import numpy as np
import polars as pl

from taa._base.errors import InvalidValue
from taa._base.settings import require_dense
from taa._exchange.saved.archive import ArchiveReader, ArchiveWriter, JsonObject, require
from taa._keys.positions import owners, starts_of

# These names belong to the file format, and must stay even if Polars renames its types.
_NUMBERS: dict[str, Any] = {
    "boolean": pl.Boolean,
    "int8": pl.Int8,
    "int16": pl.Int16,
    "int32": pl.Int32,
    "int64": pl.Int64,
    "uint8": pl.UInt8,
    "uint16": pl.UInt16,
    "uint32": pl.UInt32,
    "uint64": pl.UInt64,
    "float32": pl.Float32,
    "float64": pl.Float64,
    "date": pl.Date,
    "time": pl.Time,
    "datetime": pl.Datetime,
    "duration": pl.Duration,
}
_VALUES: dict[str, Any] = {
    "string": pl.String,
    "category": pl.Categorical,
    "enum": pl.Enum,
    "binary": pl.Binary,
    "decimal": pl.Decimal,
    "int128": pl.Int128,
    "null": pl.Null,
    "object": pl.Object,
}
_TYPES = _NUMBERS | _VALUES | {"list": pl.List, "array": pl.Array, "struct": pl.Struct}
_NAMES = {dtype: name for name, dtype in _TYPES.items()}
_PARAMETERS = {
    "datetime": ("time_unit", "time_zone"),
    "duration": ("time_unit",),
    "decimal": ("precision", "scale"),
}


def write_table(writer: ArchiveWriter, frame: pl.DataFrame) -> list[JsonObject]:
    return [_write_column(writer, column) for column in frame.iter_columns()]


def _write_column(writer: ArchiveWriter, column: pl.Series) -> JsonObject:
    dtype = column.dtype
    if (kind := _NAMES.get(dtype.base_type())) is None:
        raise InvalidValue(
            f"A saved file cannot hold the metadata column {column.name!r}, of type {dtype}.\n"
            "Cast it, and attach it again with taa.with_metadata."
        )
    is_present = column.is_not_null()
    node: JsonObject = {"name": column.name, "type": kind}
    node["present"] = writer.numbers(is_present.to_numpy())
    node |= {name: getattr(dtype, name) for name in _PARAMETERS.get(kind, ())}
    cells = column.filter(is_present)
    if isinstance(dtype, pl.Enum):
        node["categories"] = writer.values(dtype.categories.to_list())
    if isinstance(dtype, pl.Struct):
        return node | {"fields": write_table(writer, cells.struct.unnest())}
    if isinstance(dtype, pl.Array):
        node["width"], cells = dtype.size, cells.arr.to_list()
    if dtype.is_nested():
        sizes = cells.list.len().to_numpy()
        items = _write_column(writer, cells.filter(sizes > 0).explode(empty_as_null=False))
        return node | {"sizes": writer.numbers(sizes), "items": items}
    if kind in _NUMBERS:
        return node | {"values": writer.numbers(cells.to_physical().to_numpy())}
    return node | {"values": writer.values(cells.to_list())}


def read_table(reader: ArchiveReader, nodes: list[Any], height: int) -> pl.DataFrame:
    try:
        return pl.DataFrame([_read_column(reader, node, height) for node in nodes])
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise ValueError(f"its metadata is malformed: {str(error).splitlines()[0]}") from None


def _read_column(reader: ArchiveReader, node: JsonObject, height: int) -> pl.Series:
    is_present = reader.positions(node["present"], 2).astype(np.bool_)
    require(len(is_present) == height, "its metadata does not have one row to a key")
    cells = _read_cells(reader, node, int(is_present.sum()))
    require(len(cells) == is_present.sum(), "a column of its metadata has the wrong length")
    # A null takes a byte in the file, and in memory as much as any other cell of its type.
    require_dense((height - len(cells)) * _breadth(cells.dtype), "Loading this metadata")
    rows = pl.Series(np.where(is_present, np.cumsum(is_present) - 1, -1)).replace(-1, None)
    return cells.gather(rows).alias(node["name"])


def _breadth(dtype: Any) -> int:
    """How many plain values one cell of this type holds."""
    if isinstance(dtype, pl.Struct):
        return sum(_breadth(field.dtype) for field in dtype.fields)
    return dtype.size * _breadth(dtype.inner) if isinstance(dtype, pl.Array) else 1


def _read_cells(reader: ArchiveReader, node: JsonObject, count: int) -> pl.Series:
    kind = node["type"]
    require(kind in _TYPES, f"its metadata has the unknown type {kind!r}")
    if kind == "struct":
        fields = read_table(reader, node["fields"], count)
        return fields.to_struct() if fields.width else pl.Series([{}] * count, dtype=pl.Struct([]))
    if kind in ("list", "array"):
        sizes = reader.positions(node["sizes"], 2**32).astype(np.int64)
        lists = _as_lists(_read_column(reader, node["items"], int(sizes.sum())), sizes)
        return lists.list.to_array(node["width"]) if kind == "array" else lists
    parameters = [node[name] for name in _PARAMETERS.get(kind, ())]
    dtype = _TYPES[kind](*([reader.values(node["categories"])] if kind == "enum" else parameters))
    if kind in _VALUES:
        return pl.Series(values=reader.values(node["values"]), dtype=dtype)
    numbers = reader.numbers(node["values"])
    require((numbers.dtype.kind == "f") == dtype.is_float(), f"{node['values']} has the wrong type")
    if numbers.dtype == object:
        return pl.Series(numbers.tolist(), dtype=pl.UInt64).cast(dtype)
    return pl.Series(numbers).cast(dtype)


def _as_lists(items: pl.Series, sizes: Any) -> pl.Series:
    """Cut the items into consecutive lists of these sizes."""
    pairs = pl.DataFrame({"row": owners(starts_of(sizes)), "items": items})
    filled = pairs.group_by("row", maintain_order=True).agg("items")["items"]
    # An empty list is put at the end, for the rows without items to point at.
    filled = pl.concat([filled, items.clear().implode()])
    return filled.gather(np.where(sizes > 0, np.cumsum(sizes > 0) - 1, len(filled) - 1))
