"""Term-index matrices (Definition 2.11), for one text and for a corpus."""

from typing import Any

from taa._arrays import NATURAL, Array, Semiring
from taa._keys import Key, KeySet, key_set, vocabulary
from taa._operators.positions import term_index_of
from taa._primitives.batches import Kind, Whole
from taa._primitives.declaration import dropped, primitive
from taa._text.corpus import CorpusLike, as_corpus
from taa._text.remembering import remembering
from taa._text.tokenizer import Splitter, require_text
from taa._text.tokens import tokenizer_for, tokens_of


def tokenize(
    document: Key, text: str, *, tokenizer: Splitter | None = None, semiring: Semiring = NATURAL
) -> Array:
    """The term-index matrix of one text (Definition 2.11).

    Its rows are the pairs (document, term) and its columns the positions 1..m. A cell holds the
    semiring's one where that term stands at that position.

    >>> n = taa.tokenize("d", "To be or not to be")
    >>> n.shape, n[("d", "be"), 6]
    ((4, 6), 1)
    """
    require_text(text)
    return _indexed(key_set([document]), [text], tokenizer, semiring)


@primitive(
    Kind.CORPUS,
    Kind.ARRAY,
    semiring=NATURAL,
    metadata=dropped,
    on_batches=lambda call, batches: Whole("no rewrite has made a count of n-grams of it"),
)
def term_index(corpus: CorpusLike, *, tokenizer: Splitter | None = None) -> Array:
    """The term-index matrices of all documents, merged into one.

    Its rows are the pairs (document, term) that occur, and its columns run from 1 to the length
    of the longest document. It is stored by position, so `left_shift` and `union` need no loop
    over documents.
    """
    corpus = as_corpus(corpus)
    return _indexed(corpus.ids, corpus._documents, tokenizer, NATURAL)


def _indexed(ids: KeySet, documents: Any, tokenizer: Splitter | None, semiring: Semiring) -> Array:
    tokenizer = tokenizer_for(documents, tokenizer)
    tokens = tokens_of(documents, tokenizer)
    n = term_index_of(ids, vocabulary(tokens.terms), tokens.ids, tokens.offsets, semiring)
    return Array(remembering(n.rows, documents, tokenizer, None), n.columns, n._body)
