"""Lexicons as arrays of entries × categories."""

import os
from statistics import fmean

from taa import _operators as ops
from taa._arrays import REAL, Array
from taa._base.errors import InvalidArgument, some_of
from taa._base.notes import note
from taa._files.paths import as_path

# With more categories than this, and more than it has entries, a lexicon looks transposed.
_USUAL_CATEGORIES = 10


def read_lexicon(path: str | os.PathLike[str], *, encoding: str | None = None) -> Array:
    """Read a lexicon as an array of entries × categories, in REAL, ready for `score`.

    The file has rows of `word,score`, which give the one category "score", or of
    `word,category[,weight]`, with or without a header. Under a header, several columns of numbers
    are one category each. The files of AFINN, VADER, NRC and LIWC are read as they come, and so
    are workbooks, Parquet, and JSON from each entry to its score or its categories.

    Entries and categories keep the order of the file. An entry that is given different weights in
    one category gets their mean, with a warning.
    """
    from taa._files.lexicons.reading import lexicon_cells

    path = as_path(path)
    entries, categories, cells = lexicon_cells(path, encoding)
    if not entries or not categories:
        raise InvalidArgument(f"{path} holds no entries.")
    given: dict[tuple[str, str], set[float]] = {}
    for entry, category, weight in cells:
        given.setdefault((entry, category), set()).add(weight)
    if repeated := {entry: None for (entry, _), weights in given.items() if len(weights) > 1}:
        note(
            f"{path}: these entries are listed with different weights, and each gets their mean: "
            f"{some_of(repeated, len(repeated))}."
        )
    if len(categories) > max(len(entries), _USUAL_CATEGORIES):
        note(
            f"{path} has more categories than entries, such as "
            f"{some_of(categories, len(categories))}. If those are the words, transpose it."
        )
    weights = {cell: fmean(each) for cell, each in given.items() if any(each)}
    return ops.array(weights, rows=entries, columns=categories, semiring=REAL)
