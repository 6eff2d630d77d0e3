"""`save` and `load`, and the manifest that describes a saved array."""

import os
from functools import partial
from struct import error as StructError
from typing import Any
from zipfile import BadZipFile, ZipFile

from taa._analyses.example_one import TopicAnalysis
from taa._analyses.topic_models import TopicModel
from taa._arrays import Array, Semiring, require_array
from taa._arrays.carriers import Carrier
from taa._arrays.machine_carriers import carrier_of
from taa._arrays.semirings import BUILT_IN
from taa._base.errors import InvalidArgument, SemiringMismatch, brief
from taa._base.forks import require_polars
from taa._base.writing import replacing
from taa._exchange.saved.archive import ArchiveReader, ArchiveWriter, JsonObject, require
from taa._exchange.saved.bodies import read_body, write_body
from taa._exchange.saved.key_sets import KeySetReader, KeySetWriter
from taa._exchange.saved.models import read_model, write_model
from taa._exchange.saved.tokenizers import needs_version_two, read_tokenizer, write_tokenizer
from taa._exchange.saved.values import decode, encode
from taa._files.paths import as_path
from taa._keys import KeySet, Relation, with_relation, with_tokenization

FORMAT = "text-algebra array"
VERSION = 2

# What ZIP, JSON and our own checks raise on bytes that are not as they should be.
_DAMAGE = (
    *(BadZipFile, StructError, EOFError, OSError, RuntimeError),
    *(ValueError, TypeError, LookupError, ArithmeticError),
)


class _Unreadable(Exception):
    """The file need not be damaged, but this release or this process cannot read it."""


def save(a: Array | TopicModel, path: str | os.PathLike[str]) -> None:
    """Write an array or a topic model to a file that every later release can `load`.

    It keeps the keys and their order, the values, the semiring, `kept`, the metadata and the
    tokenizer that the terms remember. Of a tokenizer that is your own function it keeps only the
    name. Lazy keys and unstored cells take no room. By custom the file is named `*.taa`. If
    writing fails, an earlier file of that name is left whole.
    """
    if isinstance(a, TopicAnalysis):
        raise InvalidArgument("To save a result of find_topics, pass its .model or its .matrix.")
    if not isinstance(a, TopicModel):
        require_array(a, "save")
    with replacing(as_path(path)) as file, ZipFile(file, "w") as archive:
        writer = ArchiveWriter(archive)
        key_sets = KeySetWriter(writer)
        write = partial(_write_array, writer, key_sets)
        content = {"model": write_model(a, write)} if isinstance(a, TopicModel) else write(a)
        writer.manifest(
            {"format": FORMAT, "version": _version_for(a), **content, "key_sets": key_sets.nodes}
        )


def _version_for(a: Array | TopicModel) -> int:
    """The oldest version that will do, so that as many releases as possible open the file."""
    if isinstance(a, TopicModel):
        return 2
    return 2 if any(needs_version_two(keys._tokenization) for keys in (a.rows, a.columns)) else 1


def _write_array(writer: ArchiveWriter, key_sets: KeySetWriter, a: Array) -> JsonObject:
    return {
        "semiring": _describe(a.semiring),
        "rows": _write_axis(writer, key_sets, a.rows),
        "columns": _write_axis(writer, key_sets, a.columns),
        "body": write_body(writer, key_sets, a._body),
        "kept": None if a._kept is None else key_sets.add(a.kept),
    }


def _describe(semiring: Semiring) -> Any:
    if semiring in BUILT_IN.values():
        return semiring.name
    return {"name": semiring.name, "zero": encode(semiring.zero), "one": encode(semiring.one)}


def _write_axis(writer: ArchiveWriter, key_sets: KeySetWriter, keys: KeySet) -> JsonObject:
    metadata = None
    if (relation := keys._relation) is not None:
        from taa._exchange.saved.tables import write_table

        # Only these keys' rows are written, though the relation may know of more.
        described = keys if keys._in_memory else keys & relation.keys
        columns = write_table(writer, relation.rows_for(described))
        metadata = {"keys": key_sets.add(described), "columns": columns}
    node: JsonObject = {"keys": key_sets.add(keys), "metadata": metadata}
    if keys._tokenization is not None:
        node["tokenizer"] = write_tokenizer(keys._tokenization)
    return node


