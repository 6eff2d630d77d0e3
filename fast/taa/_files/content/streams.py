"""A file's bytes, block by block, decompressed within the limit."""

import bz2
import gzip
import lzma
import re
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedIOBase, BufferedReader
from itertools import chain
from pathlib import Path

from taa._base.errors import InvalidArgument, TooLarge
from taa._base.settings import settings

# Tests lower it to force many batches.
BLOCK_BYTES = 8 * 2**20
_GREATEST_USUAL_RATIO = 100

_DECOMPRESSORS: dict[bytes, Callable[[BufferedReader], BufferedIOBase]] = {
    rb"\x1f\x8b": lambda file: gzip.GzipFile(fileobj=file),
    rb"BZh[1-9]1AY&SY": bz2.BZ2File,
    rb"\xfd7zXZ\x00": lzma.LZMAFile,
}


def extension(path: Path) -> str:
    """The lower-case extension that tells the format: ".csv" for both a.csv and A.CSV.gz."""
    name = re.sub(r"\.(gz|gzip|bz2|xz)$", "", path.name.lower())
    return Path(name).suffix


def require_expansion(size: int, origin: object) -> None:
    limit = settings.max_decompressed_bytes
    if size > limit:
        raise TooLarge(
            f"{origin} expands to more than the limit of {limit:,} bytes.\n"
            "Split the file, or raise the limit with --max-decompressed-bytes, or in Python with "
            "taa.configure(max_decompressed_bytes=...)."
        )


def byte_blocks(path: Path, *, limited: bool) -> Iterator[bytes]:
    """The content of a file. `limited` says that the caller keeps all of it in memory.

    Otherwise the limit holds only for a file that expands far more than any real text does.
    """
    with _opened(path) as (file, content):
        cleared, total = content is file, 0
        while block := content.read(BLOCK_BYTES):
            total += len(block)
            if not cleared and (limited or _expands_unlike_text(path, file, total)):
                require_expansion(total, path)
                if _on_course_for_the_limit(path, file, total):
                    _measure(path)
                    cleared = True
            yield block


def look_ahead(blocks: Iterator[bytes], size: int) -> tuple[bytes, Iterator[bytes]]:
    """Up to `size` first bytes, and all the blocks still. A pipe cannot be opened twice."""
    seen: deque[bytes] = deque()
    held = 0
    while held < size and (block := next(blocks, None)) is not None:
        seen.append(block)
        held += len(block)
    head = b"".join(block[:size] for block in seen)[:size]
    return head, chain((seen.popleft() for _ in range(len(seen))), blocks)


def skip(blocks: Iterator[bytes], size: int) -> Iterator[bytes]:
    for block in blocks:
        if len(block) > size:
            yield block[size:]
        size = max(0, size - len(block))


def _expands_unlike_text(path: Path, file: BufferedReader, total: int) -> bool:
    return path.is_file() and total > _GREATEST_USUAL_RATIO * file.tell()


def _on_course_for_the_limit(path: Path, file: BufferedReader, total: int) -> bool:
    if not path.is_file():
        return False
    return total * path.stat().st_size > settings.max_decompressed_bytes * file.tell()


def _measure(path: Path) -> None:
    """Decompress without keeping anything, so that the refusal comes before memory fills."""
    total = 0
    with _opened(path) as (_, content):
        while block := content.read(BLOCK_BYTES):
            total += len(block)
            require_expansion(total, path)


@contextmanager
def _opened(path: Path) -> Iterator[tuple[BufferedReader, BufferedIOBase]]:
    try:
        with path.open("rb") as file:
            start = file.peek(16)
            matching = (open_ for magic, open_ in _DECOMPRESSORS.items() if re.match(magic, start))
            decompressor = next(matching, None)
            yield file, decompressor(file) if decompressor else file
    except (EOFError, gzip.BadGzipFile, zlib.error, lzma.LZMAError) as error:
        raise InvalidArgument(f"{path} is cut short or damaged: {error}.") from None
    except OSError as error:
        raise InvalidArgument(f"Cannot read {path}: {error.strerror or error}.") from None
