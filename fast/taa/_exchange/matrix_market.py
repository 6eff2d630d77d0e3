"""Matrix Market files. The keys travel in comments, which other readers skip."""

import json
import os
import re
from contextlib import nullcontext
from gzip import GzipFile
from io import BytesIO
from typing import Any

import numpy as np

from taa._arrays import BOOLEAN, INTEGER, Array, Semiring, require_array
from taa._arrays.semirings import BUILT_IN
from taa._base.errors import AlgebraError, InvalidArgument, brief
from taa._base.writing import replacing
from taa._exchange.matrices import from_numpy, from_scipy
from taa._files.paths import as_path
from taa._operators import apply

ENTRIES_PER_WRITE = 1 << 20

_HEADER = re.compile(rb"(?:[ \t]*(?:%[^\n]*)?\r?\n)*+[^\n]*\n?")
_OURS = re.compile(rb"^%taa (row|column|semiring) ([^\n]*)", re.MULTILINE)
_FORMS = {
    "pattern": b"",
    "integer": rb"[-+]?\d++",
    "real": rb"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?",
}


def write_matrix_market(a: Array, path: str | os.PathLike[str]) -> None:
    """Write what `a.to_scipy()` holds as a Matrix Market file, whole or not at all.

    The keys and the semiring's name go into comments, one to a line, as JSON. Metadata is not kept.
    A name that ends in `.gz` gets a compressed file.
    """
    import polars as pl

    require_array(a, "write_matrix_market")
    entries = a.to_scipy().tocoo()
    field = "real" if entries.dtype.kind == "f" else "integer"
    lines = [f"%%MatrixMarket matrix coordinate {field} general"]
    if a.semiring in BUILT_IN.values():
        lines.append(f'%taa semiring "{a.semiring.name}"')
    for axis, keys in (("row", a.rows), ("column", a.columns)):
        listed = keys._keys(keys._every("A Matrix Market file"))
        lines += [f"%taa {axis} {json.dumps(key)}" for key in listed]
    lines.append(f"{a.shape[0]} {a.shape[1]} {entries.nnz}\n")
    values = entries.data.astype(np.float64 if field == "real" else np.int64)
    table = pl.DataFrame({"row": entries.row + 1, "column": entries.col + 1, "value": values})
    path = as_path(path)
    with replacing(path) as file:
        is_compressed = path.suffix.lower() == ".gz"
        with GzipFile("", "wb", 6, file, mtime=0) if is_compressed else nullcontext(file) as stream:
            stream.write("\n".join(lines).encode())
            for part in table.iter_slices(ENTRIES_PER_WRITE):
                stream.write(part.write_csv(include_header=False, separator=" ").encode())


def read_matrix_market(path: str | os.PathLike[str], *, semiring: Semiring | None = None) -> Array:
    """Read a Matrix Market file, which may be compressed.

    It has the keys and the semiring that `write_matrix_market` gave it. In another program's file
    the keys are numbered from 0, and the semiring follows the values, as in `from_scipy`.
    """
    from taa._files.content.streams import byte_blocks

    path = as_path(path)
    content = b"".join(byte_blocks(path, limited=True))
    try:
        matrix, noted = _parse(content)
        [name] = noted["semiring"] or [None]
        semiring = semiring or (BUILT_IN[name] if name else None)
        build = from_numpy if isinstance(matrix, np.ndarray) else from_scipy
        keys = {"rows": noted["row"] or None, "columns": noted["column"] or None}
        if semiring == BOOLEAN:
            return apply(build(matrix, semiring=INTEGER, **keys), bool, semiring=BOOLEAN)
        return build(matrix, semiring=semiring, **keys)
    except AlgebraError as error:
        raise type(error)(f"In {path}: {error}") from None
    except (ValueError, OverflowError, RuntimeError, KeyError, TypeError) as error:
        cause = str(error).rstrip(".")
        raise InvalidArgument(f"{path} is not a sound Matrix Market file: {cause}.") from None


def _parse(content: bytes) -> tuple[Any, dict[str, list[Any]]]:
    from scipy.io import mminfo, mmread

    header = found[0] if (found := _HEADER.match(content)) else b""
    noted: dict[str, list[Any]] = {"row": [], "column": [], "semiring": []}
    for role, text in _OURS.findall(header):
        noted[role.decode()].append(_key(json.loads(text)))
    if not content.endswith(b"\n"):
        if any(noted.values()):
            raise ValueError("its last line is cut short")
        content += b"\n"
    _, _, count, layout, field, _ = mminfo(BytesIO(header))
    if not 0 <= count <= 2 * len(content):
        raise ValueError(f"it is too short for the {count:,} entries that it announces")
    _require_entries(content, len(header), layout, field)
    matrix = mmread(BytesIO(content), spmatrix=False)
    return matrix.astype(np.int64) if field == "pattern" else matrix, noted


def _require_entries(content: bytes, start: int, layout: str, field: str) -> None:
    """SciPy reads as much of a number as it can, so "1,5" or an integer "1.5" would pass as 1."""
    if field not in _FORMS:
        raise ValueError(f"its values are {field}, and only {', '.join(_FORMS)} can be read")
    parts = [rb"\d++"] * (2 if layout == "coordinate" else 0) + [_FORMS[field]]
    entry = rb"[ \t]++".join(part for part in parts if part)
    sound = re.compile(rb"(?:[ \t]*+(?:%s)?[ \t\r]*+\n)*+" % entry).match(content, start)
    if sound and (end := sound.end()) < len(content):
        line = content[end : content.index(b"\n", end)].decode(errors="replace")
        number = content.count(b"\n", 0, end) + 1
        raise ValueError(f"line {number:,}, {brief(line)}, is not an entry of type {field}")


def _key(written: Any) -> Any:
    return tuple(map(_key, written)) if isinstance(written, list) else written
