"""Term-index matrices (Definition 2.11), for one text and for a corpus."""

from taa._arrays import NATURAL, Array, Semiring
from taa._keys import Key, key_set, vocabulary
from taa._operators.positions import term_index_of
from taa._primitives.batches import Kind, Whole
from taa._primitives.declaration import dropped, primitive
from taa._text.corpus import CorpusLike, as_corpus
from taa._text.tokenizer import Splitter, as_tokenizer, require_text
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
    documents = key_set([document])
    tokens = tokens_of([text], as_tokenizer(tokenizer))
    return term_index_of(documents, vocabulary(tokens.terms), tokens.ids, tokens.offsets, semiring)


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
    tokens = tokens_of(corpus._documents, tokenizer_for(corpus._documents, tokenizer))
    return term_index_of(corpus.ids, vocabulary(tokens.terms), tokens.ids, tokens.offsets, NATURAL)
