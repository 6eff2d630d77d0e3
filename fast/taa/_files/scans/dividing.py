"""Divides files into the parts that one task reads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from taa._base.notes import note
from taa._files import source
from taa._files.scans.parts import Part, RowGroups, holds_parquet, size_of

# A source is cut into this many parts, unless they would be under a batch or over four batches.
# Each part's result is sent and combined, which costs as much as the vocabulary is large.
USUAL_PARTS = 16
_MOST_BATCHES_TO_A_PART = 4


def divided(files: Sequence[Part]) -> list[list[Part]]:
    """Large files in parts, and small ones together up to a batch's worth."""
    groups: list[list[Part]] = []
    room = -1
    total = sum(size_of(file.path) for file in files)
    for file in files:
        parts = _row_groups(file, total) if holds_parquet(file.path) else []
        if len(parts) > 1:
            groups += ([part] for part in parts)
            room = -1
            continue
        if (room := room - size_of(file.path)) < 0:
            groups.append([])
            room = source.BATCH_BYTES - size_of(file.path)
        groups[-1].append(file)
    return groups


def _part_size(total: float) -> float:
    batch = source.BATCH_BYTES
    return min(max(total / USUAL_PARTS, batch), _MOST_BATCHES_TO_A_PART * batch)


def _row_groups(file: Part, total: int) -> list[Part]:
    sizes = list(_row_group_sizes(file))
    # The sizes are those before compression. The other files are taken to be compressed alike.
    expansion = sum(size for _, size in sizes) / max(size_of(file.path), 1)
    parts, start, stop, held = [], 0, 0, 0
    for number, (height, size) in enumerate(sizes, 1):
        stop, held = stop + height, held + size
        if held + size / 2 >= _part_size(total * expansion) or number == len(sizes):
            parts.append(replace(file, stretch=RowGroups(start, stop)))
            start, held = stop, 0
    return parts


def _row_group_sizes(file: Part) -> Iterator[tuple[int, int]]:
    """The rows and bytes of each. Polars does not tell them, so this needs PyArrow."""
    try:
        from pyarrow import ArrowException, parquet
    except ImportError:
        if size_of(file.path) > source.BATCH_BYTES:
            note("Without PyArrow, which the extra 'dask' has, a Parquet file is one task.")
        return
    try:
        with file.path.open("rb") as opened:
            footer = parquet.read_metadata(opened)
    except (ArrowException, OSError):  # The reader will explain what is wrong with the file.
        return
    for group in map(footer.row_group, range(footer.num_row_groups)):
        yield group.num_rows, group.total_byte_size