# Only the file tells whether this gives an array or a model. `Any` stands for the model, so that
# a type checker accepts `load(path).rows`, and also `isinstance(loaded, TopicModel)`.
def load(path: str | os.PathLike[str], *, semiring: Semiring | None = None) -> Array | Any:
    """Read an array or a topic model that `save` wrote. No code in the file is run.

    A file holds no functions, so a semiring of your own must be passed again. A file that is cut
    short, damaged or from a newer release raises `InvalidArgument`.
    """
    path, given = as_path(path), None if semiring is None else carrier_of(semiring)
    try:
        file = path.open("rb")
    except OSError as error:
        raise InvalidArgument(f"Cannot read {path}: {error.strerror or error}.") from None
    with file:
        try:
            if file.read(2) != b"PK":
                raise _Unreadable("is not a file that taa.save wrote.")
            return _read(ArchiveReader(ZipFile(file), os.fstat(file.fileno()).st_size), given)
        except _Unreadable as error:
            raise InvalidArgument(f"{path} {error}") from None
        except SemiringMismatch as error:
            raise SemiringMismatch(f"{path} {error}") from None
        except _DAMAGE as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
            cause = cause.partition("\n")[0].rstrip(".") or "it ends early"
            raise InvalidArgument(f"{path} is cut short or damaged: {cause}.") from None


def _read(reader: ArchiveReader, given: Carrier | None) -> Array | TopicModel:
    manifest = reader.manifest()
    if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
        raise _Unreadable("is not a file that taa.save wrote.")
    version = manifest["version"]
    require(type(version) is int and version > 0, f"its version is {brief(version)}")
    if version > VERSION:
        raise _Unreadable(
            f"has version {brief(version)} of the format, and this release reads up to {VERSION}.\n"
            "Upgrade text-algebra to read it."
        )
    read = partial(_read_array, reader, KeySetReader(reader, manifest["key_sets"]), given)
    is_model = version > 1 and "model" in manifest
    return read_model(manifest["model"], read) if is_model else read(manifest)


def _read_array(
    reader: ArchiveReader, key_sets: KeySetReader, given: Carrier | None, node: JsonObject
) -> Array:
    carrier = _carrier(node["semiring"], given)
    rows, columns = (_read_axis(reader, key_sets, node[axis]) for axis in ("rows", "columns"))
    body = read_body(reader, key_sets, node["body"], carrier, (rows.size, columns.size))
    if node["kept"] is None:
        return Array(rows, columns, body)
    kept = key_sets[node["kept"]]
    require(kept.size <= rows.size * columns.size, "it keeps more cells than it has")
    return Array(rows, columns, body, lambda: kept)


def _carrier(described: Any, given: Carrier | None) -> Carrier:
    """The carrier of the file's semiring, checked against the semiring that the user gave."""
    if isinstance(described, str):
        require(described in BUILT_IN, f"it names the unknown semiring {brief(described)}")
        if given is not None and given.semiring != BUILT_IN[described]:
            raise SemiringMismatch(f"holds an array over {described}, not {given.semiring!r}.")
        return carrier_of(BUILT_IN[described])
    name, zero, one = described["name"], decode(described["zero"]), decode(described["one"])
    if (
        given is None
        or given.semiring in BUILT_IN.values()
        or given.semiring.name != name
        or not (given.same(given.zero, zero) and given.same(given.one, one))
    ):
        raise SemiringMismatch(
            f"holds an array over your own semiring {brief(name)}, with zero {brief(zero)} and "
            f"one {brief(one)}.\nPass that one, as in taa.load(path, semiring=...)."
        )
    return given


def _read_axis(reader: ArchiveReader, key_sets: KeySetReader, node: JsonObject) -> KeySet:
    keys, metadata = key_sets[node["keys"]], node["metadata"]
    if "tokenizer" in node:
        keys = with_tokenization(keys, read_tokenizer(node["tokenizer"]))
    if metadata is None:
        return keys
    from taa._exchange.saved.tables import read_table

    try:
        require_polars("Its metadata")
    except InvalidArgument as error:
        raise _Unreadable(f"cannot be loaded. {error}") from None
    described = key_sets[metadata["keys"]]
    frame = read_table(reader, metadata["columns"], described.size)
    return with_relation(keys, Relation(described, frame))
