"""Matrix Market files. The keys travel in comments, which other readers skip."""

import json
import os
import re
from codecs import BOM_UTF8
from contextlib import nullcontext
from gzip import GzipFile
from typing import Any

import numpy as np

from taa._arrays import BOOLEAN, INTEGER, Array, Semiring, require_array
from taa._arrays.semirings import BUILT_IN
from taa._base.errors import AlgebraError, InvalidArgument, brief
from taa._base.forks import require_polars
from taa._base.writing import replacing
from taa._exchange.market_entries import MalformedFile, matrix_in
from taa._exchange.matrices import from_numpy, from_scipy
from taa._files.paths import as_path
from taa._operators import apply

ENTRIES_PER_WRITE = 1 << 20

_HEADER = re.compile(rb"(?:[ \t]*(?:%[^\n]*)?\r?\n)*+[^\n]*\n?")
_OUR_COMMENT = re.compile(rb"^%taa (row|column|semiring) ([^\n]*)", re.MULTILINE)


def write_matrix_market(a: Array, path: str | os.PathLike[str]) -> None:
    """Write what `a.to_scipy()` holds as a Matrix Market file, whole or not at all.

    The keys and the semiring's name go into comments, one to a line, as JSON. Metadata is not kept.
    A name that ends in `.gz` gets a compressed file. gensim reads only real values, so for it
    write `apply(a, float, semiring=REAL)`.
    """
    import polars as pl

    require_polars("write_matrix_market")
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
    except MalformedFile as error:
        raise InvalidArgument(f"{path} is not a sound Matrix Market file: {error}.") from None


def _parse(content: bytes) -> tuple[Any, dict[str, list[Any]]]:
    """The matrix, and the row keys, column keys and semiring that our comments give."""
    content = content.removeprefix(BOM_UTF8)
    header = found[0] if (found := _HEADER.match(content)) else b""
    noted: dict[str, list[Any]] = {"row": [], "column": [], "semiring": []}
    for role, text in _OUR_COMMENT.findall(header):
        try:
            noted[role.decode()].append(_key(json.loads(text)))
        except (ValueError, RecursionError):
            raise MalformedFile(f"its comment {brief(text)} is no key in JSON") from None
    if noted["semiring"] not in ([], *([name] for name in BUILT_IN)):
        raise MalformedFile(f"{brief(noted['semiring'])} is not the name of one semiring")
    body = content[len(header) :]
    if not content.endswith(b"\n"):
        if any(noted.values()):  # We wrote this file, and we always end it with a newline.
            raise MalformedFile("its last line is cut short")
        body += b"\n"
    return matrix_in(header, body), noted


def _key(written: Any) -> Any:
    return tuple(map(_key, written)) if isinstance(written, list) else written
