"""Finds the header of a name list, and the columns that hold its entities and aliases."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.notes import note, plural
from taa._files.columns import name_key, word_set
from taa._files.readers.header import SAMPLE_ROWS
from taa._files.rows import place
from taa._files.values.hints import shell_word

CellRows = list[list[str]]

_NAME = word_set("entity entities name names canonical canonicalname")
# The added words could also be names in a list, as the magazine People is, so on their own they
# count as a heading only in the first row.
ENTITY = _NAME | word_set(
    "person persons people organization organizations organisation organisations"
)
ALIAS = word_set("alias aliases variant variants synonym synonyms spelling spellings")
# Columns with these headings are searched for as well as the entity's own name. A column of aliases
# is searched for instead of it.
_SHORT_FORM = word_set("abbreviation abbreviations abbr acronym acronyms shortname aka")
# These are headings only in a list of one column. In a wider table they may be attributes.
_KINDS = word_set(
    "company companies country countries keyword keywords place places term terms word words"
)
_SCORE = word_set("score value weight valence polarity sentiment count frequency")

_NUMBER = re.compile(r"[-+−]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d++)?")


NO_LIST_HEADER = "--no-list-header (taa.read_names(path, header=False))"


class Choices(NamedTuple):
    """The options of `read_names`. Each of `aliases` is a heading or a column number from 1."""

    header: bool | None = None
    aliases: Sequence[object] | None = None


def find_list_header(cells: CellRows) -> int | None:
    """The index of the row that seems to name the columns."""
    first = _first_row(cells)
    for index, row in enumerate(cells[:SAMPLE_ROWS]):
        headings = set(map(_heading, row))
        if index == first:
            is_header = bool(headings & ENTITY)
        else:
            is_header = _is_sure(row) or (not any(cells[index - 1]) and bool(headings & _NAME))
        if is_header:
            return index
    return None


def entries(cells: CellRows, path: Path, choices: Choices) -> Iterator[tuple[str, list[str]]]:
    """Each row's entity, with the aliases that the row gives it."""
    index = _header_row(cells, path, choices.header)
    header = [] if index is None else cells[index]
    headings = list(map(name_key, header))
    start = 0 if index is None else index + 1
    rows = {
        number: row
        for number, row in enumerate(cells[start:], start + 1)
        if any(row) and (len(row) != len(headings) or list(map(name_key, row)) != headings)
    }
    _require_width(rows, header, path)
    entity_column = next((at for at, heading in enumerate(headings) if heading in ENTITY), 0)
    if choices.aliases is None:
        alias_columns = _guess_aliases(list(rows.values()), header, entity_column, path)
    else:
        width = max(map(len, cells), default=0)
        alias_columns = {_column(given, header, width, path) for given in choices.aliases}
    for number, row in rows.items():
        if entity_column >= len(row) or not row[entity_column]:
            raise InvalidArgument(f"{place(str(path), number)} has no entity: {brief(row)}.")
        spellings = [row[entity_column]] if entity_column in alias_columns else []
        for at, cell in enumerate(row):
            if at in alias_columns and at != entity_column:
                spellings += filter(None, map(str.strip, re.split("[;|]", cell)))
        yield row[entity_column], spellings


def _first_row(cells: CellRows) -> int | None:
    return next((index for index, row in enumerate(cells) if any(row)), None)


def _heading(cell: str) -> str:
    """The cell as a heading. "Alias 1" and "Alias 2" both count as "alias"."""
    unnumbered = name_key(cell).rstrip("0123456789")
    return unnumbered if unnumbered in ALIAS else name_key(cell)


def _is_sure(row: list[str]) -> bool:
    """Whether the row is certainly a header, because it names both entities and aliases."""
    headings = set(map(_heading, row))
    return bool(headings & ENTITY and headings & (ALIAS | _SHORT_FORM))


def _header_row(cells: CellRows, path: Path, has_header: bool | None) -> int | None:
    first = _first_row(cells)
    if has_header is not None or first is None:
        return first if has_header else None
    index = find_list_header(cells)
    if index is None and _heads_another_list(cells[first]):
        index = first
    if index is None:
        return None
    if above := sum(map(any, cells[:index])):
        note(f"{path}: skipped {plural(above, 'row')} above the header in row {index + 1}.")
    if not _is_sure(cells[index]):
        note(
            f"{path}: took {brief(','.join(cells[index]).strip(','))} in row {index + 1} as a "
            f"heading, not as a name. To keep it, pass {NO_LIST_HEADER}."
        )
    return index


def _heads_another_list(row: list[str]) -> bool:
    """Whether the row is the header of a plain list, such as "Country" or "word,score"."""
    first, *others = map(name_key, row)
    return others[0] in _SCORE if any(others) else first in _KINDS


def _require_width(rows: dict[int, list[str]], header: list[str], path: Path) -> None:
    width = max((at + 1 for at, heading in enumerate(header) if heading), default=None)
    for number, row in rows.items():
        if width is not None and any(row[width:]):
            raise InvalidArgument(
                f"{place(str(path), number)} has more cells than the header: {brief(row)}. "
                "Put quotes around a name that holds the separator. To read every cell after a "
                f"row's first as an alias, pass {NO_LIST_HEADER}."
            )


def _guess_aliases(rows: CellRows, header: list[str], entity: int, path: Path) -> set[int]:
    """The columns of aliases. A warning names each other column that holds something."""
    filled = sorted({at for row in rows for at, cell in enumerate(row) if cell} - {entity})
    numeric = [at for at in filled if _holds_numbers(rows, at)]
    if header:
        headed = dict(enumerate(map(_heading, header)))
        chosen = {at for at in headed if headed[at] in ALIAS}
        chosen = chosen or {at for at in headed if headed[at] in ENTITY and at != entity}
        if short := {at for at in headed if headed[at] in _SHORT_FORM}:
            chosen = (chosen or {entity}) | short
    else:
        # If one column holds numbers, this is a table of attributes and has no aliases.
        chosen = set() if numeric else set(filled)
    if unused := [at for at in filled if at not in chosen]:
        labels = {at: header[at] if header and header[at] else at + 1 for at in [entity, *filled]}
        numbers = [labels[at] for at in unused if at in numeric]
        cause = f" Column {brief(numbers[0])} holds numbers." if numbers else ""
        wanted = [labels[at] for at in sorted(chosen or {entity}) if at in labels]
        wanted.append(labels[unused[0]])
        flags = " ".join(f"--aliases {shell_word(str(column))}" for column in wanted)
        note(
            f"{path}: did not use {plural(len(unused), 'column')}: "
            f"{some_of(map(labels.get, unused), len(unused), 8)}.{cause} To look for what a column "
            f"holds, pass {flags} (taa.read_names(path, aliases={wanted!r}))."
        )
    return chosen


def _holds_numbers(rows: CellRows, at: int) -> bool:
    """Whether most cells are numbers. Not all need be, as there may be a heading or comments."""
    return 2 * sum(1 for row in rows if at < len(row) and _NUMBER.fullmatch(row[at])) > len(rows)


def _column(given: object, header: list[str], width: int, path: Path) -> int:
    if type(given) is int and 1 <= given <= width:
        return given - 1
    if isinstance(given, str) and name_key(given) in (headings := list(map(name_key, header))):
        return headings.index(name_key(given))
    known = f"the headings {some_of(header, len(header), 20)}" if header else "no header"
    raise InvalidArgument(
        f"{path} has no column {brief(given)}. It has {known}, and its columns are numbered "
        f"from 1 to {width}."
    )
