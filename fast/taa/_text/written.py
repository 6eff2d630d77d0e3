"""Places a document's tokens in the text as written, so that a reader is shown whole passages."""

import re
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taa._text import sections
from taa._text.corpus import Corpus
from taa._text.spans import Spans, joined_spans, refined_spans, token_spans
from taa._text.tokenizer import Splitter


def is_layer(corpus: Corpus) -> bool:
    return corpus._tags is not None and isinstance(corpus._documents, list)


def written_text(corpus: Corpus, position: int) -> str:
    """A document's text. For a layer, it is the text that was tagged."""
    return placed_tokens(corpus, position)[0] if is_layer(corpus) else corpus._text_at(position)


def text_with_spans(corpus: Corpus, position: int, tokenizer: Splitter) -> tuple[str, Spans]:
    """A document's `written_text`, and the start and stop in it of the token at each position."""
    document: Any = corpus._documents[position]
    if is_layer(corpus):
        text, spans = placed_tokens(corpus, position)
        return text, refined_spans(spans, document, tokenizer)
    if isinstance(document, str):
        spans = token_spans(document, tokenizer)
    elif isinstance(document, dict):
        spans = sections.section_spans(document.values(), partial(token_spans, tokenizer=tokenizer))
    else:
        spans = joined_spans(document, tokenizer)
    return corpus._text_at(position), spans


def placed_tokens(layer: Corpus, position: int) -> tuple[str, NDArray[np.intp]]:
    """The sentences of one document of a layer, and the start and stop of each token in them."""
    from taa._files.tags import SENTENCE_LENGTHS, SENTENCE_TEXTS, TOKENS

    assert layer._tags is not None
    tags = {column.name: column[position] for column in layer._tags}
    forms = iter(tags[TOKENS].struct.field("form"))
    sentences, spans, offset = [], [], 0
    for sentence, length in zip(tags[SENTENCE_TEXTS], tags[SENTENCE_LENGTHS], strict=True):
        words = [form.strip() for form in islice(forms, length)]
        # The words of a multiword token, such as "de le" for "du", are not written in the text.
        if "".join(sentence.split()) != "".join("".join(words).split()):
            sentence = " ".join(words)
        spans += [(offset + start, offset + stop) for start, stop in _spans(sentence, words)]
        sentences.append(sentence)
        offset += len(sentence) + 1
    text = " ".join(sentences)
    # An entity's name stands at its first token, and reaches over the others.
    for at, term in enumerate(layer._documents[position]):
        start, stop = spans[at]
        if term and start + len(term) > stop:
            name = re.compile(r"\s+".join(map(re.escape, term.split())))
            spans[at] = found.span() if (found := name.match(text, start)) else spans[at]
    return text, np.array(spans, np.intp).reshape(-1, 2)


def _spans(sentence: str, words: list[str]) -> list[tuple[int, int]]:
    """The words spell the sentence, apart from white space. So counting characters places them."""
    places = [at for at, character in enumerate(sentence) if not character.isspace()]
    spans, done, stop = [], 0, 0
    for word in words:
        start = stop
        if width := len("".join(word.split())):
            start, stop = places[done], places[done + width - 1] + 1
        spans.append((start, stop))
        done += width
    return spans
