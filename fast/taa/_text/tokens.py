"""Splits a corpus into tokens, on the fastest path that its documents and its tokenizer allow."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from taa._base.short_runs import spares_numba
from taa._text import batches, cleaning, sections
from taa._text.numbered import Tokens, numbered
from taa._text.patterns.program import NeedsRe
from taa._text.refining import refined
from taa._text.scanning import tokenize_compiled, tokenize_without_numba
from taa._text.tokenizer import Splitter, Tokenizer, as_tokenizer, refiner, split, without_refining

__all__ = ["Tokens", "is_split", "tokenizer_for", "tokens_of"]


def is_split(documents: Any) -> bool:
    """Whether the documents are lists of tokens. An empty list counts, since it may have been."""
    return isinstance(documents, list) and not (documents and isinstance(documents[0], str))


def tokenizer_for(documents: Any, tokenizer: Splitter | None) -> Splitter:
    return as_tokenizer(tokenizer, already_split=is_split(documents))


def tokens_of(
    documents: Any, tokenizer: Splitter, *, only: Collection[str] | None = None
) -> Tokens:
    """The tokens of a corpus's documents: a list or a Series of texts, or lists of tokens.

    A caller that needs only some terms may name them in `only`. Other terms may then share one id,
    which saves sorting them.
    """
    if ours := refiner(tokenizer):
        return refined(tokens_of(documents, without_refining(ours)), ours)
    if is_split(documents):
        return numbered(documents)
    if sections.has_sections(documents):
        apart = tokens_of(sections.in_a_row(documents), tokenizer, only=only)
        ids, offsets, gaps = sections.with_gaps(
            apart.ids, apart.offsets, len(documents.dtype.fields)
        )
        return replace(apart, ids=ids, offsets=offsets, section_gaps=gaps)
    if type(tokenizer) is not Tokenizer:
        return numbered(split(tokenizer, text) for text in documents)
    sample = "" if tokenizer.clean else cleaning.text_sample(documents)
    cleaning.note_markup(sample)
    if tokenizer.pattern is not None:
        cleaning.note_variants(cleaning.variants_in(sample))
    texts = list(map(cleaning.cleaned, documents)) if tokenizer.clean else documents
    if tokenizer.pattern is None and _is_little(texts):
        return tokenize_without_numba(texts, keep_case=tokenizer.keep_case)
    try:
        scanned = tokenize_compiled(
            texts, pattern=tokenizer.pattern, keep_case=tokenizer.keep_case, only=only
        )
    except NeedsRe:
        return numbered(map(tokenizer, documents))
    return Tokens(*scanned, is_lower_case=not tokenizer.keep_case)


def _is_little(texts: batches.Texts) -> bool:
    """Whether the texts are too small to repay loading Numba. Their count is the cheaper test."""
    return spares_numba(len(texts)) and spares_numba(batches.plan(texts)[1])
