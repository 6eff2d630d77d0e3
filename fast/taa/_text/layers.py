"""One layer of a tagged corpus, such as its lemmas, as lists of tokens with gaps."""

from itertools import pairwise
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._base.notes import note, plural
from taa._keys import KeySet
from taa._keys.positions import starts_of

if TYPE_CHECKING:
    import polars as pl

Layer = Literal["form", "lemma", "upos", "entity", "name"]


def layer_of(
    tags: "pl.DataFrame", layer: Layer, where: "str | pl.Expr | None"
) -> tuple[list[list[str | None]], NDArray[np.int64]]:
    """Each document's tokens, and three counts: all tokens, those with a value, and those kept."""
    from taa._files.conditions import evaluate_condition
    from taa._files.tags import TOKENS, flattened

    if not isinstance(layer, str) or layer not in get_args(Layer):
        raise InvalidArgument(f"The layers are {', '.join(get_args(Layer))}, not {brief(layer)}.")
    lists = tags[TOKENS]
    table = flattened(lists).struct.unnest()
    given = table[layer]
    kept = (
        given
        if where is None
        else given.set(~evaluate_condition(where, table).fill_null(False), None)
    )
    terms, starts = _shared_strings(kept), starts_of(lists.list.len().to_numpy().astype(np.int64))
    documents = [terms[start:stop] for start, stop in pairwise(starts.tolist())]
    counts = np.array([len(given), given.count(), kept.count()])
    return documents, counts


def required_tags(tags: "pl.DataFrame | None", ids: KeySet) -> "pl.DataFrame":
    from taa._files.tags import TOKENS

    require_polars("Tagged text")
    if tags is None:
        raise InvalidArgument(
            "This corpus has no layers, because it is not tagged. Read a CoNLL-U file, or make a "
            "Corpus of spaCy documents."
        )
    if len(untagged := tags[TOKENS].is_null().arg_true()):
        [id] = ids._keys(untagged[:1].to_numpy().astype(np.int64))
        raise InvalidArgument(f"Only some documents are tagged, and {brief(id)} is not.")
    return tags


def _shared_strings(cells: "pl.Series") -> list[Any]:
    """The cells as a list in which equal strings are one object, and so take 8 bytes each."""
    import polars as pl

    distinct = cells.drop_nulls().unique()
    numbers = cells.cast(pl.Enum(distinct)).to_physical().cast(pl.Int64).fill_null(-1).to_numpy()
    terms: list[Any] = np.array([*distinct.to_list(), None], object)[numbers].tolist()
    return terms


def note_empty_layer(counts: NDArray[np.int64], layer: Layer, where: Any) -> None:
    total, given, kept = counts.tolist()
    if total and not given:
        note(f"The layer {layer!r} is empty: the tagger gave it for none of the tokens.")
    elif total and not kept:
        note(
            f"The condition {brief(str(where), 200)} kept none of {plural(total, 'token')}. "
            "Tags are compared as the tagger wrote them, such as NOUN, and PER or PERSON."
        )
