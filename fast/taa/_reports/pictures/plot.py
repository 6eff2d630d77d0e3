"""`plot`, which chooses the picture that suits a result."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeGuard, cast

from taa import _operators as ops
from taa._analyses.shared_steps import as_frequencies, real
from taa._arrays import Array
from taa._base.dispatch import composition, operation
from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.forks import require_polars
from taa._base.notes import note
from taa._keys import Key, KeySet, key_set
from taa._keys.explicit import distinct_keys
from taa._reports.pictures.drawing import COLOURS, Picture, spelled
from taa._text.corpus import CorpusLike, as_corpus, is_frame
from taa._text.remembering import stops_among, tokenizer_of
from taa._text.stopping import Stops, by_position_without
from taa._text.tokenizer import Splitter

if TYPE_CHECKING:
    import polars as pl


@composition
def plot(
    result: "Array | pl.DataFrame",
    terms: Key | Iterable[Key] | None = None,
    *,
    date: str | None = None,
    corpus: CorpusLike | None = None,
    tokenizer: Splitter | None = None,
) -> Picture:
    """A picture of a result, which shows in a notebook. Its `.save(path)` writes it as SVG.

    - Of a result of `keyness`: the most distinctive terms of each side, as bars.
    - Of a matrix of counts: the share of all counts that each of up to eight `terms` has, period
      by period. `date` names the column of dates in the rows' metadata, if it cannot be guessed.
    - Of a result of `concordance`: where in the documents the matches fall. Given its `corpus`,
      and its `tokenizer` if it had one, positions are shares of each document's length.

    >>> taa.plot(taa.concordance(["Rain, then more rain"], "rain"))
    <Picture; a notebook shows it, and .save(path) writes it as SVG>
    """
    if terms is None:
        return _of_whole(result, date, corpus, tokenizer)
    _refuse("a share over time", corpus=corpus, tokenizer=tokenizer)
    wanted = distinct_keys([terms] if isinstance(terms, str | int | tuple) else terms)
    return _of_terms(cast(Array, result), wanted, date)


def _of_terms(m: Array, terms: KeySet, date: str | None) -> Picture:
    """On a scan, only these terms' columns and the rows' totals are gathered from the batches."""
    if terms.size > len(COLOURS):
        raise InvalidArgument(
            f"A picture has room for {len(COLOURS)} lines, not {terms.size:,}. "
            "Name the terms to show, as in plot(m, ['war', 'peace'])."
        )
    m = real(as_frequencies(m, "plot with terms"))
    names = _names_by_column(m.columns, terms)
    return _of_shares(ops.reindex(m, columns=_keys(names)), ops.sum(m, over="columns"), names, date)


@operation
def _names_by_column(columns: KeySet, terms: KeySet) -> dict[Key, Key]:
    """A dict from each term's column to the term as the user wrote it.

    A term that is not a column is tokenized as the documents were, so "Taxes" can find its stem.
    """
    names: dict[Key, Key] = {}
    for term in terms:
        column = _column_of(term, columns) if isinstance(term, str) else term
        names.setdefault(column, term)
    if absent := [name for column, name in names.items() if column not in columns]:
        note(f"The matrix has no column for {some_of(absent, len(absent))}, so the share is zero.")
    return names


def _column_of(text: str, columns: KeySet) -> Key:
    if columns._tokenization is None or text in columns:
        return text
    tokenizer = tokenizer_of(columns)
    words = by_position_without(stops_among(columns, tokenizer) or Stops(), tokenizer, text)
    # If a number or a stop word was dropped, as from "Apollo 11", the rest is a different term.
    if not words or None in words:
        return text
    return tuple(words) if words[1:] else cast(str, words[0])


@operation
def _keys(names: dict[Key, Key]) -> KeySet:
    return key_set(list(names))


@operation
def _of_shares(counts: Array, totals: Array, names: dict[Key, Key], date: str | None) -> Picture:
    from taa._reports.pictures.shares import share_lines

    return share_lines(counts, totals, list(map(spelled, names.values())), date)


@operation
def _of_whole(
    result: Any, date: str | None, corpus: CorpusLike | None, tokenizer: Splitter | None
) -> Picture:
    """The picture of a result for which no terms were named. Its type and columns choose which."""
    require_polars("plot")
    if isinstance(result, Array):
        _refuse("a share over time", corpus=corpus, tokenizer=tokenizer)
        return _of_terms(result, result.columns, date)
    if _has_columns(result, ["term"], ["log_likelihood", "log_ratio"]):
        from taa._reports.pictures.keyness import keyness_bars

        _refuse("keyness", date=date, corpus=corpus, tokenizer=tokenizer)
        return keyness_bars(result)
    if _has_columns(result, ["document", "match"], ["position"]):
        from taa._reports.pictures.dispersion import dispersion

        _refuse("a concordance", date=date)
        return dispersion(result, None if corpus is None else as_corpus(corpus), tokenizer)
    found = f"a frame with {brief(list(result.columns))}" if is_frame(result) else brief(result)
    raise InvalidArgument(
        f"plot needs a matrix of counts, or a frame from keyness or concordance, not {found}."
    )


def _has_columns(result: object, names: list[str], numeric: list[str]) -> "TypeGuard[pl.DataFrame]":
    import polars as pl

    if not isinstance(result, pl.DataFrame) or not {*names, *numeric} <= set(result.columns):
        return False
    return all(result[name].dtype.is_numeric() for name in numeric)


def _refuse(subject: str, **options: object) -> None:
    for name, given in options.items():
        if given is not None:
            raise InvalidArgument(f"A picture of {subject} has no use for {name}=.")
