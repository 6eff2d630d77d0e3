"""Tokenizes a corpus with compiled kernels, applying the token rule only to distinct chunks.

Each thread cuts its batches into chunks, and numbers the distinct ones in its own `ChunkTable`. The
tokens of those chunks are then sorted into one vocabulary, and each chunk in the text is replaced
by its terms.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import chain, filterfalse
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa._base.notes import note
from taa._base.sharing import for_each, share
from taa._kernels import text as kernels
from taa._keys import Utf8
from taa._keys.positions import starts_of
from taa._text import batches, rule, strings
from taa._text.chunks import ChunkTable, Scanned, Spelling
from taa._text.cleaning import note_variants, variants_in
from taa._text.numbered import Tokens, numbered
from taa._text.patterns.table import MatchTable


class _ThreadResult(NamedTuple):
    """What one thread read: the batches of each job, and the tokens of its distinct chunks."""

    scanned: dict[int, list[Scanned]]
    spellings: list[Spelling]


class _ChunkTerms(NamedTuple):
    """Maps one thread's chunk ids to term ids, in the form that the kernel `spell_out` takes."""

    sizes: NDArray[np.int32]
    meanings: NDArray[np.int32]
    several: NDArray[np.int32]


def tokenize_compiled(
    texts: batches.Texts,
    *,
    pattern: str | re.Pattern[str] | None,
    keep_case: bool,
    only: Collection[str] | None,
) -> tuple[Utf8, NDArray[np.int32], NDArray[np.int64]]:
    """The terms in order, the term of every token, and where each text's tokens start.

    With a pattern, this raises `NeedsRe` if the compiled engine cannot find its matches.
    """

    def read(taken: Iterator[tuple[int, batches.TextBatch]]) -> _ThreadResult:
        table = ChunkTable(size) if pattern is None else MatchTable(pattern, size)
        scanned = {number: table.scan(job) for number, job in taken}
        return _ThreadResult(scanned, table.spell(keep_case=keep_case))

    jobs, size = batches.plan(texts, whole=pattern is not None)
    work = size // 4
    shares = share(read, enumerate(jobs), work)
    spellings = list(chain.from_iterable(one.spellings for one in shares))
    if any(spelling.unspaced for spelling in spellings):
        _note_unspaced()
    note_variants(chain.from_iterable(spelling.variants for spelling in spellings))
    tokens = strings.concatenate([spelling.tokens for spelling in spellings])
    terms, ranks = strings.rank(tokens) if only is None else strings.rank_only(tokens, only)
    counts = [sum(len(spelling.tokens.starts) for spelling in one.spellings) for one in shares]
    own_ranks = np.split(ranks, np.cumsum(counts)[:-1])
    term_maps = for_each(
        lambda at: _chunk_terms(shares[at], own_ranks[at]), range(len(shares)), work
    )
    parts = {
        number: [(batch, term_map) for batch in scanned]
        for one, term_map in zip(shares, term_maps, strict=True)
        for number, scanned in one.scanned.items()
    }
    return terms, *_spell_out([part for number in sorted(parts) for part in parts[number]], work)


def _chunk_terms(one: _ThreadResult, ranks: NDArray[np.int32]) -> _ChunkTerms:
    """Build the map. `ranks` has the term of each token of the thread's chunks, in order."""
    chunks = np.concatenate([spelling.chunks for spelling in one.spellings])
    counts = np.concatenate([spelling.sizes for spelling in one.spellings])
    sizes, meanings = np.empty(len(chunks), np.int32), np.empty(len(chunks), np.int32)
    sizes[chunks] = counts
    single = counts == 1
    alone = np.repeat(single, counts)
    meanings[chunks[single]] = ranks[alone]
    listed = starts_of(counts[~single])
    meanings[chunks[~single]] = ~(listed[:-1] + np.arange(len(listed) - 1))
    return _ChunkTerms(sizes, meanings, np.insert(ranks[~alone], listed[1:], -1))


def _spell_out(
    parts: list[tuple[Scanned, _ChunkTerms]], work: int
) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """Replace every chunk by its terms. Return those, and where each text's terms start."""

    def count(part: tuple[Scanned, _ChunkTerms]) -> int:
        scanned, term_map = part
        if len(term_map.several) == 0:
            return len(scanned.chunks)
        return kernels.chunks.count_tokens(scanned.chunks, term_map.sizes)

    def write(number: int) -> None:
        (chunks, ends), (_, meanings, several) = parts[number]
        kernels.chunks.spell_out(chunks, ends, meanings, several, ids[starts[number] :])
        np.add(ends, starts[number], out=offsets[firsts[number] + 1 : firsts[number + 1] + 1])

    starts = starts_of(np.array(for_each(count, parts, work), np.int64))
    firsts = starts_of(np.array([len(scanned.ends) for scanned, _ in parts], np.int64))
    ids, offsets = np.empty(starts[-1], np.int32), np.zeros(firsts[-1] + 1, np.int64)
    for_each(write, range(len(parts)), work)
    return ids, offsets


def tokenize_without_numba(texts: Iterable[str], *, keep_case: bool) -> Tokens:
    """The same tokens and notes as `tokenize_compiled` gives without a pattern."""
    tokens = numbered(rule.split(text, keep_case=keep_case) for text in texts)
    assert isinstance(tokens.terms, list)
    beyond_ascii = " ".join(filterfalse(str.isascii, tokens.terms))
    if rule.is_unspaced(beyond_ascii):
        _note_unspaced()
    note_variants(variants_in(beyond_ascii))
    return replace(tokens, is_lower_case=not keep_case)


def _note_unspaced() -> None:
    note(
        "Some text is in a script that is written without spaces, such as Chinese, Japanese "
        "or Thai, so whole clauses became single tokens. Pass a segmenter as tokenizer= "
        "(jieba.lcut, for one), or give documents that are already split into tokens."
    )
