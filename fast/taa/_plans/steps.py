"""The small steps of a plan that are attributes, methods or nothing at all in eager code."""

from typing import Any

from taa._arrays import Array, require_array
from taa._base.errors import InvalidArgument, brief
from taa._keys import KeySet, locate, with_relation
from taa._operators.rekey import chosen_keys, known_keys
from taa._text.corpus import Corpus, as_corpus


def given(value: Any) -> Any:
    """An array, a key set or a corpus that is computed already."""
    return value


def together(parts: tuple[Any, ...]) -> tuple[Any, ...]:
    """Several results of one run."""
    return parts


def rows(a: Array) -> KeySet:
    require_array(a, ".rows")
    return a.rows


def columns(a: Array) -> KeySet:
    require_array(a, ".columns")
    return a.columns


def kept(a: Array) -> KeySet:
    require_array(a, ".kept")
    return a.kept


def size(keys: KeySet) -> int:
    return keys.size


def ids(corpus: Corpus) -> KeySet:
    return _corpus(corpus, ".ids").ids


def where(corpus: Corpus, condition: Any) -> Corpus:
    return _corpus(corpus, ".where").where(condition)


def _corpus(corpus: object, what: str) -> Corpus:
    if not isinstance(corpus, Corpus):
        raise InvalidArgument(f"{what} needs a plan of a corpus, not of {brief(corpus)}.")
    return corpus


def documents_among(corpus: Corpus, keys: KeySet) -> Corpus:
    """The documents whose ids are among the keys, in the corpus's order."""
    corpus = as_corpus(corpus)
    shared = corpus.ids & keys
    return corpus._pick(locate(corpus.ids, shared, shared._every("Selecting documents")))


def bare(keys: KeySet) -> KeySet:
    """The keys without their metadata."""
    return with_relation(keys, None)


def described(keys: KeySet, by: KeySet) -> KeySet:
    """The keys that `reindex` gives an array whose own keys are `by`."""
    return chosen_keys(keys, by)


def among(keys: KeySet, own: KeySet, axis: str) -> KeySet:
    """The same for `extract`, with its check."""
    return known_keys(keys, own, axis)
