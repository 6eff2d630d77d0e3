"""Where in their documents the matches of a concordance fall: a histogram above rows of marks."""

from collections import Counter
from collections.abc import Iterator
from math import ceil, sqrt

import numpy as np
import polars as pl
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, UnknownKey, brief
from taa._base.notes import plural
from taa._keys import Key, key_set, locate
from taa._keys.positions import every
from taa._keys.series import key_of_cell
from taa._reports.markup import Html
from taa._reports.pictures import drawing
from taa._reports.pictures.drawing import COLOURS, INK, MARGIN, SOFT, TOP, WIDTH, Picture
from taa._text.corpus import Corpus
from taa._text.tokenizer import Splitter
from taa._text.tokens import tokenizer_for, tokens_of

_MOST_ROWS, _ROW_HEIGHT = 40, 15
_LEFT, _RIGHT = 190, WIDTH - MARGIN - 10
_BARS, _HISTOGRAM_HEIGHT = 20, 56


def dispersion(matches: pl.DataFrame, corpus: Corpus | None, tokenizer: Splitter | None) -> Picture:
    if matches.is_empty():
        return drawing.empty("Where the matches fall", "There is no match.")
    numbers: dict[Key, int] = {}
    cells = map(key_of_cell, matches["document"].to_list())
    documents = np.array([numbers.setdefault(id, len(numbers)) for id in cells])
    ids, positions = list(numbers), matches["position"].to_numpy()
    if not positions.min() >= 1:  # A missing position is NaN, which fails this too.
        raise InvalidArgument("Each position of a concordance is a number from 1 up.")
    # Each match is put at the middle of its first token, as a fraction of the picture's width.
    if corpus is None:
        levels = drawing.ticks(max(int(positions.max()), 5))
        fractions, marks = (positions - 0.5) / levels[-1], [f"{level:,.0f}" for level in levels]
        axis = "Position in tokens. Pass corpus= for shares of each document's length."
    else:
        lengths = _lengths(corpus, ids, tokenizer)[documents]
        if (positions > lengths).any():
            raise InvalidArgument(
                "A match lies past the end of its document. "
                "Pass the corpus and the tokenizer that the concordance was made with."
            )
        fractions, marks = (positions - 0.5) / lengths, ["0%", "25%", "50%", "75%", "100%"]
        axis = "Position, as a share of the document's length"
    per_row = ceil(len(ids) / _MOST_ROWS)
    top = TOP + _HISTOGRAM_HEIGHT + 12
    bottom = top + _ROW_HEIGHT * ceil(len(ids) / per_row)
    count = f"{matches.height:,} match{'es' * (matches.height > 1)}"
    pooling = f"; {per_row:,} documents to a row, darker for more matches" * (per_row > 1)
    return drawing.framed(
        _title(matches["match"]),
        f"{count} in {plural(len(ids), 'document')}{pooling}",
        bottom + 40 + MARGIN,
        _histogram(fractions),
        _row_labels(ids[::per_row], top, "from " * (per_row > 1)),
        _marks(documents // per_row, fractions, top, is_pooled=per_row > 1),
        _axis(marks, axis, bottom),
    )


def _lengths(corpus: Corpus, ids: list[Key], tokenizer: Splitter | None) -> NDArray[np.int64]:
    """The number of token positions in each of these documents."""
    found = locate(corpus.ids, key_set(ids), every(len(ids)))
    if (found < 0).any():
        stranger = brief(ids[found.argmin()])
        raise UnknownKey(f"The concordance has the document {stranger}, and the corpus has not.")
    documents = corpus._pick(found)._documents
    return np.diff(tokens_of(documents, tokenizer_for(documents, tokenizer)).offsets)


def _title(matched: pl.Series) -> str:
    forms = Counter(str(form).lower() for form in matched.to_list())
    named = ", ".join(f"“{form}”" for form, _ in forms.most_common(3))
    others = f" and {plural(len(forms) - 3, 'other')}" if len(forms) > 3 else ""
    return f"Where {named}{others} {'fall' if len(forms) > 1 else 'falls'}"


def _histogram(fractions: NDArray[np.float64]) -> Iterator[Html]:
    counts = np.bincount((fractions * _BARS).astype(np.int64))
    width, base = (_RIGHT - _LEFT) / _BARS, TOP + _HISTOGRAM_HEIGHT
    yield drawing.text_at("All matches", _LEFT - 8, base - 6, size=11, anchor="end", fill=INK)
    yield drawing.text_at(f"{counts.max():,}", _LEFT - 8, TOP, size=11, anchor="end")
    yield drawing.segment(_LEFT, TOP, _RIGHT, TOP)
    for bar in np.flatnonzero(counts).tolist():
        height, tip = _HISTOGRAM_HEIGHT * counts[bar] / counts.max(), f"{counts[bar]:,}"
        x = _LEFT + bar * width + 0.5
        yield drawing.box(x, base - height, width - 1, height, tip, fill="#a9b1bb")
    yield drawing.segment(_LEFT, base, _RIGHT, base, SOFT)


def _row_labels(ids: list[Key], top: float, lead: str) -> Iterator[Html]:
    for row, id in enumerate(ids):
        y, text = top + _ROW_HEIGHT * row, lead + drawing.spelled(id)
        yield drawing.box(_LEFT, y + 1, _RIGHT - _LEFT, _ROW_HEIGHT - 2, fill="#f3f4f6")
        room, middle = _LEFT - MARGIN, y + _ROW_HEIGHT / 2
        yield drawing.text_at(text, _LEFT - 8, middle, room=room, size=11, anchor="end", fill=INK)


def _marks(
    rows: NDArray[np.int64], fractions: NDArray[np.float64], top: float, *, is_pooled: bool
) -> Iterator[Html]:
    """Matches that share a cell of a grid share a mark, which bounds the size of the picture."""
    columns = 50 if is_pooled else 250
    width = (_RIGHT - _LEFT) / columns
    counts = np.bincount(rows * columns + (fractions * columns).astype(np.int64))
    most = counts.max()
    for cell in np.flatnonzero(counts).tolist():
        row, column = divmod(cell, columns)
        x, y = _LEFT + column * width, top + _ROW_HEIGHT * row + 1
        shade = f"{max(0.15, sqrt(counts[cell] / most)):.2f}" if is_pooled else "1"
        yield drawing.box(x, y, width, _ROW_HEIGHT - 2, fill=COLOURS[0], fill_opacity=shade)


def _axis(marks: list[str], name: str, y: float) -> Iterator[Html]:
    for x, mark in zip(np.linspace(_LEFT, _RIGHT, len(marks)), marks, strict=True):
        yield drawing.segment(x, y, x, y + 4, SOFT)
        yield drawing.text_at(mark, x, y + 14, size=11, anchor="middle")
    yield drawing.text_at(name, (_LEFT + _RIGHT) / 2, y + 34, size=11, anchor="middle")
