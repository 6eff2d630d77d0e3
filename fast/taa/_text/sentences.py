"""A corpus whose documents are the sentences of another."""

from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.errors import InvalidArgument
from taa._base.forks import require_polars
from taa._base.notes import note
from taa._keys import KeySet, Relation, with_relation
from taa._keys.explicit import listed
from taa._keys.positions import every, owners, starts_of
from taa._keys.series import key_series
from taa._text.boundaries import sentences_in
from taa._text.layers import required_tags
from taa._text.sections import has_sections, in_a_row

if TYPE_CHECKING:
    import polars as pl

    from taa._files.layout import Layout


class _Sentences(NamedTuple):
    """The sentences of all documents, end to end, in the form in which a corpus holds documents."""

    counts: NDArray[np.int64]  # how many sentences each document has
    documents: Any
    tags: "pl.DataFrame | None" = None
    comments: "tuple[pl.Series, ...]" = ()


def sentences_of(
    parent_ids: KeySet, documents: Any, layout: "Layout | None", tags: "pl.DataFrame | None"
) -> "tuple[KeySet, Any, Layout, pl.DataFrame | None]":
    """The ids, documents, layout and tags of the corpus of sentences, given those of its parent."""
    import polars as pl

    from taa._files.layout import Layout

    require_polars("Sentences")
    sentences = (
        _as_split(documents)
        if tags is None
        else _as_tagged(documents, required_tags(tags, parent_ids))
    )
    starts = starts_of(sentences.counts)
    parents = owners(starts)
    numbers = every(len(parents)) - starts[parents] + 1
    names = list(parent_ids)
    ids = listed(list(zip(map(names.__getitem__, parents.tolist()), numbers.tolist(), strict=True)))

    layout = layout or Layout("the corpus", None, "text")
    known = parent_ids.metadata
    columns = {} if known is None else {column.name: column.gather(parents) for column in known}
    # A CoNLL-U comment on a sentence overrides the document's metadata of the same name.
    for own in sentences.comments:
        inherited = columns.get(own.name)
        columns[own.name] = own if inherited is None else own.fill_null(inherited.cast(own.dtype))
    added = {"sentence": pl.Series(numbers, dtype=pl.Int64)}
    if layout.id != "document":  # Otherwise the metadata has this column already.
        added = {"document": key_series("", parent_ids, parents)} | added
    for name, column in added.items():
        columns[_free_name(name, [*columns, *layout.texts])] = column
    metadata = pl.DataFrame(columns)
    schema = pl.Schema({**metadata.schema, layout.text: layout.schema.get(layout.text, pl.String)})
    described = with_relation(ids, Relation(ids, metadata))
    return described, sentences.documents, replace(layout, id=None, schema=schema), sentences.tags


def _as_split(documents: Any) -> _Sentences:
    """The sentences that our own splitter finds in untagged texts."""
    from taa._files.frames import series

    if has_sections(documents):
        return _by_section(documents)
    texts = documents if isinstance(documents, list) else documents.to_list()
    if texts and not isinstance(texts[0], str):
        raise InvalidArgument(
            "These documents are lists of tokens, which do not say where sentences end. "
            "Take the sentences of the texts, or read tagged text."
        )
    found = list(map(sentences_in, texts))
    flat = list(chain.from_iterable(found))
    counts = np.fromiter(map(len, found), np.int64, len(found))
    return _Sentences(counts, flat if isinstance(documents, list) else series(documents.name, flat))


def _by_section(documents: "pl.Series") -> _Sentences:
    """Each sentence stays in the column that it came from, and its other sections are empty."""
    import polars as pl

    names = documents.struct.fields
    sentences = _as_split(in_a_row(documents))
    sections = pl.Series(owners(starts_of(sentences.counts)) % len(names))
    columns = [
        sentences.documents.set(sections != at, "").alias(name) for at, name in enumerate(names)
    ]
    counts = sentences.counts.reshape(-1, len(names)).sum(axis=1)
    return _Sentences(counts, pl.DataFrame(columns).to_struct(documents.name))


def _as_tagged(held: Any, given: "pl.DataFrame") -> _Sentences:
    """The tagger's own sentences, each with its tags."""
    import polars as pl

    from taa._files import tags

    counts = given[tags.SENTENCE_TEXTS].list.len().to_numpy().astype(np.int64)
    texts = tags.flattened(given[tags.SENTENCE_TEXTS])
    lengths = tags.flattened(given[tags.SENTENCE_LENGTHS])
    tokens = tags.in_lists(tags.flattened(given[tags.TOKENS]), lengths.to_numpy())
    ones = np.ones(len(texts), np.int64)
    own = pl.DataFrame([tokens, tags.in_lists(texts, ones), tags.in_lists(lengths, ones)])
    comments = tuple(
        _comment_per_sentence(column, counts).alias(column.name.removeprefix(tags.COMMENT))
        for column in given
        if column.name.startswith(tags.COMMENT)
    )
    if isinstance(held, list):  # Tagged texts are a Series, and a layer is a list.
        terms = chain.from_iterable(held)
        return _Sentences(
            counts, [list(islice(terms, n)) for n in lengths.to_list()], own, comments
        )
    if has_sections(held) or held.name != "text":
        raise InvalidArgument("The tagger's sentences are those of the column 'text' alone.")
    return _Sentences(counts, texts.alias(held.name), own, comments)


def _comment_per_sentence(lists: "pl.Series", counts: NDArray[np.int64]) -> "pl.Series":
    """Flattens one kind of comment from a list for each document to a value for each sentence.

    A document's list is null if its part of the file lacks that comment. Its sentences get nulls.
    """
    import polars as pl

    from taa._files.tags import flattened

    has_value = np.repeat(lists.is_not_null().to_numpy(), counts)
    places = pl.Series(np.cumsum(has_value) - 1).set(pl.Series(~has_value), None)
    return flattened(lists).gather(places)


def _free_name(wanted: str, taken: list[str]) -> str:
    name = wanted
    while name in taken:
        name += "_"
    if name != wanted:
        note(f"The corpus has a column {wanted!r}, so that of its sentences is {name!r}.")
    return name
