"""Sequences of keys in a saved file: each distinct atom once, and integer codes."""

from operator import lt
from typing import Any

import numpy as np

from taa._exchange.saved.archive import ArchiveReader, ArchiveWriter, JsonObject, require
from taa._keys.columns import Atoms, Column, Mixed, Tuples, by_kind, column_of, interleave
from taa._keys.key import MAX_DEPTH
from taa._keys.pools import ListPool
from taa._keys.positions import distinct


def write_keys(writer: ArchiveWriter, column: Column) -> JsonObject:
    if isinstance(column, Atoms):
        used, codes = distinct(column.codes, column.pool.size)
        atoms = writer.values(column.pool.take(used))
        return {"kind": "atoms", "atoms": atoms, "codes": writer.numbers(codes)}
    if isinstance(column, Tuples):
        return {"kind": "tuples", "parts": [write_keys(writer, part) for part in column.parts]}
    groups = by_kind(column)
    if len(groups) < 2:
        return write_keys(writer, groups[0][1] if groups else column_of([]))
    choices = np.empty(column.size, dtype=np.int64)
    for number, (where, _) in enumerate(groups):
        choices[where] = number
    written = [write_keys(writer, group) for _, group in groups]
    return {"kind": "mixed", "choices": writer.numbers(choices), "groups": written}


def read_keys(reader: ArchiveReader, node: Any, count: int, depth: int = 0) -> Column:
    """Read `count` keys. The count comes from the file and may be false, so it sizes no buffer."""
    require(depth <= MAX_DEPTH, "its keys nest too deep")
    match node:
        case {"kind": "atoms", "atoms": atoms, "codes": name}:
            pool = _pool(reader.values(atoms))
            codes = reader.positions(name, pool.size)
            require(len(codes) == count, f"{name} has the wrong length")
            return Atoms(pool, codes)
        case {"kind": "tuples", "parts": list(parts)}:
            return Tuples(count, tuple(read_keys(reader, part, count, depth + 1) for part in parts))
        case {"kind": "mixed", "choices": name, "groups": list(groups)}:
            choices = reader.positions(name, len(groups)).astype(np.int64)
            require(len(choices) == count, f"{name} has the wrong length")
            ends = np.cumsum(np.bincount(choices, minlength=len(groups)))[:-1]
            places = np.split(np.argsort(choices, kind="stable"), ends)
            columns = [
                read_keys(reader, group, len(where), depth)
                for group, where in zip(groups, places, strict=True)
            ]
            require(not any(isinstance(c, Mixed) for c in columns), "a mixed vector holds another")
            return interleave(columns, places)
    raise ValueError("a vector of keys is malformed")


def is_constant(column: Column) -> bool:
    """Whether all the keys are the same tuple without atoms, such as `()`.

    Such keys take no room in the file, so no vector's length confirms their count.
    """
    return isinstance(column, Tuples) and all(map(is_constant, column.parts))


def _pool(atoms: list[Any]) -> ListPool:
    integers = [atom for atom in atoms if type(atom) is int]
    strings = atoms[len(integers) :]
    require(set(map(type, strings)) <= {str}, "its atoms are not integers and then strings")
    for run in (integers, strings):
        require(all(map(lt, run, run[1:])), "its atoms repeat, or are out of order")
    return ListPool(atoms)
