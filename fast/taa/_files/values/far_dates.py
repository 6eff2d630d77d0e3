"""Shows dates that Polars and databases can hold but Python cannot, such as those BC."""

import polars as pl


def shown_cells(cells: pl.Series) -> list[object]:
    """The cells as Python's values, with each date outside the years 1 to 9999 as its text."""
    if cells.dtype not in (pl.Date, pl.Datetime):
        return cells.to_list()
    is_near = cells.dt.year().is_between(1, 9999).fill_null(False)
    if is_near.sum() == cells.count():
        return cells.to_list()
    texts = iter(cells.filter(~is_near).cast(pl.String))
    dates = iter(cells.filter(is_near))
    return [next(dates if near else texts) for near in is_near]
