"""An array's values in a saved file. Kernels trust their input, so reading checks all of it."""

from typing import Any

import numpy as np

from taa._arrays import NATURAL
from taa._arrays.bodies import Body, Flipped, normal_form
from taa._arrays.carriers import Carrier, Values
from taa._arrays.cells import Cells, Shape
from taa._arrays.machine_carriers import Machine
from taa._arrays.ranked import Ranked
from taa._exchange.saved.archive import ArchiveReader, ArchiveWriter, JsonObject, require
from taa._exchange.saved.key_sets import KeySetReader, KeySetWriter
from taa._keys.positions import is_sorted

# The scores by which ranks are stored must lie strictly between minus this and this.
WIDEST_SCORE = 2**61


def write_body(writer: ArchiveWriter, key_sets: KeySetWriter, body: Body) -> JsonObject:
    def write(values: Values | None) -> str | None:
        if values is None:
            return None
        is_machine = isinstance(body.carrier, Machine)
        return writer.numbers(values) if is_machine else writer.values(values.tolist())

    if isinstance(body, Flipped):
        return {"kind": "transpose", "of": write_body(writer, key_sets, body.original)}
    if isinstance(body, Ranked):
        return {
            "kind": "ranks",
            "cells": _write_cells(writer, body._scores),
            "scores": writer.numbers(body._scores.values),
            "ties": key_sets.add(body._keys),
            "table": write(body.table),
        }
    stored = body.as_stored()
    return {
        "kind": "stored",
        "cells": _write_cells(writer, stored.cells),
        "values": write(stored.cells.values),
        "fill": write(body.carrier.full(1, stored.fill)),
        "stripes": write(stored.stripes),
    }


def _write_cells(writer: ArchiveWriter, cells: Cells) -> JsonObject:
    names = "rows", "columns", "starts", "indices"
    vectors = cells.rows, cells.columns, cells.starts, cells.indices
    return {name: writer.numbers(vector) for name, vector in zip(names, vectors, strict=True)}


def read_body(
    reader: ArchiveReader, key_sets: KeySetReader, node: Any, carrier: Carrier, shape: Shape
) -> Body:
    def read(name: str, count: int | None = None) -> Values:
        if isinstance(carrier, Machine):
            values = reader.numbers(name)
            require(values.dtype == carrier.dtype, f"{name} has the wrong type")
            values = carrier.check(values)
        else:
            values = carrier.encode(reader.values(name))
        require(count in (None, len(values)), f"{name} has the wrong length")
        return values

    match node:
        case {"kind": "transpose", "of": original}:
            return read_body(reader, key_sets, original, carrier, shape[::-1]).transposed()
        case {"kind": "stored", "cells": where, "values": name, "fill": fill, "stripes": stripes}:
            cells = _read_cells(reader, where, shape, read(name))
            if stripes is not None:
                stripes = carrier.join([read(stripes, len(cells.columns))])
            return normal_form(carrier, cells, read(fill, 1).tolist()[0], stripes)
        case {"kind": "ranks", "cells": where, "scores": name, "ties": ties, "table": table}:
            scores, order = reader.numbers(name), key_sets[ties]
            require(scores.dtype == np.int64 and scores.all(), f"{name} does not hold scores")
            inside = (scores > -WIDEST_SCORE) & (scores < WIDEST_SCORE)
            require(inside.all(), f"{name} holds a score that is out of range")
            fits = shape[0] > 0 and 0 < order.size == shape[1] < 2**63 - 1
            require(fits, "its ranks do not fit its shape")
            require(table is not None or carrier.semiring == NATURAL, "its ranks are not NATURAL")
            table = None if table is None else read(table, shape[1])
            return Ranked(_read_cells(reader, where, shape, scores), order, carrier, table)
    raise ValueError("its values are malformed")


def _read_cells(reader: ArchiveReader, node: JsonObject, shape: Shape, values: Values) -> Cells:
    rows = reader.positions(node["rows"], shape[0], increasing=True)
    columns = reader.positions(node["columns"], shape[1], increasing=True)
    starts = reader.positions(node["starts"], len(values) + 1).astype(np.int64, copy=False)
    indices = reader.positions(node["indices"], len(columns)).astype(np.int32)
    require(len(starts) == len(rows) + 1, "it does not have one start to a row")
    require(starts[0] == 0 and is_sorted(starts), "the starts of its rows are out of order")
    require(starts[-1] == len(indices) == len(values), "it does not have one value to a cell")
    in_order = np.ones(len(indices) + 1, dtype=np.bool_)
    in_order[1:-1] = indices[1:] > indices[:-1]
    in_order[starts] = True
    require(in_order.all(), "the cells of a row repeat, or are out of order")
    return Cells(shape, rows, columns, starts, indices, values)
