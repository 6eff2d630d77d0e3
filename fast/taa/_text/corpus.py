"""A corpus: documents in order, their ids, and their metadata."""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from operator import countOf
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias, TypeGuard, cast

import numpy as np
from numpy.typing import NDArray

from taa._arrays import Array
from taa._base.dispatch import Deferred
from taa._base.errors import InvalidArgument, InvalidKey, UnknownKey, brief, some_of
from taa._base.forks import require_polars
from taa._base.frame_types import Frame
from taa._base.notes import note, note_empty, note_selection, plural
from taa._files.options import DecimalMark
from taa._keys import Key, KeySet, Relation, key_set, locate, pick, with_relation
from taa._keys.explicit import Listed, Unlisted, distinct_keys
from taa._keys.key import plain_key
from taa._keys.series import key_of_cell
from taa._text import sections
from taa._text.layers import Layer, layer_of, note_empty_layer, required_tags
from taa._text.queries.matching import matching_documents
from taa._text.sentences import sentences_of
from taa._text.spacy_documents import is_spacy, texts_and_tags
from taa._text.tokenizer import Splitter

if TYPE_CHECKING:
    import polars as pl

    from taa._base.dispatch import Plan
    from taa._files.documents import Documents
    from taa._files.layout import Layout

# A text, a list of tokens or a spaCy document. None and NaN stand for a missing text.
Document: TypeAlias = str | Iterable[object] | float | None


