"""Opens a scan: a first pass checks the files, and later ones fold over their batches."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, chain, islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._analyses.example_one import Batched, sifted
from taa._analyses.query import Query
from taa._analyses.sifting import Sieve
from taa._arrays import Array
from taa._base.notes import notes_to, plural
from taa._base.progress import announce
from taa._files.column_types import TextColumn
from taa._files.content.streams import byte_blocks
from taa._files.ids import id_hashes, repeated
from taa._files.rows import Rows
from taa._files.survey import Survey
from taa._files.table import Table
from taa._plans.batches import reading
from taa._plans.batches.cluster import folded, over_parts
from taa._plans.batches.combining import Columns, stacked
from taa._plans.batches.reading import Partition, Piece, Reader, Surveyed, holds_parquet, stamp_of
from taa._plans.batches.remarks import Remarks
from taa._plans.scanning import Scan
from taa._text.corpus import Corpus

Result = TypeVar("Result")
Work = Callable[[Corpus, Remarks], Result]

# Up to this many batches' worth of text is read whole, and the plan runs on it as on any corpus.
WHOLE_UP_TO_BATCHES = 2


@dataclass(frozen=True)
class Source(Batched):
    reader: Reader
    partitions: list[Partition]
    client: Any

    def fold(self, work: Work[Result], combine: Callable[[list[Result]], Result]) -> Result:
        """One pass: the work on each batch, combined in the order of the documents."""
        if self.client is not None:
            announce(f"Waiting for the workers to read {plural(len(self.partitions), 'partition')}")
        task = partial(_fold_partition, self.reader, work, combine)
        result, remarks = over_parts(self.client, task, self.partitions, partial(_both, combine))
        remarks.give()
        return cast(Result, result)

    def batches(self) -> Iterator[Corpus]:
        for partition in self.partitions:
            yield from self.reader.batches(partition, Remarks())

    def sift(self, query: Query) -> tuple[Sieve, Array]:
        return self.fold(partial(_sift, query), _sieves)


def _fold_partition(
    reader: Reader, work: Work[Result], combine: Callable[[list[Result]], Result], part: Partition
) -> tuple[Result, Remarks]:
    remarks = Remarks()
    with notes_to(remarks.say):
        results = (work(batch, remarks) for batch in reader.batches(part, remarks))
        return folded(results, combine), remarks


def _both(
    combine: Callable[[list[Result]], Result], parts: list[tuple[Result, Remarks]]
) -> tuple[Result, Remarks]:
    remarks = Remarks()
    for _, later in parts:
        remarks.absorb(later)
    return combine([result for result, _ in parts]), remarks


def _sift(query: Query, batch: Corpus, remarks: Remarks) -> tuple[Sieve, Array]:
    sieve, counts = sifted(query, batch)
    return sieve, stacked(Columns.CANONICAL, [counts])


def _sieves(parts: list[tuple[Sieve, Array]]) -> tuple[Sieve, Array]:
    sieve = Sieve(parts[0][0].query)
    for later, _ in parts:
        sieve.absorb(later)
    return sieve, stacked(Columns.CANONICAL, [counts for _, counts in parts])


def opened(scan: Scan, client: Any) -> Source | Corpus:
    """A corpus, if the scan is small or can be read only once."""
    is_pipe = any(path.exists() and not (path.is_file() or path.is_dir()) for path in scan.paths)
    room = WHOLE_UP_TO_BATCHES * reading.BATCH_BYTES
    if is_pipe or (client is None and _is_little_text(scan.paths, room)):
        return _read_whole(scan)
    if client is not None:  # a worker has another working folder
        source = _surveyed(replace(scan, paths=tuple(map(Path.absolute, scan.paths))), client)
        source.reader.layout.origin = str(scan.paths[0])  # reports name it as it was given
        return source
    source = _surveyed(scan, None)
    may_fit = sum(map(_size, scan.paths)) <= room
    return (_if_it_fits(source, room) if may_fit else None) or source


def _size(path: Path) -> int:
    return path.stat().st_size if path.is_file() else 0


def _is_little_text(paths: tuple[Path, ...], room: int) -> bool:
    """Parquet is left out, since a scan may need only a part of it."""
    if sum(map(_size, paths)) > room or any(p.is_dir() or holds_parquet(p) for p in paths):
        return False
    blocks = chain.from_iterable(byte_blocks(path, limited=False) for path in paths)
    return all(total <= room for total in accumulate(map(len, blocks)))


def _read_whole(scan: Scan) -> Corpus:
    documents, remarks = Table(scan.paths, scan.options).read(), Remarks()
    if not scan.conditions:
        return Corpus._of(documents)
    reader = Reader(scan, documents.layout, [])
    piece = reader.selected(Piece(documents.frame, np.arange(documents.frame.height)), remarks)
    remarks.give()
    return reader.corpus([piece])


def _if_it_fits(source: Source, room: int) -> "Corpus | None":
    remarks, pieces, size = Remarks(), [], 0.0
    for partition in source.partitions:
        for piece in source.reader.pieces(partition, remarks):
            pieces.append(piece)
            if (size := size + piece.frame.estimated_size()) > room:
                return None
    remarks.give()
    return source.reader.corpus(pieces) if pieces else None


class _Seen(NamedTuple):
    survey: Survey
    heights: list[int]


def _surveyed(scan: Scan, client: Any) -> Source:
    stamps, roles = list(map(stamp_of, scan.paths)), Remarks()
    with notes_to(roles.say):
        reader = Reader(scan, *Table(scan.paths, scan.options).roles())
    groups = _grouped(scan.paths)
    task, combine = partial(_survey, reader), partial(_both, _surveys)
    (survey, heights), remarks = over_parts(client, task, groups, combine, _only_suspects)
    columns = survey.layout.text_columns.values()
    if scan.only_for is not None and any(map(_depends_on_other_columns, columns)):
        return _surveyed(replace(scan, only_for=None), client)
    roles.absorb(remarks)
    roles.give()

    def again() -> list[Rows]:
        task = partial(_suspected_rows, reader, survey.hashes[0])
        return over_parts(client, task, groups, lambda parts: list(chain(*parts)))

    survey.conclude(again, needs_rows=True)
    starts = [0, *accumulate(heights)]
    files = map(Surveyed, scan.paths, stamps, starts, starts[1:])
    partitions = [tuple(islice(files, len(group))) for group in groups]
    return Source(replace(reader, layout=survey.layout), partitions, client)


def _depends_on_other_columns(column: TextColumn) -> bool:
    """Whether it would be read otherwise beside decimal commas, as 1.200 is."""
    beside_commas = deepcopy(column)
    beside_commas.expect_decimal_commas()
    return beside_commas != column


def _grouped(paths: tuple[Path, ...]) -> list[tuple[Path, ...]]:
    """A large file alone, and small ones together up to a batch's worth."""
    groups: list[list[Path]] = []
    room = -1
    for path in paths:
        if (room := room - _size(path)) < 0:
            groups.append([])
            room = reading.BATCH_BYTES - _size(path)
        groups[-1].append(path)
    return list(map(tuple, groups))


