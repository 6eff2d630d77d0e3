"""A file's bytes, block by block, decompressed within the limit."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path, PurePath
from typing import IO, Any

from taa._base.errors import InvalidArgument
from taa._files.content.expansion import Forecast, is_unlike_text, require_expansion

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

# Tests lower it to force many batches.
BLOCK_BYTES = 8 * 2**20

# For each compression, a pattern for its first bytes and a function that opens it.
_COMPRESSIONS: dict[str, tuple[bytes, Callable[[Any], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", lambda file: gzip.GzipFile(fileobj=file)),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.BZ2File),
    "xz": (rb"\xfd7zXZ\x00|\x5d\x00\x00..\xff{8}", lzma.LZMAFile),
    # The second signature is a skippable frame. Large dumps need a window of 2 GiB.
    "Zstandard": (
        rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
        lambda file: zstd.ZstdFile(file, options={zstd.DecompressionParameter.window_log_max: 31}),
    ),
}
_DAMAGE = (
    EOFError,
    gzip.BadGzipFile,
    lzma.LZMAError,
    zipfile.BadZipFile,
    zlib.error,
    zstd.ZstdError,
)


@dataclass(frozen=True)
class StoredFile:
    """A file on disk or in an archive.

    `origin` names it in messages. `size` is None for a pipe, which can be opened only once.
    """

    name: PurePath
    origin: str
    size: int | None
    open: Callable[[], IO[bytes]]
    path: Path | None = None

    @classmethod
    def at(cls, path: Path) -> "StoredFile":
        with explained(path):
            size = path.stat().st_size if path.is_file() else None
        return cls(path, str(path), size, lambda: path.open("rb"), path)

    def blocks(
        self, *, limited: bool, seen: Callable[[str], None] | None = None
    ) -> Iterator[bytes]:
        """The content, decompressed.

        `limited` says that the caller keeps all of it in memory, so the limit on the expanded size
        applies. Otherwise it applies only to a file that expands far more than real text does.
        `seen` is called with the name of the compression, if there is one.
        """
        _keep_freed_blocks()
        with self._opened() as (compression, file, content):
            if compression and seen:
                seen(compression)
            is_cleared, forecast = compression is None, Forecast(self.origin, self.size)
            while block := content.read(BLOCK_BYTES):
                forecast.advance(len(block), file.consumed)
                if not is_cleared and (limited or is_unlike_text(forecast.total, file.consumed)):
                    require_expansion(forecast.total, self.origin)
                    if forecast.may_pass_the_limit():
                        self._measure()
                        is_cleared = True
                yield block

    def _measure(self) -> None:
        """Decompress without keeping anything, so that a refusal comes before memory fills."""
        forecast = Forecast(self.origin, self.size)
        with self._opened() as (_, file, content):
            while block := content.read(BLOCK_BYTES):
                forecast.advance(len(block), file.consumed)
                forecast.require_within_the_limit()

    @contextmanager
    def _opened(self) -> Iterator[tuple[str | None, "_Metered", IO[bytes] | io.BufferedIOBase]]:
        with explained(self.origin), self.open() as raw:
            file = _Metered(raw, self.size)
            compression = compression_of(raw.peek(16))  # type: ignore[attr-defined]
            yield compression, file, _COMPRESSIONS[compression][1](file) if compression else raw


class _Metered:
    """Feeds a decompressor in small reads, so that `consumed` is close to what it has used."""

    def __init__(self, file: IO[bytes], size: int | None) -> None:
        self._file, self.consumed = file, 0
        self._step = 2**17 if size is None else max(16, size // 2**11)

    def read(self, size: int) -> bytes:
        found = self._file.read(min(size, self._step))
        self.consumed += len(found)
        return found


@cache
def _keep_freed_blocks() -> None:
    """Makes the allocator reuse the memory of one block for the next.

    The GNU C library returns free memory to the system once it exceeds twice the largest allocation
    that was ever freed. Getting it back for each block would double the cost of reading. Freeing
    one large allocation raises that threshold, and costs little since its pages are never touched.
    The library ignores allocations of 32 MiB and more for this purpose.
    """
    bytes(31 * 2**20)


def compression_of(head: bytes) -> str | None:
    found = (name for name, (magic, _) in _COMPRESSIONS.items() if re.match(magic, head, re.DOTALL))
    return next(found, None)


@contextmanager
def explained(origin: object) -> Iterator[None]:
    """Turns the failures of the system and of decompressors into errors that name the file."""
    try:
        yield
    except _DAMAGE as error:
        raise InvalidArgument(f"{origin} is cut short or damaged: {error}.") from None
    except OSError as error:
        raise InvalidArgument(f"Cannot read {origin}: {error.strerror or error}.") from None


def extension(path: PurePath) -> str:
    """The lower-case extension that tells the format: ".csv" for both a.csv and A.CSV.gz."""
    name = re.sub(r"\.(gz|gzip|bz2|xz|lzma|zst|zstd)$", "", path.name.lower())
    return PurePath(name).suffix


def byte_blocks(path: Path, *, limited: bool) -> Iterator[bytes]:
    return StoredFile.at(path).blocks(limited=limited)


def look_ahead(blocks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """The first `size` bytes or fewer, and an iterator that still yields all the blocks.

    The file is not simply opened again, because it may be a pipe.
    """
    seen: deque[bytes] = deque()
    held = 0
    while held < size and (block := next(blocks, None)) is not None:
        seen.append(block)
        held += len(block)
    head = b"".join(block[:size] for block in seen)[:size]
    return head, chain((seen.popleft() for _ in range(len(seen))), blocks)


def skip(blocks: Iterator[bytes], size: int) -> Iterator[bytes]:
    """The blocks without their first `size` bytes."""
    for block in blocks:
        if len(block) > size:
            yield block[size:]
        size = max(0, size - len(block))
