"""Writing a file whole or not at all, so that a full disk does not destroy an earlier one."""

import os
import shutil
from contextlib import suppress
from pathlib import Path


def write_whole(path: Path, text: str) -> None:
    """Write a draft beside the file, and rename it once it is complete. Errors name `path`."""
    data = text.encode("utf-8", "backslashreplace")
    target = Path(os.path.realpath(path))  # A symbolic link stays a link.
    draft = target.parent / f".taa-{os.urandom(8).hex()}.part"
    try:
        if path.exists() and not _is_replaceable(target):
            path.write_bytes(data)
            return
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_replaceable(target: Path) -> bool:
    """False for a device such as /dev/stdout, a read-only file, or a file in a read-only folder."""
    return target.is_file() and os.access(target, os.W_OK) and os.access(target.parent, os.W_OK)