class Corpus:
    """Documents in order, each with an id and, if they came from a table, a row of metadata.

    `documents` is a dict from id to text, a list of texts (numbered from 0), or a pandas, Polars
    or Arrow frame. A text may be a list of tokens instead, and a missing one is empty. For a
    frame, the other arguments are those of `read_corpus`. A pandas Series, or a pandas frame
    with no id column, takes its ids from its index, if that has distinct integers or strings.

    In a dict or a list, the texts may also be spaCy documents. Their tags give `tokens`.

    >>> corpus = taa.Corpus({"d1": "Today is a sunny day", "d2": "Rain"})
    >>> list(corpus.ids), corpus.text("d2")
    (['d1', 'd2'], 'Rain')
    """

    ids: KeySet
    _documents: "list[str] | list[list[str | None]] | pl.Series"  # None is a gap in a layer
    _tags: "pl.DataFrame | None" = None  # a row for each document, if they are tagged
    _layout: "Layout | None" = None

    def __init__(
        self,
        documents: Iterable[Document] | Mapping[Any, Document] | Frame,
        *,
        id: str | Literal[False] | None = None,
        text: str | Sequence[str] | None = None,
        date: str | None = None,
        day_first: bool | None = None,
        types: Mapping[str, str] | None = None,
        decimal: DecimalMark | None = None,
        missing: str | Sequence[str] | None = None,
    ) -> None:
        if isinstance(documents, Array):
            raise InvalidArgument("This needs the texts, and was given an array. Pass the corpus.")
        if is_spacy(documents):
            raise InvalidArgument("A corpus is made of several spaCy documents. Write [doc].")
        if hasattr(documents, "__dask_graph__"):
            documents = cast(Any, documents).compute()
        labels = None if id is False else _index_labels(documents)
        if is_frame(documents):
            from taa._files.frames import as_frame
            from taa._files.options import ReadOptions
            from taa._files.table import TableReader

            options = ReadOptions(
                id=id,
                text=text,
                date=date,
                day_first=day_first,
                types=types,
                decimal=decimal,
                missing=missing,
            )
            self._hold(TableReader([as_frame(documents)], options).read(), labels)
            return
        if id or text or date:
            raise InvalidArgument("id=, text= and date= name columns, so they need a data frame.")
        if types or decimal or missing:
            raise InvalidArgument("types=, decimal= and missing= need a data frame's columns.")
        if isinstance(documents, str | bytes | os.PathLike | Set) or not isinstance(
            documents, Iterable
        ):
            raise InvalidArgument(
                f"A corpus is made of a dict, a list or a data frame, not {brief(documents)}.\n"
                "For one text, write [text]. For a file, use taa.read_corpus(path)."
            )
        texts: list[Any]
        if isinstance(documents, Mapping):
            self.ids, texts = key_set(list(documents)), list(documents.values())
        else:
            texts = documents.to_list() if hasattr(documents, "to_list") else list(documents)
            self.ids = key_set(labels or range(len(texts)))
        if countOf(map(type, texts), str) == len(texts):
            self._documents = texts
        elif any(map(is_spacy, texts)):
            given = [None if _is_missing(document) else document for document in texts]
            self._documents, self._tags = texts_and_tags(given, self.ids)
        else:
            self._documents = _tidied(texts, self.ids)

    @classmethod
    def _from(
        cls, ids: KeySet, documents: Any, layout: "Layout | None", tags: "pl.DataFrame | None"
    ) -> "Corpus":
        """A corpus of parts that need no checking."""
        corpus = cls.__new__(cls)
        corpus.ids, corpus._documents, corpus._layout, corpus._tags = ids, documents, layout, tags
        return corpus

    @classmethod
    def _of(cls, documents: "Documents") -> "Corpus":
        """The corpus of a table, or of one batch of it."""
        corpus = cls.__new__(cls)
        corpus._hold(documents)
        return corpus

    def _hold(self, documents: "Documents", labels: list[Key] | None = None) -> None:
        """Take the ids, metadata, tags and texts from a table. `labels` is a pandas index."""
        from taa._files.tags import tags_in, without_tags

        frame, layout = without_tags(documents.frame), documents.layout
        self._tags = tags_in(documents.frame)
        ids = (
            Listed(Unlisted(frame.height, frame[layout.id].to_list))  # The reader has checked them.
            if layout.id
            else key_set(labels or documents.numbered())
        )
        metadata = frame.drop(layout.text)
        self.ids = with_relation(ids, Relation(ids, metadata)) if metadata.width else ids
        texts = frame[layout.text]
        self._documents = (
            texts.to_list() if texts.dtype.is_nested() and not layout.text_parts else texts
        )
        self._layout = layout

    def _pick(self, positions: NDArray[Any]) -> "Corpus":
        """The documents at these distinct positions."""
        held: Any = self._documents
        documents = (
            [held[at] for at in positions.tolist()] if isinstance(held, list) else held[positions]
        )
        tags = None if self._tags is None else self._tags[positions]
        return Corpus._from(pick(self.ids, positions), documents, self._layout, tags)

    @property
    def metadata(self) -> "pl.DataFrame":
        """A Polars frame with a row for each document, in order, and every column but the text."""
        import polars as pl

        frame = self.ids.metadata
        return pl.DataFrame(height=len(self)) if frame is None else frame

    def text(self, id: Key) -> str:
        """The text of one document. If it came as tokens, they are joined by spaces.

        If it came from several columns, a blank line stands between them.
        """
        position = self.ids._position(plain_key(id))
        if position < 0:
            raise UnknownKey(f"No document has the id {brief(id)}. The ids are {self.ids}.")
        return self._text_at(position)

    def _text_at(self, position: int) -> str:
        found = self._documents[position]
        if isinstance(found, dict):
            return sections.shown(found.values())
        if isinstance(found, str):
            return found
        return " ".join(token for token in found if token is not None)

    def where(self, condition: "str | pl.Expr | Iterable[Key]") -> "Corpus":
        """The documents that meet an SQL condition or a Polars expression, in their order.

        The condition may name any column, the text's too. As in SQL, a document is left out
        where a missing value makes the condition unknown.

        A key set or a list in place of the condition keeps the documents with those ids. Keys
        that are no document's id are ignored.
        """
        if is_keys(condition):
            keys = as_ids(condition)
            chosen = self._among(keys)
            note_unmatched_ids(keys.size, len(chosen))
            return chosen
        verdicts = self._verdicts(cast("str | pl.Expr", condition))
        chosen = self._pick(verdicts.arg_true().to_numpy())
        note_selection(str(condition), len(self), len(chosen), verdicts.null_count())
        return chosen

    def matching(self, query: str, *, tokenizer: Splitter | None = None) -> "Corpus":
        """The documents that match a query in the syntax of PostgreSQL's `tsquery`, in their order.

        From the tightest to the loosest, the operators are `!` (not), `<->` and `<N>` (followed
        by, at once or N positions on), `&` (and), and `|` (or). `word:*` is a prefix. Each word
        goes through the `tokenizer`, and is a phrase if that splits it. The first query builds an
        index, which later ones use.

        >>> corpus = taa.Corpus(["Oil prices fell", "OPEC sets the oil price", "The price of oil"])
        >>> list(corpus.matching("oil <-> price:* & !opec").ids)
        [0]
        """
        return self._pick(matching_documents(self, self._documents, query, tokenizer))

    def _among(self, keys: KeySet) -> "Corpus":
        shared = self.ids & keys
        return self._pick(locate(self.ids, shared, shared._every("Selecting documents")))

    def sentences(self) -> "Corpus":
        """A corpus of the sentences, with the ids (document, 1), (document, 2) and so on.

        Each has its document's metadata, and the columns `document` and `sentence` with the two
        parts of its id. Tagged text keeps its tagger's sentences.

        >>> sentences = taa.Corpus({"d": "Mr. Lee left. Why?"}).sentences()
        >>> list(sentences.ids), sentences.text(("d", 1))
        ([('d', 1), ('d', 2)], 'Mr. Lee left.')
        """
        return Corpus._from(*sentences_of(self.ids, self._documents, self._layout, self._tags))

    def tokens(self, layer: Layer, where: "str | pl.Expr | None" = None) -> "Corpus":
        """One layer of tagged text, as a corpus of tokens with the same ids and metadata.

        The layers `form`, `lemma`, `upos` and `entity` are as the tagger gave them. `name` has
        each entity's whole name at its first token. `where` is a condition on the layers, such as
        `"upos = 'NOUN'"`. A token that fails it, or has no value in the layer, leaves a gap, so
        all layers share their positions.
        """
        result, counts = self._layer(layer, where)
        note_empty_layer(counts, layer, where)
        return result

    def _layer(self, layer: Layer, where: "str | pl.Expr | None") -> "tuple[Corpus, NDArray[Any]]":
        """The result of `tokens`, with the counts for its warning in place of the warning."""
        tags = required_tags(self._tags, self.ids)
        if isinstance(self._documents, list):
            raise InvalidArgument(
                "This corpus is one layer already. Call .tokens() on the tagged corpus that it "
                "came from, and join the conditions with AND."
            )
        documents, counts = layer_of(tags, layer, where)
        return Corpus._from(self.ids, documents, self._layout, tags), counts

    def lazy(self) -> "Plan[Corpus]":
        """A `Plan` that starts from this corpus."""
        return Deferred._starting_from(self)

    def _verdicts(self, condition: "str | pl.Expr") -> "pl.Series":
        """For each document, whether it meets the condition: true, false or null."""
        from taa._files.conditions import evaluate_condition

        return evaluate_condition(condition, self._table(), self._layout)

    def _date_column(self) -> str | None:
        """The column of dates that was named, or else the only one that could be meant."""
        return self._layout.date_column(self.metadata) if self._layout else None

    def _dates(self, column: str, metadata: "pl.DataFrame") -> "pl.Series":
        """A column of this corpus's metadata, or of another batch's, as dates."""
        from taa._files.columns import find_column

        require_polars("Reading dates")
        cells = metadata[find_column(column, metadata.columns, "The metadata")]
        assert self._layout is not None  # only a table has metadata
        return self._layout.dates(cells)

    def _table(self) -> "pl.DataFrame":
        """The metadata with the text beside it."""
        from taa._files.documents import with_text
        from taa._files.frames import series

        name = self._layout.text if self._layout else "text"
        held = self._documents
        return with_text(self.metadata, series(name, held) if isinstance(held, list) else held)

    def __len__(self) -> int:
        return self.ids.size

    def __repr__(self) -> str:
        parts = [plural(len(self), "document" if self._tags is None else "tagged document")]
        if self._layout:
            from taa._files.tags import is_tag_column

            parts.append(", ".join(name for name in self._layout.schema if not is_tag_column(name)))
        return f"Corpus({'; '.join(parts)})"


