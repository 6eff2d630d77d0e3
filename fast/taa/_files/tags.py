"""Stores a tagger's annotations, such as lemmas and entities, in columns of a table.

Those columns have a list for each document, so they pass through readers, scans and selections as
any column does. A corpus keeps them apart from its metadata.
"""

from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from taa._files.frames import series

_PREFIX = "taa:"
TOKENS = _PREFIX + "tokens"  # a struct for each token, with a field for each layer
SENTENCE_TEXTS = _PREFIX + "sentence texts"
SENTENCE_LENGTHS = _PREFIX + "sentence lengths"  # in tokens
COMMENT = _PREFIX + "# "  # followed by a CoNLL-U comment's key; it holds each sentence's value

_LAYERS = "form", "lemma", "upos", "entity", "name"


# A token's form, lemma, upos and entity, with None for what the tagger did not give; whether it is
# marked as the start of an entity; and how a name spells it, with any space that follows. A plain
# tuple is made fastest.
TaggedWord = tuple[str, str | None, str | None, str | None, bool, str]


class TaggedSentence:
    """A sentence with its tags. A tuple per layer takes far less memory than an object per word."""

    def __init__(self, text: str, words: list[TaggedWord], comments: Mapping[str, str]) -> None:
        self.text, self.length, self.comments = text, len(words), comments
        forms, lemmas, upos, entities, *_ = zip(*words, strict=True)
        self.layers = forms, lemmas, upos, entities, _names(words)


def is_tag_column(name: str) -> bool:
    return name in (TOKENS, SENTENCE_TEXTS, SENTENCE_LENGTHS) or name.startswith(COMMENT)


def without_tags(frame: pl.DataFrame) -> pl.DataFrame:
    names = list(filter(is_tag_column, frame.columns))
    return frame.drop(names) if names else frame


def tags_in(frame: pl.DataFrame) -> pl.DataFrame | None:
    """The columns of tags, unless there are none, or a scan has left them unread."""
    is_tagged = frame.schema.get(TOKENS) == pl.List
    return frame[list(filter(is_tag_column, frame.columns))] if is_tagged else None


def uncounted_bytes(frame: pl.DataFrame) -> int:
    """The bytes of the tags that Polars' size estimate omits: a 16-byte view for each string."""
    is_tagged = frame.schema.get(TOKENS) == pl.List
    return 16 * len(_LAYERS) * int(frame[TOKENS].list.len().sum()) if is_tagged else 0


def tag_columns(documents: Sequence[Sequence[TaggedSentence]]) -> pl.DataFrame:
    """The tag columns for these documents, with a row for each."""
    sentences = list(chain.from_iterable(documents))
    layers = [
        series(name, list(chain.from_iterable(sentence.layers[at] for sentence in sentences)))
        for at, name in enumerate(_LAYERS)
    ]
    tokens = pl.DataFrame(layers).to_struct(TOKENS)
    keys = dict.fromkeys(key for sentence in sentences for key in sentence.comments)
    of_sentences = [
        series(SENTENCE_TEXTS, [each.text for each in sentences]),
        pl.Series(SENTENCE_LENGTHS, [each.length for each in sentences], pl.Int64),
        *(series(COMMENT + key, [each.comments.get(key) for each in sentences]) for key in keys),
    ]
    lengths = [sum(sentence.length for sentence in document) for document in documents]
    counts = list(map(len, documents))
    return pl.DataFrame([in_lists(tokens, lengths), *(in_lists(c, counts) for c in of_sentences)])


def _names(words: list[TaggedWord]) -> list[str | None]:
    """Each entity's whole name at its first token, and None at every other token."""
    spelled: dict[int, list[str]] = {}
    first, previous = 0, None
    for at, (_, _, _, entity, begins_entity, written) in enumerate(words):
        if entity:
            if begins_entity or entity != previous:
                first = at
            spelled.setdefault(first, []).append(written)
        previous = entity
    names: list[str | None] = [None] * len(words)
    for first, forms in spelled.items():
        names[first] = " ".join("".join(forms).split())
    return names


def in_lists(items: pl.Series, lengths: ArrayLike) -> pl.Series:
    """Consecutive items as lists of these lengths. `flattened` is the inverse."""
    counts = np.asarray(lengths, np.int64)
    owners = pl.Series(np.repeat(np.arange(len(counts)), counts)).set_sorted()
    filled = items.to_frame().group_by(owners.alias(_PREFIX), maintain_order=True).all()[items.name]
    if len(filled) == len(counts):
        return filled
    with_empty = pl.concat([items.clear().implode(), filled])
    return with_empty.gather(np.cumsum(counts > 0) * (counts > 0))


def flattened(lists: pl.Series) -> pl.Series:
    return lists.explode(empty_as_null=False, keep_nulls=False)
