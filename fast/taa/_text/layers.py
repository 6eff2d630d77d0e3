"""One layer of a tagged corpus, such as its lemmas, as a corpus of tokens."""

from itertools import pairwise
from typing import TYPE_CHECKING, Any, get_args

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._base.notes import note, plural
from taa._keys.positions import starts_of
from taa._primitives.batches import Batches, Each, Fold, Way
from taa._primitives.declaration import Call, primitive
from taa._text.corpus import Corpus, Layer
from taa._text.selecting import CORPUS, require_corpus, row_by_row
from taa._text.written import is_layer

if TYPE_CHECKING:
    import polars as pl


def _on_batches(call: Call, batches: Batches) -> Way:
    return row_by_row(Each(run=_layer, aside=Fold(sum, finish=_warn)), call["where"])


@primitive(CORPUS, CORPUS, on_batches=_on_batches)
def tokens(corpus: Corpus, layer: Layer, where: "str | pl.Expr | None" = None) -> Corpus:
    """See `Corpus.tokens`."""
    result, counts = _layer(require_corpus(corpus, ".tokens"), layer, where)
    _warn(counts, layer, where)
    return result


def _layer(corpus: Corpus, layer: Layer, where: Any) -> tuple[Corpus, NDArray[np.int64]]:
    """The corpus, and how many tokens there are, have a value in the layer, and are kept."""
    from taa._files.conditions import evaluate
    from taa._files.tags import TOKENS, flattened

    require_polars("A layer")
    if not isinstance(layer, str) or layer not in get_args(Layer):
        raise InvalidArgument(f"The layers are {', '.join(get_args(Layer))}, not {brief(layer)}.")
    lists = required_tags(corpus)[TOKENS]
    if is_layer(corpus):
        raise InvalidArgument(
            "This corpus is one layer already. Call .tokens() on the tagged corpus that it came "
            "from, and join the conditions with AND."
        )
    table = flattened(lists).struct.unnest()
    given = table[layer]
    kept = given if where is None else given.set(~evaluate(where, table).fill_null(False), None)
    terms, starts = _shared_strings(kept), starts_of(lists.list.len().to_numpy().astype(np.int64))
    documents = [terms[start:stop] for start, stop in pairwise(starts.tolist())]
    counts = np.array([len(given), given.count(), kept.count()])
    return Corpus._from(corpus.ids, documents, corpus._layout, corpus._tags), counts


def required_tags(corpus: Corpus) -> "pl.DataFrame":
    from taa._files.tags import TOKENS

    if corpus._tags is None:
        raise InvalidArgument(
            "This corpus has no layers, because it is not tagged. Read a CoNLL-U file, or make a "
            "Corpus of spaCy documents."
        )
    if len(untagged := corpus._tags[TOKENS].is_null().arg_true()):
        [id] = corpus.ids._keys(untagged[:1].to_numpy().astype(np.int64))
        raise InvalidArgument(f"Only some documents are tagged, and {brief(id)} is not.")
    return corpus._tags


def _shared_strings(cells: "pl.Series") -> list[Any]:
    """The cells as a list in which equal strings are one object, and so take 8 bytes each."""
    import polars as pl

    distinct = cells.drop_nulls().unique()
    numbers = cells.cast(pl.Enum(distinct)).to_physical().cast(pl.Int64).fill_null(-1).to_numpy()
    terms: list[Any] = np.array([*distinct.to_list(), None], object)[numbers].tolist()
    return terms


def _warn(counts: NDArray[np.int64], layer: Layer, where: Any) -> None:
    total, given, kept = counts.tolist()
    if total and not given:
        note(f"The layer {layer!r} is empty: the tagger gave it for none of the tokens.")
    elif total and not kept:
        note(
            f"The condition {brief(str(where), 200)} kept none of {plural(total, 'token')}. "
            "Tags are compared as the tagger wrote them, such as NOUN, and PER or PERSON."
        )