# What a function takes as its `corpus`: a `Corpus`, or whatever one can be made of.
CorpusLike: TypeAlias = Corpus | Iterable[Document] | Mapping[Any, Document] | Frame


def is_frame(given: object) -> TypeGuard[Frame]:
    # A pandas Series has an attribute for each label, and "columns" may be one.
    return hasattr(given, "collect_schema") or (
        hasattr(given, "columns") and getattr(given, "ndim", 2) == 2
    )


def is_keys(given: object) -> bool:
    """Whether the argument of `where` is meant as ids and not as a condition."""
    return isinstance(given, Iterable | Corpus | Array) and not isinstance(given, str | bytes)


def as_ids(given: Any, taker: str = "where") -> KeySet:
    """The distinct ids in an argument. `taker` names the function that got it, for messages.

    They may be a column of a result such as that of `search`, in which a tuple is a struct.
    """
    if isinstance(given, Corpus | Array) or (is_frame(given) and not isinstance(given, Deferred)):
        refuse_as_ids(taker)
    if isinstance(given, KeySet | range | Set) or not is_keys(given):
        return distinct_keys(given)
    ids = given.to_list() if hasattr(given, "to_list") else list(given)
    kinds = set(map(type, ids))
    if kinds & {bool, np.bool_}:
        raise InvalidKey(f"{taker} needs the ids of documents, not True or False for each of them.")
    return distinct_keys(map(key_of_cell, ids) if kinds & {dict, list} else ids)


