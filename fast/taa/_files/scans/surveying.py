"""The first reading of some files, which checks every row and settles the columns' types."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._files import source
from taa._files.ids import id_hashes, repeated
from taa._files.remarks import Remarks
from taa._files.rows import Rows
from taa._files.scans.parts import Part, PartReader, holds_parquet, size_of, stamp_of
from taa._files.source import Workers
from taa._files.survey import Survey


def surveyed(
    reader: PartReader, paths: Sequence[Path], workers: Workers, remarks: Remarks
) -> tuple[Survey, list[tuple[Part, ...]]]:
    """The survey of all the files, and their parts in partitions."""
    whole, partitions, done = _new_survey(reader, reader.layout.origin), [], 0
    groups = _grouped(paths)
    for survey, parts, said in workers(partial(_survey, reader), groups):
        if survey.layout.schema:  # An empty file of JSON Lines has not even columns.
            whole.absorb(survey)
        remarks.absorb(said)
        numbered = []
        for part in parts:
            numbered.append(
                replace(part, documents=range(done, done := done + len(part.documents)))
            )
        partitions.append(tuple(numbered))
    return whole, partitions


def rows_with_repeated_ids(
    reader: PartReader, survey: Survey, paths: Sequence[Path], workers: Workers
) -> Iterator[Rows]:
    suspects = np.unique(repeated(survey.hashes))[:_MOST_SUSPECTS]
    return chain.from_iterable(workers(partial(_suspected_rows, reader, suspects), paths))


# Chance makes this many pairs of equal 64-bit hashes only among more than 10¹¹ ids.
_MOST_SUSPECTS = 1000


def _suspected_rows(reader: PartReader, suspects: NDArray[np.uint64], path: Path) -> list[Rows]:
    name = str(reader.layout.id)
    return [
        rows.holding(rows.frame[[name]]).keep(pl.Series(np.isin(id_hashes(rows, name), suspects)))
        for rows in reader.rows(path, text=False)
    ]


def _grouped(paths: Sequence[Path]) -> list[tuple[Path, ...]]:
    """A large file alone, and small ones together up to a batch's worth."""
    groups: list[list[Path]] = []
    room = -1
    for path in paths:
        if (room := room - size_of(path)) < 0:
            groups.append([])
            room = source.BATCH_BYTES - size_of(path)
        groups[-1].append(path)
    return list(map(tuple, groups))


def _new_survey(reader: PartReader, origin: str) -> Survey:
    return Survey(reader.layout.fresh(origin))


def _survey(reader: PartReader, paths: tuple[Path, ...]) -> tuple[Survey, list[Part], Remarks]:
    survey, parts, remarks = _new_survey(reader, str(paths[0])), [], Remarks()
    for path in paths:
        stamp, before, has_text = stamp_of(path), survey.layout.count, not holds_parquet(path)
        for rows in reader.rows(path, remarks.say, text=False):
            survey.observe(rows, has_text=has_text)
        parts.append(Part(path, stamp, range(before, survey.layout.count)))
    return survey, parts, remarks
