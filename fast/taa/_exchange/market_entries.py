"""Parses and checks the header and the entries of a Matrix Market file.

SciPy only converts the numbers, because its reader is too lenient: it ignores what follows the
valid start of a number, pads a short symmetric file with zeros, and lets a negated integer wrap.
"""

import re
from io import BytesIO
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import Overflow, brief

_INTEGER = rb"[-+]?\d++"
# Fortran writes the exponent with a D.
_REAL = rb"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eEdD][-+]?\d++)?"
_FORMS = {
    "pattern": b"",
    "integer": _INTEGER,
    "unsigned-integer": rb"\+?\d++",
    "real": _REAL,
    "double": _REAL,
}
_SYMMETRIES = "general", "symmetric", "hermitian", "skew-symmetric"
_BLANK_LINE = re.compile(rb"\n[ \t\r]*+(?=\n)")
_FOR_SCIPY = bytes.maketrans(b"dD", b"ee")


class MalformedFile(Exception):
    """The file breaks the format. The message is a clause that says how."""


class _MatrixHeader(NamedTuple):
    is_dense: bool
    field: str
    symmetry: str
    shape: tuple[int, int]
    entries: int


def matrix_in(header: bytes, body: bytes) -> Any:
    """A NumPy or SciPy matrix. `header` ends with the line of sizes, and `body` with a newline."""
    declared = _declared(header)
    _require_entries(body, declared, header.count(b"\n") + 1)
    stored = _converted(body, declared, header.count(b"\n"))
    return _dense(stored, declared) if isinstance(stored, np.ndarray) else _sparse(stored, declared)


def _declared(header: bytes) -> _MatrixHeader:
    lines = header.decode(errors="replace").strip().split("\n")
    banner, sizes = lines[0].lower().split(), lines[-1].split()
    if len(banner) < 5 or banner[0] not in ("%%matrixmarket", "%matrixmarket"):
        raise MalformedFile(
            "it does not start like '%%MatrixMarket matrix coordinate real general'"
        )
    kind, layout, field, symmetry = banner[1:5]
    known = ["matrix"], ["coordinate", "array"], _FORMS, _SYMMETRIES
    for word, choices in zip((kind, layout, field, symmetry), known, strict=True):
        if word not in choices:
            raise MalformedFile(
                f"it says {brief(word)}, where only {', '.join(choices)} can be read"
            )
    is_dense = layout == "array"
    if field == "pattern" and is_dense:
        raise MalformedFile("an array cannot be a pattern")
    if len(sizes) != (2 if is_dense else 3) or not all(map(_is_size, sizes)):
        wanted = "rows and columns" if is_dense else "rows, columns and entries"
        raise MalformedFile(f"{brief(lines[-1])} does not give the numbers of {wanted}")
    height, width, *count = map(int, sizes)
    if symmetry != "general" and height != width:
        raise MalformedFile(f"it is {symmetry}, but has {height:,} rows and {width:,} columns")
    diagonal = 0 if symmetry == "skew-symmetric" else height
    cells = height * width if symmetry == "general" else height * (height - 1) // 2 + diagonal
    return _MatrixHeader(
        is_dense, field, symmetry, (height, width), cells if is_dense else count[0]
    )


def _is_size(word: str) -> bool:
    return re.fullmatch(r"\+?[0-9]{1,30}", word) is not None and int(word) < 2**63


def _require_entries(body: bytes, header: _MatrixHeader, first_line: int) -> None:
    """Refuse a line that is not an entry, and a count of entries that differs from the header's."""
    parts = [rb"\+?\d++"] * (0 if header.is_dense else 2) + [_FORMS[header.field]]
    entry = rb"[ \t]++".join(part for part in parts if part)
    sound = re.match(rb"(?:[ \t]*+(?:%s)?[ \t\r]*+\n)*+" % entry, body)
    if sound and (end := sound.end()) < len(body):
        line = body[end : body.index(b"\n", end)].decode(errors="replace")
        number = first_line + body.count(b"\n", 0, end)
        raise MalformedFile(
            f"line {number:,}, {brief(line)}, is not an entry of type {header.field}"
        )
    found = body.count(b"\n") - len(_BLANK_LINE.findall(b"\n" + body))
    if found != header.entries:
        fault = "entries are missing" if found < header.entries else "it has too many entries"
        raise MalformedFile(
            f"{fault}: its header calls for {header.entries:,}, and it has {found:,}"
        )


