"""Divides files into the parts that one task reads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TypeAlias

from taa._base.errors import AlgebraError
from taa._base.notes import note
from taa._files import source
from taa._files.options import ReadOptions
from taa._files.scans.byte_ranges import whole_body
from taa._files.scans.parts import FilePart, RowGroups, holds_parquet, size_of
from taa._files.scans.stitching import Cut
from taa._files.source import Workers

# A source is cut into this many parts, unless they would be under one batch or over four. More
# parts would be slower: each one's result is sent and merged, at a cost that grows with the
# vocabulary.
USUAL_PARTS = 16
_MOST_BATCHES_TO_A_PART = 4


Task: TypeAlias = list[FilePart] | Cut


def divided(files: Sequence[FilePart], options: ReadOptions, workers: Workers | None) -> list[Task]:
    """The tasks for a survey: large files are split, and small ones grouped up to a batch's size.

    Splitting a text file needs its header, which a worker reads. Without `workers`, text files stay
    whole.
    """
    sizes = {file.path: size_of(file.path) for file in files}
    total = sum(sizes.values())
    large = [file for file in files if round(sizes[file.path] / _part_size(total)) > 1]
    cut = partial(_cuts, options, _part_size(total))
    cuts = dict(zip(large, workers(cut, large), strict=True)) if workers and large else {}
    tasks: list[Task] = []
    group: list[FilePart] = []
    room = -1
    for file in files:
        own: Sequence[Task] = (
            _row_groups(file, total) if holds_parquet(file.path) else cuts.get(file, [])
        )
        if len(own) > 1:
            tasks += own
            room = -1
        elif (room := room - sizes[file.path]) >= 0:
            group.append(file)
        else:
            tasks.append(group := [file])
            room = source.BATCH_BYTES - sizes[file.path]
    return tasks


def _cuts(options: ReadOptions, part_size: float, file: FilePart) -> list[Cut]:
    notes: list[str] = []
    try:
        body = whole_body(file.path, options, notes.append)
    except AlgebraError:  # The survey will raise it again, so errors come in the files' order.
        return []
    if body is None:
        return []
    start, size = body.start.offset, body.stop - body.start.offset
    count = max(round(size / part_size), 1)
    offsets = [start + size * number // count for number in range(count + 1)]
    return [Cut(file, body, start, stop, notes) for start, stop in pairwise(offsets)]


def _part_size(total: float) -> float:
    batch = source.BATCH_BYTES
    return min(max(total / USUAL_PARTS, batch), _MOST_BATCHES_TO_A_PART * batch)


def _row_groups(file: FilePart, total: int) -> list[list[FilePart]]:
    sizes = list(_row_group_sizes(file))
    # The sizes are those before compression. The other files are taken to be compressed alike.
    expansion = sum(size for _, size in sizes) / max(size_of(file.path), 1)
    parts, start, stop, held = [], 0, 0, 0
    for number, (height, size) in enumerate(sizes, 1):
        stop, held = stop + height, held + size
        if held + size / 2 >= _part_size(total * expansion) or number == len(sizes):
            parts.append([replace(file, stretch=RowGroups(start, stop))])
            start, held = stop, 0
    return parts


def _row_group_sizes(file: FilePart) -> Iterator[tuple[int, int]]:
    """The rows and bytes of each row group. Polars does not expose them, so PyArrow is used."""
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
