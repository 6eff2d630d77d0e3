"""The steps of a plan that select documents, and how a corpus is put together from its batches."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taa._base.dispatch import Deferred
from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note_selection
from taa._keys import KeySet
from taa._operators.key_steps import _each_batch_with
from taa._primitives.batches import Batches, Each, Fold, Kind, Replay, Way, Whole
from taa._primitives.combining import concatenated_ids
from taa._primitives.declaration import Call, each_batch, passed_on, primitive
from taa._text.corpus import Corpus, as_corpus, as_ids, note_unmatched_ids, refuse_as_ids
from taa._text.tokenizer import Splitter

CORPUS = Kind.CORPUS


def row_by_row(way: Way, *conditions: Any) -> Way:
    """Use `way` if every condition can be evaluated batch by batch. Otherwise run on the whole."""
    from taa._files.conditions import is_row_by_row

    if all(map(is_row_by_row, conditions)):
        return way
    return Whole("its Polars expression may look at more than one row at a time")


@primitive(CORPUS, Kind.KEYS, on_batches=each_batch, metadata=passed_on)
def ids(corpus: Corpus) -> KeySet:
    return require_corpus(corpus, ".ids").ids


def _where_on_batches(call: Call, batches: Batches) -> Way:
    def run(corpus: Corpus, condition: Any) -> tuple[Corpus, NDArray[np.int64]]:
        verdicts = corpus._verdicts(condition)
        chosen = corpus._pick(verdicts.arg_true().to_numpy())
        return chosen, np.array([len(corpus), len(chosen), verdicts.null_count()])

    def warn(counts: NDArray[np.int64], condition: Any) -> None:
        note_selection(str(condition), *counts.tolist())

    return row_by_row(Each(run=run, aside=Fold(sum, finish=warn)), call["condition"])


@primitive(CORPUS, CORPUS, on_batches=_where_on_batches, metadata=passed_on)
def where(corpus: Corpus, condition: Any) -> Corpus:
    return require_corpus(corpus, ".where").where(condition)


def ids_or_plan(given: Any, taker: str) -> Any:
    """`as_ids`, for a function that also takes a plan of the ids."""
    if not isinstance(given, Deferred):
        return as_ids(given, taker)
    if given._kind not in (Kind.KEYS, Kind.OTHER):
        refuse_as_ids(taker)
    return given


def require_corpus(corpus: object, what: str) -> Corpus:
    if not isinstance(corpus, Corpus):
        raise InvalidArgument(f"{what} needs a plan of a corpus, not of {brief(corpus)}.")
    return corpus


@primitive(CORPUS, CORPUS, on_batches=_each_batch_with("keys"), metadata=passed_on)
def documents_among(corpus: Corpus, keys: KeySet) -> Corpus:
    """The documents whose ids are among the keys, in the corpus's order."""
    return as_corpus(corpus)._among(keys)


def _where_among_on_batches(call: Call, batches: Batches) -> Way:
    def run(corpus: Corpus, keys: KeySet) -> tuple[Corpus, NDArray[np.int64]]:
        chosen = corpus._among(keys)
        return chosen, np.array([keys.size, len(chosen)])

    def warn(counts: NDArray[np.int64], **_: object) -> None:
        note_unmatched_ids(*counts.tolist())

    also = ("keys",) if call.batches("keys", Kind.KEYS) else ()
    return Each(run=run, also=also, aside=Fold(sum, finish=warn))


@primitive(CORPUS, CORPUS, on_batches=_where_among_on_batches, metadata=passed_on)
def where_among(corpus: Corpus, keys: KeySet) -> Corpus:
    """`documents_among` for keys that a user gave, who is warned if they select nothing."""
    if not isinstance(keys, KeySet):
        raise InvalidArgument(f".where needs a plan of a key set, not of {brief(keys)}.")
    return require_corpus(corpus, ".where").where(keys)


@primitive(CORPUS, CORPUS, on_batches=each_batch, metadata=passed_on)
def matching(corpus: Corpus, query: str, *, tokenizer: Splitter | None = None) -> Corpus:
    return require_corpus(corpus, ".matching").matching(query, tokenizer=tokenizer)


# Each of these keeps some of a corpus's documents, in their order and with their metadata.
SELECTIONS = where, where_among, matching


@primitive(CORPUS, Kind.OTHER, on_batches=lambda call, batches: Replay())
def batches_of(corpus: Corpus) -> Callable[[], Iterator[Corpus]]:
    """A function that iterates over the corpus's batches anew, for a report to read them again."""
    return partial(iter, [corpus])


def concatenated_corpus(parts: list[Corpus]) -> Corpus:
    held: list[Any] = [part._documents for part in parts]
    documents = list(chain.from_iterable(held)) if isinstance(held[0], list) else _stacked(held)
    tags = None if parts[0]._tags is None else _stacked([part._tags for part in parts])
    return Corpus._from(
        concatenated_ids([part.ids for part in parts]), documents, parts[0]._layout, tags
    )


def _stacked(parts: list[Any]) -> Any:
    import polars as pl

    return pl.concat(parts)
