"""Text cut into whole lines, and files with one document to a line."""

from collections.abc import Iterator
from dataclasses import replace

from taa._base.errors import TooLarge
from taa._files.frames import series
from taa._files.readers import records
from taa._files.rows import Rows


def line_batches(
    blocks: Iterator[bytes], origin: str, number: int = 1
) -> Iterator[tuple[int, list[bytes]]]:
    """Batches of whole lines, each with the number of its first line."""
    pending = bytearray()
    for block in blocks:
        is_ended = b"\n" in block or b"\r" in block
        pending += block
        if is_ended:
            lines = bytes(pending).splitlines(keepends=True)
            # A line that ends in CR waits too, since that may be half a CRLF.
            pending = bytearray(b"" if block.endswith(b"\n") else lines.pop())
            yield number, lines
            number += len(lines)
        if len(pending) > records.MAX_ROW_BYTES:
            raise TooLarge(
                f"{origin}, row {number} is longer than the limit of "
                f"{records.MAX_ROW_BYTES:,} bytes."
            )
    yield number, bytes(pending).splitlines()


def text_rows(blocks: Iterator[bytes], origin: str) -> Iterator[Rows]:
    for first, lines in line_batches(blocks, origin):
        texts = series("text", [line.rstrip(b"\r\n").decode() for line in lines])
        yield replace(Rows.counted(texts.to_frame(), origin, first), stated_text=("text",))
