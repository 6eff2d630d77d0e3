"""Scores documents by a lexicon: counts of matches, negative if negated, times the weights."""

from collections.abc import Iterable
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from taa import _operators as ops
from taa._analyses.shared_steps import require_counts
from taa._arrays import REAL, Array, from_csr
from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.notes import note
from taa._keys import Key, KeySet, key_set
from taa._operators.checks import require_integer
from taa._primitives.batches import Each, Kind
from taa._primitives.declaration import ROWS, Columns, primitive
from taa._text import wildcard_search
from taa._text.corpus import CorpusLike, as_corpus
from taa._text.counting import count
from taa._text.entries import entry_phrases
from taa._text.phrases import Found, Phrase, Written, as_written, lengths_of, require_no_frame
from taa._text.tokenizer import Splitter, refiner, require_flag, with_numbers, without_refining
from taa._text.tokens import Tokens, is_split, tokenizer_for, tokens_of

# The default rule splits each of these into another English word and "t". Matched as phrases
# with no weight, they keep "won't" from scoring as "won".
_CONTRACTIONS = "can't", "don't", "haven't", "won't"

_KEEPING_SIGNS = r"To keep signs, pass a tokenizer such as taa.Tokenizer(pattern=r'\S+')."


@primitive(
    Kind.CORPUS,
    Kind.ARRAY,
    semiring=REAL,
    is_sparse=True,
    metadata=lambda call: None if call.known("lexicon").metadata else ROWS & call.operand.metadata,
    per_document=Columns.LISTED,
    on_batches=lambda call, batches: Each(run=partial(_scores, prepared={})),
)
def score(
    corpus: CorpusLike,
    lexicon: Array,
    *,
    negators: Iterable[Written] = (),
    window: int = 3,
    wildcards: bool | None = None,
    tokenizer: Splitter | None = None,
) -> Array:
    """The sum of the weights of each document's matches: documents × categories, in REAL.

    `lexicon` is an array of entries × categories, such as `read_lexicon` gives. Its entries are
    matched as in `count_names`: in any case, left to right, longest first. A match with one of the
    `negators` among the `window` tokens before it counts with the opposite sign, once.

    A star at the end of a word is a wildcard. With `wildcards=True` every * and ? in a word is,
    and with False none is. Where several entries match the same tokens, only the most specific
    counts. Entries that have the same tokens count once, with the mean of their weights. An entry
    that the tokenizer cannot keep, such as an emoticon, is left out with a warning.

    >>> lexicon = taa.array({("good", "tone"): 2, ("fail*", "tone"): -3}, semiring=taa.REAL)
    >>> texts = ["Good, good.", "Not good: it failed"]
    >>> taa.score(texts, lexicon, negators=["not"], window=1).to_numpy().tolist()
    [[4.0], [-5.0]]
    """
    return _scores(corpus, lexicon, negators, window, wildcards, tokenizer, prepared={})


def _scores(
    corpus: CorpusLike,
    lexicon: Array,
    negators: Iterable[Written],
    window: int,
    wildcards: bool | None,
    tokenizer: Splitter | None,
    *,
    prepared: "dict[bool, tuple[_Weighted, list[Phrase]]]",
) -> Array:
    """`score`, with a cache of the tokenised lexicon and negators in `prepared`.

    The batches of one run share it, since preparing a large lexicon takes longer than scoring a
    batch. Its key is whether the documents are lists of tokens, as that changes the tokenizer.
    """
    require_integer("window", window, 0)
    if wildcards is not None:
        require_flag("wildcards", wildcards)
    corpus = as_corpus(corpus)
    tokenizer = tokenizer_for(corpus._documents, tokenizer)
    if (key := is_split(corpus._documents)) not in prepared:
        weighted = _weighted_phrases(lexicon, tokenizer, wildcards)
        prepared[key] = weighted, _negator_phrases(negators, tokenizer, wildcards)
    (phrases, weights), negating = prepared[key]
    tokens = tokens_of(corpus._documents, with_numbers(tokenizer))
    found = _find_once(tokens, phrases, overlapping=False)
    is_negated = _are_negated(found, tokens, negating, window)
    return _signed_counts(corpus.ids, weights.rows, found, is_negated) @ weights


def _find_once(tokens: Tokens, phrases: list[Phrase], *, overlapping: bool) -> Found:
    """Find the phrases. Where several match the same tokens, only the first of them is listed."""
    return wildcard_search.find(
        tokens, phrases, np.zeros(len(phrases), np.int32), overlapping=overlapping
    )


def _signed_counts(
    documents: KeySet, phrases: KeySet, found: Found, is_negated: NDArray[np.bool_]
) -> Array:
    """Documents × phrases: the matches that are not negated, less those that are."""
    numbers = found.of_phrase(np.arange(phrases.size, dtype=np.int32))

    def counted(columns: NDArray[np.int32], sign: float) -> Array:
        starts, indices, counts = count(columns, found.offsets, phrases.size)
        return from_csr(documents, phrases, starts, indices, sign * counts, REAL)

    if not is_negated.any():
        return counted(numbers, 1)
    skipped = np.int32(-1)
    kept, negated = np.where(is_negated, skipped, numbers), np.where(is_negated, numbers, skipped)
    return counted(kept, 1) + counted(negated, -1)


