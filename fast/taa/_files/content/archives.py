"""The files inside a zip or tar archive. Nothing is ever written under a name from an archive."""

import io
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import IO, cast

from taa._base.errors import InvalidArgument
from taa._files.content.expansion import is_unlike_text, require_expansion
from taa._files.content.streams import StoredFile, compression_of, explained


def is_zip(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_tar(head: bytes) -> bool:
    return head[257:265] in (b"ustar\x0000", b"ustar  \x00")


def is_hidden(name: str) -> bool:
    """Whether a file is skipped: a dot file, macOS metadata, or Spark's and Hadoop's _SUCCESS."""
    return name == "_SUCCESS" or (name.startswith((".", "__MACOSX")) and name != "..")


@contextmanager
def seekable(file: StoredFile, blocks: Iterator[bytes]) -> Iterator[IO[bytes]]:
    """The file itself if it can be read in any order, or else a temporary copy of its content."""
    with explained(file.origin):
        if file.path and file.size is not None:
            with file.open() as raw:
                if not compression_of(raw.read(16)):
                    raw.seek(0)
                    yield raw
                    return
        with tempfile.TemporaryFile() as copy:
            copy.writelines(blocks)
            copy.seek(0)
            yield copy


def open_zip(file: IO[bytes], origin: str) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InvalidArgument(
            f"{origin} is not a workbook or a zip archive that can be read: {error}."
        ) from None


def open_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo, origin: str) -> IO[bytes]:
    if part.flag_bits & 1:
        raise InvalidArgument(f"{origin} is protected by a password. Pass the unpacked file.")
    try:
        return archive.open(part)
    except (NotImplementedError, ValueError) as error:
        raise InvalidArgument(f"Cannot unpack {origin}: {error}. Pass the unpacked file.") from None


def zip_members(archive: zipfile.ZipFile, origin: str, *, limited: bool) -> list[StoredFile]:
    """The visible files in a zip archive, after checking the limit on their expanded size.

    The declared sizes can be trusted, since Python stops reading a part at its declared size.
    `limited` is as in `StoredFile.blocks`.
    """
    parts = [part for part in archive.infolist() if not part.filename.endswith("/")]
    size = sum(part.file_size for part in parts)
    if limited or is_unlike_text(size, sum(part.compress_size for part in parts)):
        require_expansion(size, origin)
    members = []
    for part in parts:
        name = PurePosixPath(part.filename)
        inner = f"{origin}/{name}"
        members.append(
            StoredFile(name, inner, part.file_size, partial(open_part, archive, part, inner))
        )
    return _visible(members)


def tar_members(file: IO[bytes], origin: str) -> tuple[list[StoredFile], list[str]]:
    """The ordinary files, and the names of links and devices, which are not followed."""
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    try:
        archive = tarfile.TarFile(fileobj=file, errors="replace")
        parts = [part for part in archive.getmembers() if not part.isdir()]
    except (tarfile.TarError, ValueError, OverflowError, RecursionError) as error:
        raise InvalidArgument(
            f"{origin} is a tar archive, cut short or damaged: {error}."
        ) from None
    # At a damaged or missing header, tarfile stops as if the archive ended there. A true end is
    # marked by a block of zeros.
    file.seek(archive.offset)
    if file.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
        raise InvalidArgument(f"{origin} is a tar archive, cut short or damaged.")
    if is_unlike_text(expanded := sum(part.size for part in parts), size):
        require_expansion(expanded, origin)

    def member(part: tarfile.TarInfo) -> StoredFile:
        name = PurePosixPath(part.name)
        return StoredFile(
            name, f"{origin}/{name}", part.size, lambda: cast(IO[bytes], archive.extractfile(part))
        )

    files = [member(part) for part in parts if part.isfile()]
    return _visible(files), [part.name for part in parts if not part.isfile()]


def _visible(members: list[StoredFile]) -> list[StoredFile]:
    return [member for member in members if not any(map(is_hidden, member.name.parts))]
