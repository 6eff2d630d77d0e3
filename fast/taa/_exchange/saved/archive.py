"""The container: a ZIP archive of a manifest and vectors. Nothing in it is compressed."""

import json
from collections.abc import Sequence
from typing import Any
from zipfile import ZIP_STORED, ZipFile, ZipInfo

import numpy as np
from numpy.typing import NDArray

from taa._exchange.saved.values import decode, encode
from taa._keys.positions import Positions, fit, is_increasing

MANIFEST = "manifest.json"
INTEGER_TYPES = ("uint8", "int8", "uint16", "int16", "uint32", "int32", "int64")
NUMBER_TYPES = (*INTEGER_TYPES, "float64")

JsonObject = dict[str, Any]


def require(holds: object, fault: str) -> None:
    """Refuse a damaged file. `load` turns the ValueError into a message that names the file."""
    if not holds:
        raise ValueError(fault)


class ArchiveWriter:
    """Each method adds a vector, and returns the name by which the manifest refers to it."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive

    def manifest(self, manifest: JsonObject) -> None:
        self._add(MANIFEST, _json(manifest, indent=1))

    def numbers(self, vector: NDArray[Any]) -> str:
        """Floats, or integers of any size in the narrowest type that holds them."""
        kind = "float64"
        if vector.dtype.kind != "f":
            least, most = (int(vector.min()), int(vector.max())) if len(vector) else (0, 0)
            fitting = (
                name
                for name in INTEGER_TYPES
                if np.iinfo(name).min <= least and most <= np.iinfo(name).max
            )
            if not (kind := next(fitting, "")):
                return self.values(vector.tolist())
        stored = np.ascontiguousarray(vector, dtype=np.dtype(kind).newbyteorder("<"))
        return self._add(self._next_name(kind), stored.view(np.uint8).data)

    def values(self, values: Sequence[Any]) -> str:
        written = values if set(map(type, values)) <= {str} else list(map(encode, values))
        return self._add(self._next_name("json"), _json(written))

    def _next_name(self, kind: str) -> str:
        return f"{len(self._archive.infolist())}.{kind}"

    def _add(self, name: str, content: bytes | memoryview) -> str:
        member = ZipInfo(name)  # its date is fixed, so that saving twice gives the same bytes
        member.external_attr = 0o644 << 16
        self._archive.writestr(member, content)
        return name


def _json(content: Any, indent: int | None = None) -> bytes:
    # Written as \u escapes, two neighbouring lone surrogates would be read back as one character.
    return json.dumps(content, ensure_ascii=False, indent=indent).encode("utf-8", "surrogatepass")


class ArchiveReader:
    """Reads the members of an archive.

    It reads each only once and refuses a compressed one, so a small file cannot fill the memory.
    """

    def __init__(self, archive: ZipFile, size: int) -> None:
        self._archive, self._left = archive, size
        self._unread = {member.filename: member for member in archive.infolist()}

    def manifest(self) -> Any:
        return self._json(MANIFEST)

    def numbers(self, name: str) -> NDArray[Any]:
        """A vector of numbers, as float64, as int64, or as Python integers if they are wider."""
        kind = str(name).rpartition(".")[2]
        if kind == "json":
            values = self.values(name)
            require(set(map(type, values)) <= {int}, f"{name} holds more than integers")
            return np.array(values, dtype=object)
        require(kind in NUMBER_TYPES, f"{name} is not the name of a vector")
        stored = np.frombuffer(self._take(name), dtype=np.dtype(kind).newbyteorder("<"))
        return stored.astype(np.float64 if kind == "float64" else np.int64)

    def positions(self, name: str, size: int, *, increasing: bool = False) -> Positions:
        """A vector of integers, each checked to be at least 0 and below `size`."""
        vector = self.numbers(name)
        require(vector.dtype.kind != "f", f"{name} does not hold integers")
        inside = len(vector) == 0 or (vector.min() >= 0 and int(vector.max()) < size)
        require(inside, f"{name} holds a position that is out of range")
        require(not increasing or is_increasing(vector), f"{name} does not increase")
        return fit(vector, size)

    def values(self, name: str) -> list[Any]:
        written: list[Any] = self._json(name)
        require(isinstance(written, list), f"{name} is not a list")
        return written if set(map(type, written)) <= {str, int} else list(map(decode, written))

    def _json(self, name: str) -> Any:
        return json.loads(self._take(name).decode("utf-8", "surrogatepass"))

    def _take(self, name: str) -> bytes:
        require(name in self._unread, f"its part {name} is missing, or is used twice")
        member = self._unread.pop(name)
        require(member.compress_type == ZIP_STORED, f"{name} is compressed, which is not allowed")
        self._left -= max(member.file_size, member.compress_size)
        require(self._left >= 0, f"{name} claims more bytes than the file has")
        return self._archive.read(member)
