"""Hands columns of strings to Polars as Arrow buffers, with no Python string made for a cell.

Without PyArrow, the one public way to do that is Arrow's stream format: a message with the schema,
a message that says where each buffer lies, and then the buffers.
https://arrow.apache.org/docs/format/Columnar.html#ipc-streaming-format
"""

import struct
from collections.abc import Callable
from functools import lru_cache
from io import BytesIO

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._files.rows import Numbers

# Given where each column's bytes begin, it writes those bytes, and each column's offsets.
BufferWriter = Callable[[Numbers, NDArray[np.uint8], Numbers], None]


def string_frame(names: list[str], rows: int, sizes: Numbers, write: BufferWriter) -> pl.DataFrame:
    """A frame of the strings that `write` writes. `sizes` bounds the bytes of each column.

    Polars checks the offsets and the UTF-8.
    """
    width, offset_bytes = len(names), 8 * (rows + 1)
    places = np.cumsum([width * offset_bytes, *(sizes + 7) // 8 * 8])
    body_size, schema = int(places[-1]), _schema_message(tuple(names))
    body_start = len(schema) + len(_batch_message(rows, np.zeros((width, 3, 2), np.int64), 0))
    # Polars takes the content of a BytesIO without copying it, once no view of it is left.
    stream = BytesIO(bytes(body_start + body_size))
    body = np.frombuffer(stream.getbuffer(), np.uint8, offset=body_start)
    offsets = body[: places[0]].view(np.int64).reshape(width, rows + 1)
    write(places[:-1], body, offsets)
    # A column has three buffers, each with a start and a length. The first, for nulls, is empty.
    buffers = np.zeros((width, 3, 2), np.int64)
    buffers[:, 1, 0], buffers[:, 1, 1] = np.arange(width) * offset_bytes, offset_bytes
    buffers[:, 2, 0], buffers[:, 2, 1] = places[:-1], offsets[:, -1]
    del body, offsets
    stream.write(schema + _batch_message(rows, buffers, body_size))
    stream.seek(0)
    return pl.read_ipc_stream(stream)


@lru_cache(maxsize=1)
def _schema_message(names: tuple[str, ...]) -> bytes:
    """The stream's first message.

    The oldest compatibility level gives offsets, not string views.
    """
    empty = pl.DataFrame(schema=dict.fromkeys(names, pl.String))
    stream = empty.write_ipc_stream(None, compat_level=pl.CompatLevel.oldest()).getvalue()
    return stream[: 8 + int.from_bytes(stream[4:8], "little")]


def _batch_message(rows: int, buffers: Numbers, body_size: int) -> bytes:
    """A `RecordBatch` of Arrow's Message.fbs, as a FlatBuffer.

    Before each table stands a list of its fields' places. A link is the distance to its target.
    """
    width = len(buffers)
    version_5, record_batch = 4, 3
    message = b"".join(
        [
            struct.pack("<I", 16),  # the link to the Message
            struct.pack("<6H", 12, 20, 16, 18, 4, 8),  # version, header type, header, body length
            struct.pack("<iIqhBx", 12, 28, body_size, version_5, record_batch),
            struct.pack("<5H2x", 10, 20, 8, 4, 16),  # length, nodes, buffers
            struct.pack("<iIqI", 12, 16, rows, 12 + 16 * width),
            struct.pack("<I", width) + struct.pack("<2q", rows, 0) * width,  # lengths, and no nulls
            struct.pack("<4xI", 3 * width) + buffers.tobytes(),
        ]
    )
    return struct.pack("<2i", -1, len(message)) + message
