"""Parquet files, in batches."""

from collections.abc import Callable, Iterator
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument
from taa._files import rows as batching
from taa._files.content.streams import require_expansion
from taa._files.rows import Rows

Narrowing = Callable[[pl.LazyFrame], pl.LazyFrame]


def parquet_rows(path: Path, *, limited: bool, narrow: Narrowing | None = None) -> Iterator[Rows]:
    first, size = 1, 0
    try:
        scan = pl.scan_parquet(path.absolute(), glob=False)
        scan = narrow(scan) if narrow else scan
        yield Rows.counted(pl.DataFrame(schema=scan.collect_schema()), str(path), first, typed=True)
        for frame in scan.collect_batches(chunk_size=batching.BATCH_ROWS):
            size += int(frame.estimated_size())
            if limited:
                require_expansion(size, path)
            yield Rows.counted(frame, str(path), first, typed=True)
            first += frame.height
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise InvalidArgument(f"{path} is not a whole Parquet file: {cause}") from None
