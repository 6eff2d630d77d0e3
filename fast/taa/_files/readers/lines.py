"""Text cut into whole lines, and files with one document to a line."""

from collections.abc import Iterator

from taa._base.errors import TooLarge
from taa._files.frames import series
from taa._files.readers import records
from taa._files.rows import Rows


def line_batches(blocks: Iterator[bytes], origin: str) -> Iterator[tuple[int, list[bytes]]]:
    """Whole lines, and the number of the first of them."""
    pending, number = b"", 1
    for block in blocks:
        *lines, pending = (pending + block).splitlines(keepends=True) or [b""]
        yield number, lines
        number += len(lines)
        if len(pending) > records.MAX_ROW_BYTES:
            raise TooLarge(
                f"{origin}, row {number} is longer than the limit of "
                f"{records.MAX_ROW_BYTES:,} bytes."
            )
    yield number, pending.splitlines()


def text_rows(blocks: Iterator[bytes], origin: str) -> Iterator[Rows]:
    for first, lines in line_batches(blocks, origin):
        texts = series("text", [line.rstrip(b"\r\n").decode() for line in lines])
        yield Rows.counted(texts.to_frame(), origin, first)
