"""Chooses the columns that hold the id, the text and the date, from a table's first rows."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import Note
from taa._files.columns import (
    TEXT_NAMES,
    find_column,
    guess_id,
    guess_text,
    joined_names,
    match_column,
    named_like,
)
from taa._files.layout import Layout
from taa._files.options import ReadOptions
from taa._files.rows import Rows

_GIVEN, _STATED = "as given", "the format says so"


@dataclass(frozen=True)
class Sample:
    """The first rows of the first file, as one frame and as they were read."""

    frame: pl.DataFrame
    batches: Sequence[Rows]

    @property
    def origin(self) -> str:
        return self.batches[0].origin

    def column(self, name: object) -> str:
        """A column by its name, or else by its number, counted from 1."""
        names = self.frame.columns
        if isinstance(name, str) and match_column(name, names) is None:
            numbered = {str(number): each for number, each in enumerate(names, 1)}
            name = numbered.get(name, name)
        return find_column(name, names, self.origin)


def choose_roles(
    sample: Sample, options: ReadOptions, say: Note, reasons: dict[str, str] | None = None
) -> Layout:
    """Choose the id, text and date columns, and return a layout that has only those filled in.

    If `reasons` is given, the reason for each column's role is added to it.
    """
    reasons = {} if reasons is None else reasons
    stated, columns = sample.batches[0], sample.frame.columns
    id = None if options.id is None or options.id is False else sample.column(options.id)
    date = None if options.date is None else sample.column(options.date)
    texts = tuple(map(sample.column, options.texts))
    reasons |= {name: _GIVEN for name in (id, date, *texts) if name}
    if not texts and not {id, date} & set(stated.stated_text):
        texts = stated.stated_text
        reasons |= dict.fromkeys(texts, _STATED)
    guesses = []
    if options.id is None and (id := guess_id([name for name in columns if name not in texts])):
        reasons[id] = _STATED if id == stated.stated_id else "it has a usual name for ids"
        if id != stated.stated_id:
            guesses.append(f"the id is in the column {id!r}")
    if not texts:
        texts = (_guess_text(sample, [name for name in (id, date) if name]),)
        is_usual = named_like(TEXT_NAMES, texts)
        reasons[texts[0]] = "it has a usual name for texts" if is_usual else "it has most letters"
        if columns != ["text"]:
            guesses.append(f"the text is in the column {texts[0]!r}")
    if date in texts:
        raise InvalidArgument(f"The column {date!r} cannot hold both the text and the date.")
    if guesses:
        say(f"Guessed that {' and '.join(guesses)}.")
    _note_nested_texts(sample, texts, say)
    if len(texts) == 1:
        return Layout(sample.origin, id, texts[0], date, options.hints)
    if len({id, *texts}) <= len(texts):
        raise InvalidArgument(
            f"The texts {joined_names(texts)} must differ from each other and the id."
        )
    name = " + ".join(texts)
    while name in columns:
        name += " "
    return Layout(sample.origin, id, name, date, options.hints, text_parts=texts)


def _guess_text(sample: Sample, taken: list[str]) -> str:
    """Guess the text column. Columns of nested JSON are ignored, unless named like a text."""
    nested = {name for rows in sample.batches for name in rows.nested}
    nested -= set(named_like(TEXT_NAMES, nested))
    blanked = (pl.lit(0).alias(name) for name in sample.frame.columns if name in nested)
    return guess_text(sample.frame.with_columns(blanked).drop(set(taken)), sample.origin)


def _note_nested_texts(sample: Sample, texts: Sequence[str], say: Note) -> None:
    for name in texts:
        if sample.frame[name].dtype == pl.String and any(name in r.nested for r in sample.batches):
            say(
                f"{sample.origin}: {name!r} holds objects or arrays, so its texts are their JSON. "
                f"Name a field within it with --text {name}.FIELD (text=), or an array of "
                f"documents with --records {name} (records=)."
            )
