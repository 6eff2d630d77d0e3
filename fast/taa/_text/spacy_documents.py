"""spaCy's documents as tagged text. They are known by their attributes, so spaCy is not needed."""

from bisect import bisect_left
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any

from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._keys import KeySet
from taa._text.boundaries import sentences_in

if TYPE_CHECKING:
    import polars as pl

    from taa._files.tags import TaggedSentence


def is_spacy(document: object) -> bool:
    """Whether it is a Doc or a Span. A pandas frame with columns `ents` and `text` is not one."""
    return hasattr(document, "ents") and hasattr(document, "text") and not hasattr(document, "iloc")


def texts_and_tags(documents: list[Any], ids: KeySet) -> "tuple[pl.Series, pl.DataFrame]":
    """The texts of spaCy's documents, and their tags. None stands for an empty document."""
    from taa._files.frames import series
    from taa._files.tags import tag_columns

    require_polars("Tagged text")
    for id, document in zip(ids, documents, strict=True):
        if document is not None and not is_spacy(document):
            raise InvalidArgument(
                f"If one document is from spaCy, all must be, but document {brief(id)} is the "
                f"{type(document).__name__} {brief(document)}."
            )
    texts = ["" if document is None else document.text for document in documents]
    sentences = [_sentences([] if each is None else list(each)) for each in documents]
    return series("text", texts), tag_columns(sentences)


def _sentences(tokens: list[Any]) -> "list[TaggedSentence]":
    from taa._files.tags import TaggedSentence, TaggedWord

    words: list[TaggedWord] = [
        (
            token.text,
            token.lemma_ or None,
            token.pos_ or None,
            token.ent_type_ or None,
            token.ent_iob_ == "B",
            token.text + token.whitespace_,
        )
        for token in tokens
    ]
    written = [word[-1] for word in words]
    marks = [token.is_sent_start for token in tokens]
    # A pipeline without a parser or a sentencizer leaves every mark but the first unset.
    is_marked = any(mark is not None for mark in marks[1:])
    starts = [at for at, mark in enumerate(marks) if mark] if is_marked else _starts(written)
    return [
        TaggedSentence("".join(written[start:stop]).strip(), words[start:stop], {})
        for start, stop in pairwise(sorted({0, *starts, len(words)}))
    ]


def _starts(written: list[str]) -> list[int]:
    """The index of the token that starts each sentence after the first, by our own splitter."""
    text, offsets = "".join(written), [0, *accumulate(map(len, written))]
    starts, end = [], 0
    for sentence in sentences_in(text):
        start = text.index(sentence, end)
        starts.append(bisect_left(offsets, start))
        end = start + len(sentence)
    return starts[1:]
