"""BibTeX entries. Braces are dropped from values, and TeX commands stay as written."""

import re
from collections.abc import Iterator

from taa._base.errors import InvalidArgument, brief
from taa._files.readers.citations import Citation, opens_the_text

_OPENING = re.compile(r"^[ \t\ufeff]*@(\w+)\s*([{(])", re.MULTILINE)
_KEY = re.compile(r"\s*([^,{}=\n]*?)\s*(?:,|(?=[})]))")
_FIELD = re.compile(r"[\s,]*+(?:%.*+[\s,]*+)*+([^\s=,{}%][^=,{}\n]*+)\s*=")
_END = re.compile(r"[\s,]*+(?:%.*+[\s,]*+)*+[})]")
_PIECE = re.compile(r'\s*([{"]|[^\s,#{}")]+)')
_JOIN = re.compile(r"\s*#")
_DELIMITER = re.compile(r'\\.|[{}"]', re.DOTALL)
_COLUMNS = {"author": "authors", "journal": "source", "booktitle": "source", "id": "reference"}


def is_bibtex(head: str) -> bool:
    found = re.search(r"^@\w+ ?\{[^,\n]*,\s*[\w-]+\s*=", head, re.MULTILINE)
    above = re.sub(r"(?m)^[ \t]*[%@].*\n", "", head[: found.start()]) if found else ""
    return found is not None and opens_the_text(above)


def bibtex_citations(text: str, origin: str) -> Iterator[tuple[int, Citation]]:
    """Each entry, with the number of its first line. As in BibTeX, all else is a comment."""
    abbreviations: dict[str, str] = {}
    at, counted, line = 0, 0, 1
    while opening := _OPENING.search(text, at):
        line, counted = line + text.count("\n", counted, opening.start()), opening.start()
        kind, at = opening[1].lower(), opening.end()
        if kind in ("comment", "preamble"):
            continue
        entry: Citation = {"type": [kind]}
        if kind != "string" and (key := _KEY.match(text, at)):
            entry["key"], at = [key[1]], key.end()
        while not (end := _END.match(text, at)):
            field = _FIELD.match(text, at)
            found = field and _value(text, field.end(), abbreviations)
            if not field or not found:
                raise InvalidArgument(
                    f"{origin}: the BibTeX entry in line {line} is cut short or damaged near "
                    f"{brief(text[at : at + 40].strip())}. Check --format (format=)."
                )
            name, (value, at) = field[1].strip().lower(), found
            if kind == "string":
                abbreviations[name] = value
            entry.setdefault(_COLUMNS.get(name, name), []).append(value)
        at = end.end()
        if kind != "string":
            yield line, entry


def _value(text: str, at: int, abbreviations: dict[str, str]) -> tuple[str, int] | None:
    """A field's value and the offset after it, or None if it is malformed.

    A value is one or more pieces joined by #.
    """
    pieces, size = [], 0
    while piece := _PIECE.match(text, at):
        at = piece.end()
        if piece[1] not in '{"':
            pieces.append(abbreviations.get(piece[1].lower(), piece[1]))
        elif (stop := _closing(text, at, "}" if piece[1] == "{" else '"')) is None:
            return None
        else:
            pieces.append(re.sub(r"(?<!\\)[{}]", "", text[at:stop]))
            at = stop + 1
        # @string macros that each repeat the last one twice would grow exponentially.
        if (size := size + len(pieces[-1])) > len(text):
            return None
        if not (join := _JOIN.match(text, at)):
            return re.sub(r"\s+", " ", "".join(pieces)), at
        at = join.end()
    return None


def _closing(text: str, at: int, mark: str) -> int | None:
    depth = 0
    for found in _DELIMITER.finditer(text, at):
        if found[0] == mark and not depth:
            return found.start()
        depth += {"{": 1, "}": -1}.get(found[0], 0)
    return None
