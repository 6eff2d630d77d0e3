"""Parquet files, in batches."""

from collections.abc import Callable, Iterator
from pathlib import Path

import polars as pl

from taa._base.errors import InvalidArgument
from taa._files import rows as batching
from taa._files.content.expansion import Forecast
from taa._files.frames import without_extension_types
from taa._files.rows import Rows

Narrowing = Callable[[pl.LazyFrame], pl.LazyFrame]


def parquet_rows(
    file: Path | bytes, *, limited: bool, narrow: Narrowing | None = None, origin: str = ""
) -> Iterator[Rows]:
    """Read a file on disk, or the bytes of an unpacked one, which `origin` must then name."""
    origin, first = origin or str(file), 1
    try:
        scan = pl.scan_parquet(file.absolute() if isinstance(file, Path) else file, glob=False)
        scan = narrow(scan) if narrow else scan
        empty = without_extension_types(pl.DataFrame(schema=scan.collect_schema()))
        # An empty batch comes first, so that even a file with no rows shows its columns.
        yield Rows.counted(empty, origin, first, typed=True)
        size = file.stat().st_size if isinstance(file, Path) else len(file)
        forecast, height = (
            Forecast(origin, size),
            scan.select(pl.len()).collect().item() if limited else 0,
        )
        for frame in scan.collect_batches(chunk_size=batching.BATCH_ROWS):
            if limited:
                consumed = size * (first - 1 + frame.height) // max(height, 1)
                forecast.advance(int(frame.estimated_size()), consumed)
                forecast.require_within_the_limit()
            yield Rows.counted(without_extension_types(frame), origin, first, typed=True)
            first += frame.height
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise InvalidArgument(f"{origin} is not a whole Parquet file: {cause}") from None
