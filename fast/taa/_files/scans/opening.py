"""Opens files as a snapshot, with no more readings of them than the requests need."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import accumulate, chain
from pathlib import Path
from typing import Any

from taa._base.notes import notes_to
from taa._files import source
from taa._files.conditions import columns_read
from taa._files.content.streams import byte_blocks
from taa._files.options import ReadOptions
from taa._files.scans import snapshots
from taa._files.scans.parts import FilePart, PartReader, holds_parquet, size_of, stamp_of
from taa._files.scans.snapshots import FileSnapshot, HeldSnapshot, TextSnapshot
from taa._files.scans.surveying import Surveyor
from taa._files.source import Request, Snapshot, Workers
from taa._files.table import TableReader


@contextmanager
def opened(
    paths: Sequence[Path],
    options: ReadOptions,
    requests: Sequence[Request],
    workers: Workers | None,
) -> Iterator[Snapshot[Any]]:
    """The cheapest kind of snapshot that can serve the requests.

    A pipe or a small text is read into memory. If only ids and texts are needed, the survey is made
    during the first pass. Otherwise the files are surveyed now.
    """
    is_pipe = any(path.exists() and not (path.is_file() or path.is_dir()) for path in paths)
    room = 0 if workers else snapshots.WHOLE_UP_TO_BATCHES * source.BATCH_BYTES
    if is_pipe or _is_little_text(paths, room):
        yield HeldSnapshot(TableReader(paths, options).read())
        return
    if sum(map(size_of, paths)) > room:
        room = 0
    # Workers may have another working directory, so they need absolute paths.
    files = [FilePart(path.absolute() if workers else path, stamp_of(path)) for path in paths]
    notes: list[str] = []
    with notes_to(notes.append):
        roles = TableReader([file.path for file in files], options).roles()
    reader = PartReader(options, *roles, _columns_of(requests))
    has_conditions = any(request.conditions for request in requests)
    needs_types = reader.columns != frozenset() or options.date or has_conditions
    if workers or room or needs_types or any(map(holds_parquet, paths)):
        surveyor = Surveyor(reader, notes)
        partitions = surveyor.run(files, workers)
        layout = surveyor.layout
        layout.origin = str(paths[0])  # Reports name the file as it was given.
        yield FileSnapshot(layout, partitions, replace(reader, layout=layout), room)
        return
    texts = TextSnapshot(reader, files, notes)
    try:
        yield texts
    except Exception:
        # The cause may be a fault in the files, such as a repeated id, which the survey explains.
        texts.require_sound()
        raise


def _is_little_text(paths: Sequence[Path], room: int) -> bool:
    """Whether the files, decompressed, fit in `room` bytes.

    Parquet never counts, since a scan may need only some of its rows and columns.
    """
    if not room or sum(map(size_of, paths)) > room:
        return False
    if any(path.is_dir() or holds_parquet(path) for path in paths):
        return False
    blocks = chain.from_iterable(byte_blocks(path, limited=False) for path in paths)
    return all(total <= room for total in accumulate(map(len, blocks)))


def _columns_of(requests: Iterable[Request]) -> frozenset[str] | None:
    """The metadata that any of them uses, or None if that may be all of it."""
    found: set[str] = set()
    for request in requests:
        for names in (request.columns, *map(columns_read, request.conditions)):
            if names is None:
                return None
            found |= names
    return frozenset(found)
