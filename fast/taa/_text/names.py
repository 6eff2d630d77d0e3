"""Counts of names: steps 3 to 5 of the paper's Figure 3, with no n-gram built."""

from collections.abc import Iterable

from taa._arrays import NATURAL, Array, from_csr
from taa._keys import Key
from taa._primitives.batches import Kind
from taa._primitives.declaration import COLUMNS, ROWS, Columns, each_batch, primitive
from taa._text.corpus import CorpusLike
from taa._text.counting import count
from taa._text.matches import Matches, find_names
from taa._text.name_lists import Names
from taa._text.tokenizer import Splitter

COUNTS_NAMES = {
    "semiring": NATURAL,
    "is_sparse": True,
    "metadata": lambda call: (
        (ROWS & call.operand.metadata) | (COLUMNS & call.known("names").metadata)
    ),
    "per_document": Columns.LISTED,
    "on_batches": each_batch,
}


@primitive(Kind.CORPUS, Kind.ARRAY, **COUNTS_NAMES)
def count_names(
    corpus: CorpusLike,
    names: Names,
    *,
    overlapping: bool = False,
    match_case: bool | Iterable[Key] = False,
    wildcards: bool = False,
    tokenizer: Splitter | None = None,
) -> Array:
    """How often each document mentions each entity: documents × entities, in NATURAL.

    `names` is a list of names, or a mapping from each entity to its aliases. A name has any
    length, and goes through the same tokenizer as the text. Matches are taken left to right,
    longest first, without overlap; `overlapping=True` counts every occurrence instead. An alias
    of two entities counts for both.

    Case is ignored, unless `match_case` is True or is a collection that has the alias or its
    entity. If the documents are already split into tokens, `tokenizer` splits only the names, by
    default at white space. An alias may also be given as a tuple of its tokens.

    With `wildcards`, * stands for any run of characters within one token, and ? for one. Tokens
    that several aliases of an entity match count once for it.

    >>> names = {"NYC": ["New York", "New York City"], "WHO": ["WHO"]}
    >>> m = taa.count_names(["Those who live in New York City"], names, match_case=["WHO"])
    >>> m[0, "NYC"], m[0, "WHO"]
    (1, 0)
    >>> taa.count_names(["The economy, economics"], ["econom*"], wildcards=True)[0, "econom*"]
    2
    """
    matches = find_names(
        corpus,
        names,
        overlapping=overlapping,
        match_case=match_case,
        wildcards=wildcards,
        tokenizer=tokenizer,
        hint=True,
    )
    return count_matches(matches)


@primitive(Kind.OTHER, Kind.ARRAY, semiring=NATURAL, on_batches=each_batch)
def count_matches(matches: Matches) -> Array:
    rows, columns = matches.corpus.ids, matches.entities
    owners = matches.found.of_phrase(matches.names.owners)
    cells = count(owners, matches.found.offsets, columns.size)
    return from_csr(rows, columns, *cells, NATURAL)
