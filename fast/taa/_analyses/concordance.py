"""Phrase search, with each match in its context."""

import re
from typing import TYPE_CHECKING

import numpy as np

from taa._analyses.rankings import beside
from taa._base.forks import require_polars
from taa._keys.series import key_series
from taa._operators.checks import require_integer
from taa._primitives.batches import Kind
from taa._primitives.declaration import each_batch, primitive
from taa._text.corpus import CorpusLike
from taa._text.matches import find_names
from taa._text.name_lists import Names
from taa._text.tokenizer import Splitter

if TYPE_CHECKING:
    import polars as pl


@primitive(Kind.CORPUS, Kind.FRAME, on_batches=each_batch)
def concordance(
    corpus: CorpusLike,
    phrase: str | Names,
    *,
    width: int = 40,
    match_case: bool = False,
    wildcards: bool = False,
    tokenizer: Splitter | None = None,
) -> "pl.DataFrame":
    """Every occurrence of a phrase, or of several, with up to `width` characters on either side.

    The frame has `document`, `position` (of the first token, from 1), `before`, `match` and
    `after`, and then the documents' metadata. Phrases match as in `count_names`, overlaps too.
    The text is as written, with each run of white space as one space. With `wildcards`, tokens
    that several phrases match are listed once.

    >>> taa.concordance(["It is a Sunny day."], "sunny day").row(0)
    (0, 4, 'It is a ', 'Sunny day', '.')
    """
    import polars as pl

    from taa._files.frames import series

    require_integer("width", width, 0)
    phrases = [phrase] if isinstance(phrase, str) else phrase
    found = find_names(
        corpus,
        phrases,
        overlapping=True,
        match_case=match_case,
        wildcards=wildcards,
        tokenizer=tokenizer,
    )
    chosen = np.arange(len(found.owners))
    if wildcards:
        spans = np.column_stack([found.found.places(), found.lengths])
        chosen = np.unique(spans, axis=0, return_index=True)[1]
    parts: dict[str, list[str]] = {"before": [], "match": [], "after": []}
    for _, _, text, start, stop in found.spans(chosen):
        cuts = max(0, start - width), start, stop, stop + width
        for part, first, last in zip(parts.values(), cuts, cuts[1:], strict=False):
            part.append(re.sub(r"\s+", " ", text[first:last]))
    ids, documents = found.corpus.ids, found.documents[chosen].astype(np.int64)
    places = key_series("document", ids, documents), pl.Series("position", found.firsts[chosen] + 1)
    frame = pl.DataFrame([*places, *(series(name, part) for name, part in parts.items())])
    if (known := ids.metadata) is None:
        return frame
    require_polars("Metadata")
    return beside(frame, known[documents])