def _converted(body: bytes, header: _MatrixHeader, header_lines: int) -> Any:
    """The entries as stored: a vector of values, or a COO matrix."""
    from scipy.io import mmread
    from scipy.sparse import coo_array

    is_real = _FORMS[header.field] == _REAL
    if not header.entries:
        empty = np.zeros(0, np.float64 if is_real else np.int64)
        is_vector = header.is_dense and 0 not in header.shape
        return empty if is_vector else coo_array(header.shape, dtype=empty.dtype)
    field = "real" if is_real else "pattern" if header.field == "pattern" else "integer"
    layout = "array" if header.is_dense else "coordinate"
    sizes = (header.entries, 1) if header.is_dense else (*header.shape, header.entries)
    # As many lines as the file's own header, so that SciPy's messages name the right line.
    lines = [f"%%MatrixMarket matrix {layout} {field} general", *["%"] * (header_lines - 2)]
    plain = "\n".join([*lines, " ".join(map(str, sizes)), ""]).encode()
    try:
        stored = mmread(BytesIO(plain + body.translate(_FOR_SCIPY, b"+")), spmatrix=False)
    except OverflowError as error:
        raise Overflow(f"{error} An integer must fit 64 bits, with its sign.") from None
    except ValueError as error:
        raise MalformedFile(str(error).rstrip(".")) from None
    if field == "pattern":
        stored.data = stored.data.astype(np.int64)
    return stored.ravel() if header.is_dense else stored


def _dense(values: NDArray[Any], header: _MatrixHeader) -> NDArray[Any]:
    """The file lists values column by column, and of a symmetric matrix only the lower triangle."""
    if header.symmetry == "general":
        return values.reshape(header.shape, order="F")
    matrix = np.zeros(header.shape, values.dtype)
    across, down = np.triu_indices(len(matrix), int(header.symmetry == "skew-symmetric"))
    matrix[down, across], matrix[across, down] = values, _mirrored(values, header)
    return matrix


def _sparse(stored: Any, header: _MatrixHeader) -> Any:
    """The whole matrix, with the entries that a symmetric file leaves out."""
    from scipy.sparse import coo_array

    if header.symmetry == "general":
        return stored
    down, across, values = stored.row, stored.col, stored.data
    off = down != across
    if header.symmetry == "skew-symmetric" and values[~off].any():
        raise MalformedFile("it is skew-symmetric, but has a value on its diagonal")
    if (down > across).any() and (down < across).any():
        _require_one_side(down, across, header)
    places = np.concatenate([down, across[off]]), np.concatenate([across, down[off]])
    mirrored = _mirrored(values[off], header)
    return coo_array((np.concatenate([values, mirrored]), places), shape=header.shape)


def _require_one_side(down: NDArray[Any], across: NDArray[Any], header: _MatrixHeader) -> None:
    """A cell that is given on both sides of the diagonal would count twice."""
    cells = set(zip(down.tolist(), across.tolist(), strict=True))
    if twice := [(row, column) for row, column in cells if row > column and (column, row) in cells]:
        row, column = (index + 1 for index in min(twice))
        raise MalformedFile(
            f"it is {header.symmetry}, but gives both {row} {column} and {column} {row}"
        )


def _mirrored(values: NDArray[Any], header: _MatrixHeader) -> NDArray[Any]:
    if header.symmetry != "skew-symmetric":
        return values
    if values.dtype.kind == "i" and (values == np.iinfo(np.int64).min).any():
        raise Overflow(
            "The skew-symmetric partner of −2⁶³ is 2⁶³, which overflows a 64-bit integer."
        )
    return -values
