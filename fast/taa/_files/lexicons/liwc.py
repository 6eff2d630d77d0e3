"""LIWC's .dic form: numbered categories between two lines of %, then entries with their numbers."""

import re
from pathlib import Path

from taa._base.errors import InvalidArgument, brief, some_of
from taa._base.notes import note
from taa._files.lexicons.cells import LexiconCells, gathered, tidy
from taa._files.rows import place

_CATEGORY = re.compile(r"(\d{1,9}) (.+?)(?: \([^()]*\))?")

# LIWC 2007 makes a few categories depend on the next or last word: <of>131/125 or (02 134)126.
_CONDITIONAL = re.compile(r"(?<=\s)(?:<\w+>|\([\d ]+\))\d+(?:/\d+)?")


def is_liwc(lines: list[str]) -> bool:
    return next((line.strip() for line in lines if line.strip()), "") == "%"


def liwc_cells(lines: list[str], path: Path) -> LexiconCells:
    filled = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
    marks = [at for at, (_, line) in enumerate(filled) if line.strip() == "%"]
    if len(marks) != 2:
        raise InvalidArgument(
            f"{path} starts like a LIWC dictionary, which has two lines of % around its "
            f"categories. This file has {len(marks):,}."
        )
    categories = _categories(filled[1 : marks[1]], path)
    entries, weights, conditional = [], [], []
    for number, line in filled[marks[1] + 1 :]:
        certain, dropped = _CONDITIONAL.subn("", line)
        entry, codes = _entry_and_codes(certain)
        where = place(str(path), number)
        if not (codes or dropped):
            raise InvalidArgument(f"{where}: {brief(entry)} has no category.")
        for code in codes:
            if code.lstrip("0") not in categories:
                raise InvalidArgument(f"{where}: {brief(code)} is not the number of a category.")
            weights.append((entry, categories[code.lstrip("0")], 1.0))
        entries.append(entry)
        conditional += [entry] if dropped else []
    if conditional:
        note(
            f"{path}: left out the categories that depend on a neighbouring word, of "
            f"{some_of(conditional, len(conditional))}."
        )
    return gathered(weights, entries, categories.values())


def _categories(lines: list[tuple[int, str]], path: Path) -> dict[str, str]:
    """Each name by its number, without leading zeros. A description in parentheses is dropped."""
    categories: dict[str, str] = {}
    for number, line in lines:
        found = _CATEGORY.fullmatch(tidy(line))
        if found is None or categories.setdefault(found[1].lstrip("0"), found[2]) != found[2]:
            raise InvalidArgument(
                f"{place(str(path), number)}: a category needs a number of its own and then a "
                f"name, not {brief(line.strip())}."
            )
    return categories


def _entry_and_codes(line: str) -> tuple[str, list[str]]:
    """The entry ends at the first tab or double space, or else before the final numbers."""
    entry, *codes = re.split(r"\t| {2}", line.strip(), maxsplit=1)
    if codes:
        return tidy(entry), codes[0].split()
    fields = tidy(line).split()
    stop = len(fields)
    while stop > 1 and fields[stop - 1].isdecimal():
        stop -= 1
    return " ".join(fields[:stop]), fields[stop:]
