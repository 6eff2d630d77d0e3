"""Documents whose text comes from several columns, such as a title and a body.

A corpus holds them as a Polars struct with one field for each section. Each section is tokenised
alone, whatever the tokenizer, and a gap between them keeps any phrase from running across.
"""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import polars as pl

_BETWEEN = "\n\n"


def has_sections(documents: Any) -> bool:
    return hasattr(getattr(documents, "dtype", None), "fields")


def shown(sections: Iterable[str]) -> str:
    """A document's sections as one text, with a blank line between them."""
    return _BETWEEN.join(filter(None, sections))


def in_a_row(documents: "pl.Series") -> "pl.Series":
    """All the sections of the first document, then those of the second, and so on."""
    import polars as pl

    columns = documents.struct.unnest().get_columns()
    order = np.arange(len(columns) * len(documents)).reshape(len(columns), -1).T.ravel()
    return pl.concat([column.alias("") for column in columns]).gather(order)


def with_gaps(
    ids: NDArray[np.int32], offsets: NDArray[np.int64], count: int
) -> tuple[NDArray[np.int32], NDArray[np.int64], NDArray[np.int64]]:
    """Join each document's `count` tokenised sections, with a gap between those that have tokens.

    Returns the ids, the documents' offsets, and the indices of the gaps.
    """
    starts = offsets[:-1].reshape(-1, count)
    follows_tokens = (starts > starts[:, :1]) & (np.diff(offsets).reshape(-1, count) > 0)
    places = starts[follows_tokens]
    added = np.concatenate([[0], np.cumsum(follows_tokens.sum(axis=1))])
    return np.insert(ids, places, -1), offsets[::count] + added, places + np.arange(len(places))


def section_spans(
    sections: Iterable[str], spans_of: Callable[[str], NDArray[np.intp]]
) -> NDArray[np.intp]:
    """Where each token, and each gap, stands in the text as it is shown."""
    found, start = [np.empty((0, 2), np.intp)], 0
    for section in filter(None, sections):
        if len(spans := spans_of(section)):
            gap = [np.full((1, 2), start)] if len(found) > 1 else []
            # A token that cannot be placed has a negative span, which must stay so.
            found += [*gap, np.where(spans < 0, spans, spans + start)]
        start += len(section) + len(_BETWEEN)
    return np.concatenate(found)