def _survey(reader: Reader, paths: tuple[Path, ...]) -> tuple[_Seen, Remarks]:
    survey, heights = Survey(reader.fresh_layout(paths[0]), reader.scan.options.day_first), []
    remarks = Remarks()
    for path in paths:
        before, has_text = survey.layout.count, not holds_parquet(path)
        for rows in reader.rows(path, remarks.say, text=False):
            survey.observe(rows, has_text=has_text)
        heights.append(survey.layout.count - before)
    return _Seen(survey, heights), remarks


def _surveys(parts: list[_Seen]) -> _Seen:
    first = parts[0].survey  # it must not change, since Dask may combine it again
    survey = replace(first, layout=deepcopy(first.layout), hashes=first.hashes[:])
    for later in islice(parts, 1, None):
        if later.survey.layout.schema:  # an empty file of JSON lines has not even columns
            survey.absorb(later.survey)
    return _Seen(survey, [height for part in parts for height in part.heights])


def _only_suspects(result: tuple[_Seen, Remarks]) -> tuple[_Seen, Remarks]:
    """The hashes stay on the cluster, but for a pair of each that repeats."""
    (survey, heights), remarks = result
    suspects = np.unique(repeated(survey.hashes))[:_MOST_SUSPECTS]
    return _Seen(replace(survey, hashes=[suspects, suspects]), heights), remarks


# Chance makes this many pairs of equal 64-bit hashes only among more than 10¹¹ ids.
_MOST_SUSPECTS = 1000


def _suspected_rows(
    reader: Reader, suspects: NDArray[np.uint64], paths: tuple[Path, ...]
) -> list[Rows]:
    name = str(reader.layout.id)
    found = (rows for path in paths for rows in reader.rows(path, text=False))
    return [
        rows.holding(rows.frame[[name]]).keep(pl.Series(np.isin(id_hashes(rows, name), suspects)))
        for rows in found
    ]
