"""The survey: one pass over all the rows, which infers column types and checks the ids.

Parts of a table can be surveyed separately, and the surveys merged in order.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument
from taa._base.notes import note_empty
from taa._files.ids import id_hashes, require_distinct
from taa._files.layout import Layout
from taa._files.rows import Rows


@dataclass
class Survey:
    """Fills in a layout from batches of rows. Of the rows it keeps only a hash of each id."""

    layout: Layout
    hashes: list[NDArray[np.uint64]] = field(default_factory=list)
    empty: int = 0
    first_empty: str = ""

    def observe(self, rows: Rows, *, has_text: bool = True) -> None:
        layout = self.layout
        layout.count += rows.frame.height
        self._widen(rows.frame.schema, rows.origin)
        layout.observe(rows)
        if has_text and len(blank := empty_texts(rows.frame[layout.text])):
            self.empty += len(blank)
            self.first_empty = self.first_empty or rows.place(blank[0])
        if layout.id:
            self.hashes.append(id_hashes(rows, layout.id))

    def absorb(self, later: "Survey") -> None:
        """Add the survey of rows that follow these."""
        self.layout.count += later.layout.count
        self._widen(later.layout.schema, later.layout.origin)
        self.layout.absorb(later.layout)
        self.hashes += later.hashes
        self.empty += later.empty
        self.first_empty = self.first_empty or later.first_empty

    def conclude(self, again: Callable[[], Iterable[Rows]], *, needs_rows: bool) -> None:
        """Raise the errors, and give the notes, that need every row to have been seen."""
        layout = self.layout
        if layout.id:
            require_distinct(self.hashes, layout.id, again)
        if needs_rows and not layout.count:
            raise InvalidArgument(
                f"{layout.origin} has a header and no rows. "
                "If its one row is a document, pass --no-header (header=False)."
            )
        layout.conclude()
        note_empty(self.empty, layout.count, self.first_empty)

    def _widen(self, schema: pl.Schema, origin: str) -> None:
        """Extend the layout's schema with any new columns and wider types."""
        texts = schema[self.layout.text]
        if self.layout.schema.get(self.layout.text, texts) != texts:
            raise InvalidArgument(f"{origin} has texts in some rows and tokens in others.")
        both = [pl.DataFrame(schema=self.layout.schema), pl.DataFrame(schema=schema)]
        try:
            self.layout.schema = pl.concat(both, how="diagonal_relaxed").schema
        except pl.exceptions.PolarsError as error:
            raise InvalidArgument(f"{origin} does not fit {self.layout.origin}: {error}") from None


def empty_texts(texts: pl.Series) -> pl.Series:
    """The indices of the texts that hold nothing but white space."""
    if texts.dtype == pl.Struct:
        filled = pl.any_horizontal(pl.all().str.contains(r"\S"))
        return texts.struct.unnest().select(~filled).to_series().arg_true()
    is_list = texts.dtype == pl.List
    return (texts.list.len() == 0 if is_list else ~texts.str.contains(r"\S")).arg_true()