def _are_negated(
    found: Found, tokens: Tokens, negators: list[Phrase], window: int
) -> NDArray[np.bool_]:
    """For each match, whether a negator ends within the window before it, in the same section."""
    if not negators:
        return np.zeros(found.offsets[-1], np.bool_)
    words = tokens if tokens.unrefined is None else tokens.unrefined.words
    negations = _find_once(words, negators, overlapping=True)
    stops = np.sort(negations.places() + negations.of_phrase(lengths_of(negators)))
    # No window reaches back past the start of a document, or from a body into its title.
    gaps = () if tokens.section_gaps is None else (tokens.section_gaps,)
    borders = np.sort(np.concatenate([tokens.offsets, *gaps]))
    next_borders = borders[np.searchsorted(borders, stops)]
    reaches = np.minimum(stops + min(window, len(tokens.ids)), next_borders)
    places = found.places()
    latest = np.searchsorted(stops, places, side="right")
    return places < np.concatenate([[0], reaches])[latest]


def _negator_phrases(
    negators: Iterable[Written], tokenizer: Splitter, wildcards: bool | None
) -> list[Phrase]:
    """Like stop words, negators match before stemming. Otherwise "hardly" would match "hard"."""
    if isinstance(negators, str | bytes) or not isinstance(negators, Iterable):
        raise InvalidArgument(f"negators must be a list, such as ['not'], not {brief(negators)}.")
    require_no_frame(negators, "negators")
    phrases = []
    for negator in map(as_written, negators):
        if negator in ("n't", "n’t"):  # It is the ending of any word, however that is split.
            found = entry_phrases(f"*{negator}", without_refining(tokenizer), True)
        else:
            found = entry_phrases(negator, without_refining(tokenizer), wildcards)
        if not found:
            raise InvalidArgument(
                f"The tokenizer cannot match the negator {brief(negator)}. {_KEEPING_SIGNS}"
            )
        phrases += found
        if ours := refiner(tokenizer):  # The text has its words in one token if it is a compound.
            joined = ours._refined(found[0].words).words
            phrases.append(found[0]._replace(words=tuple(filter(None, joined))))
    return phrases


class _Weighted(NamedTuple):
    """Phrases, the most specific first, and their weights. Row i belongs to phrase i."""

    phrases: list[Phrase]
    weights: Array


def _weighted_phrases(lexicon: Array, tokenizer: Splitter, wildcards: bool | None) -> _Weighted:
    rows = _rows_of(lexicon)
    entries: dict[Phrase, list[Written]] = {}
    unusable = []
    for entry in rows:
        found = entry_phrases(entry, tokenizer, wildcards)
        unusable += [] if found else [entry]
        for phrase in found:
            entries.setdefault(phrase, []).append(entry)
    _tell_of_unusable(unusable, len(rows))
    differing = [same for same in entries.values() if any(rows[e] != rows[same[0]] for e in same)]
    if differing:
        note(
            "Entries with different weights have the same tokens, so each match counts with "
            f"their mean: {some_of(list(map(tuple, differing)), len(differing))}."
        )
    phrases = sorted(entries, key=_specific_first)
    cells = {
        (number, category): weight
        for number, phrase in enumerate(phrases)
        for category, weight in _mean([rows[entry] for entry in entries[phrase]]).items()
    }
    for contraction in _CONTRACTIONS:
        found = entry_phrases(contraction, tokenizer, False)
        phrases += [phrase for phrase in found if len(phrase.words) > 1]
    numbers = key_set(range(len(phrases)))
    return _Weighted(
        phrases, ops.array(cells, rows=numbers, columns=lexicon.columns, semiring=REAL)
    )


def _rows_of(lexicon: Array) -> dict[Written, dict[Key, float]]:
    """Each entry's weights that are not zero, by category."""
    if not isinstance(lexicon, Array):
        raise InvalidArgument(
            f"The lexicon must be an array of entries × categories, not {brief(lexicon)}.\n"
            "Use taa.read_lexicon(path), or taa.array({('bad', 'score'): -1}, semiring=taa.REAL)."
        )
    require_counts(lexicon, "score")
    rows: dict[Any, dict[Key, float]] = {as_written(entry): {} for entry in lexicon.rows}
    for (entry, category), weight in lexicon.items():
        rows[entry][category] = float(weight)
    return rows


def _mean(rows: list[dict[Key, float]]) -> dict[Key, float]:
    if all(row == rows[0] for row in rows):
        return rows[0]
    return {key: fmean(row.get(key, 0) for row in rows) for key in set().union(*rows)}


def _specific_first(phrase: Phrase) -> tuple[bool, int, tuple[str, ...]]:
    """A sort key that puts phrases without wildcards first, and then those with more letters."""
    text = "".join(phrase.words)
    return phrase.has_wildcards, text.count("*") + text.count("?") - len(text), phrase.words


def _tell_of_unusable(unusable: list[Written], total: int) -> None:
    examples = some_of(unusable, len(unusable))
    if len(unusable) == total:
        cause = f"the tokenizer can match none: {examples}" if total else "it has no entry"
        raise InvalidArgument(f"The lexicon cannot score, since {cause}. {_KEEPING_SIGNS}")
    if unusable:
        note(
            f"Left out {len(unusable):,} of the lexicon's {total:,} entries, which the tokenizer "
            f"drops or turns into other words: {examples}. {_KEEPING_SIGNS}"
        )
