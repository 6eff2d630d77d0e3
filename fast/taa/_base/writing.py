"""Writes a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from taa._base.errors import InvalidArgument


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turn a failure of the system, such as a full disk, into an error that names the path."""
    try:
        yield
    except OSError as error:
        raise InvalidArgument(f"Cannot write {path}: {error.strerror or error}.") from None


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` once the block has ended without an error."""
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.parent / f".taa-{os.urandom(8).hex()}.part"
    with writing_to(path):
        if target.exists() and not target.is_file():
            raise InvalidArgument(f"Cannot write {path}: it is a folder or a device, not a file.")
        try:
            with draft.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            with suppress(OSError):
                draft.unlink()