def refuse_as_ids(taker: str) -> NoReturn:
    raise InvalidArgument(
        f"{taker} needs the ids of documents, not a whole corpus, array or table. "
        "Pass a corpus's .ids, an array's .rows, or a frame's column of ids."
    )


def note_unmatched_ids(keys: int, chosen: int) -> None:
    if keys and not chosen:
        note("None of the keys that where was given is the id of a document, so none is kept.")


def _index_labels(documents: Any) -> list[Key] | None:
    """A pandas index as ids, if usable. After a sort or a filter, row numbers would mislead."""
    if not hasattr(documents, "iloc") or not documents.index.is_unique:
        return None
    labels: list[Key] = documents.index.tolist()
    usable = set(map(type, labels)) <= {int, str} and labels != list(range(len(labels)))
    return labels if usable else None


def _tidied(given: list[Any], ids: KeySet) -> list[Any]:
    """Check that the documents are all texts or all token lists, and make missing ones empty."""
    first = next((document for document in given if not _is_missing(document)), "")
    tokenised = not isinstance(first, str)
    tidy: list[Any] = []
    for id, document in zip(ids, given, strict=True):
        if _is_missing(document):
            tidy.append([] if tokenised else "")
        elif not tokenised and isinstance(document, str):
            tidy.append(str(document))
        elif tokenised and (tokens := _tokens(document)) is not None:
            tidy.append(tokens)
        else:
            raise InvalidArgument(
                "Documents must be all texts or all lists of strings, but document "
                f"{brief(id)} is the {type(document).__name__} {brief(document)}."
            )
    empty = [id for id, document in zip(ids, tidy, strict=True) if not document]
    note_empty(len(empty), len(tidy), f"document {some_of(empty, 1, shown=1)}")
    if tokenised:
        _note_texts_as_tokens(tidy)
    return tidy


def _note_texts_as_tokens(documents: list[list[str]]) -> None:
    """A dict of columns, and a list of (id, text) pairs, both look like documents of tokens."""
    sample = (token for tokens in documents[:20] for token in tokens[:20])
    if text := next((token for token in sample if len(token.split()) > 4), None):
        note(
            f"A document that is a list is taken as tokens, so {brief(text)} is one token. "
            "For whole texts, pass a dict from id to text, or a data frame."
        )


def _is_missing(document: object) -> bool:
    if isinstance(document, float):
        return document != document
    return document is None or type(document).__name__ == "NAType"


def _tokens(document: object) -> list[str] | None:
    if isinstance(document, str | bytes | Mapping | Set) or not isinstance(document, Iterable):
        return None
    tokens = list(document)
    return tokens if all(issubclass(kind, str) for kind in set(map(type, tokens))) else None


def as_corpus(documents: CorpusLike) -> Corpus:
    return documents if isinstance(documents, Corpus) else Corpus(documents)
