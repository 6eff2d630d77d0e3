"""Exports of bibliographic databases, in which each line starts with a tag for its field."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import plural
from taa._files import rows as batching
from taa._files.readers.lines import line_batches
from taa._files.reading import Reading
from taa._files.rows import Rows

Citation = dict[str, list[str]]  # the values of each column

TEXT = ("title", "abstract")


@dataclass(frozen=True)
class Style:
    """The syntax of one export format, such as RIS."""

    opening: re.Pattern[str]  # finds the start of a record, by which the style is recognised
    line: re.Pattern[str]  # a tag and its value
    first: str  # the tag that opens a record
    last: str | None  # the tag that closes it; without one, the next record does
    columns: dict[str, str]  # plain names for tags; any other tag names its own column
    listed: frozenset[str] = frozenset()  # tags with one value to a line
    outside: frozenset[str] = frozenset()  # tags about the file itself


def _columns(**tags: str) -> dict[str, str]:
    return {tag: name.replace("_", " ") for name, each in tags.items() for tag in each.split()}


STYLES = {
    "ris": Style(
        re.compile(r"^TY {1,2}- +\w+\s*^[A-Z][A-Z0-9] {1,2}-", re.MULTILINE),
        re.compile(r"([A-Z][A-Z0-9]) {1,2}-(?: +|$)(.*)"),
        "TY",
        "ER",
        _columns(
            type="TY",
            title="TI T1",
            abstract="AB N2",
            authors="AU A1",
            year="PY Y1",
            source="T2 JF JO",
            keywords="KW",
            doi="DO",
            reference="ID",
        ),
    ),
    "wos": Style(
        re.compile(r"^PT [A-Z]\s*^[A-Z][A-Z0-9] \S", re.MULTILINE),
        re.compile(r"([A-Z][A-Z0-9])(?: |$)(.*)"),
        "PT",
        "ER",
        _columns(
            type="PT",
            title="TI",
            abstract="AB",
            authors="AU",
            year="PY",
            source="SO",
            keywords="DE",
            keywords_plus="ID",
            doi="DI",
        ),
        listed=frozenset({"AU", "AF", "BA", "BE", "BF", "C1", "CR"}),
        outside=frozenset({"FN", "VR", "EF"}),
    ),
    "medline": Style(
        re.compile(r"^PMID- +\d+\s*^[A-Z][A-Z0-9 ]{3}- ", re.MULTILINE),
        re.compile(r"(?=.{4}-)([A-Z][A-Z0-9]{1,3}) *-(?: |$)(.*)"),
        "PMID",
        None,
        _columns(
            pmid="PMID",
            type="PT",
            title="TI",
            abstract="AB",
            authors="AU",
            year="DP",
            source="JT",
            keywords="OT",
            mesh="MH",
        ),
    ),
    "endnote": Style(
        re.compile(r"^%0 \w.*\s*^%\S ", re.MULTILINE),
        re.compile(r"(%\S)(?: |$)(.*)"),
        "%0",
        None,
        _columns(
            type="%0",
            title="%T",
            abstract="%X",
            authors="%A",
            year="%D",
            source="%J %B",
            keywords="%K",
            doi="%R",
        ),
        listed=frozenset({"%K"}),
    ),
}
# Some databases put a few lines about themselves above the first record.
_MOST_LINES_ABOVE = 10


def citation_style(head: str) -> str | None:
    """The style of the record that opens the text, if one does."""
    head = re.sub(r"\r\n?", "\n", head)
    for name, style in STYLES.items():
        if (found := style.opening.search(head)) and opens_the_text(head[: found.start()]):
            return name
    return None


def opens_the_text(above: str) -> bool:
    """Whether a record that follows `above` is near enough to the top to show the format.

    After an odd number of quotes it does not count, since it may be inside a quoted CSV cell.
    """
    return above.strip().count("\n") < _MOST_LINES_ABOVE and above.count('"') % 2 == 0


def tagged_citations(
    blocks: Iterator[bytes], style: Style, reading: Reading
) -> Iterator[tuple[int, Citation]]:
    """Each record, with the number of its first line."""
    record: Citation = {}
    start, tag = 0, ""
    skipped, first_skipped = 0, ""
    for first, lines in line_batches(blocks, reading.origin):
        for number, raw in enumerate(lines, first):
            # Exports that were joined end to end have a byte-order mark at each seam.
            if not (line := raw.decode().lstrip("\ufeff").rstrip()):
                continue
            found = style.line.fullmatch(line)
            if found and found[1] in (style.first, style.last):
                if record:
                    yield start, record
                record, start = {}, number
            if found and (found[1] == style.last or (not record and found[1] in style.outside)):
                continue
            if found and (record or found[1] == style.first):
                tag = found[1]
                record.setdefault(style.columns.get(tag, tag), []).append(found[2])
            elif record:
                gap = "; " if tag in style.listed else " "
                record[style.columns.get(tag, tag)] += [_CONTINUED + gap + line.strip()]
            else:
                skipped += 1
                first_skipped = first_skipped or f"line {number}, {brief(line)}"
    if record and style.last:
        reading.note(
            f"{reading.origin}: the record in line {start} has no {style.last}, so the file may "
            "be cut short."
        )
    if record:
        yield start, record
    if skipped:
        reading.note(
            f"{reading.origin}: skipped {plural(skipped, 'line')} outside the records, starting "
            f"with {first_skipped}. To read it in another way, pass --format (format=)."
        )


# Marks a value that continues the one before it. No decoded text holds this character.
_CONTINUED = "\0"


def citation_rows(citations: Iterable[tuple[int, Citation]], reading: Reading) -> Iterator[Rows]:
    batch: dict[int, dict[str, str]] = {}
    lines: list[int] = []
    count = 0
    for count, (line, citation) in enumerate(citations, 1):
        batch[count] = {name: _cell(name, values) for name, values in citation.items()}
        lines.append(line)
        if len(batch) >= batching.BATCH_ROWS:
            yield _rows(batch, lines, reading.origin)
            batch, lines = {}, []
    if not count:
        raise InvalidArgument(
            f"{reading.origin} holds no bibliographic record. Check --format (format=)."
        )
    if batch:
        yield _rows(batch, lines, reading.origin)


def _cell(name: str, values: list[str]) -> str:
    """A field's values in one cell. Some databases give the same value under two tags."""
    whole = "\n".join(values).replace(f"\n{_CONTINUED}", "").split("\n")
    cell = (" " if name in TEXT else "; ").join(dict.fromkeys(filter(None, map(str.strip, whole))))
    return cell[:4] if name == "year" and re.match(r"\d{4}(\D|$)", cell) else cell


def _rows(batch: dict[int, dict[str, str]], lines: list[int], origin: str) -> Rows:
    names = dict.fromkeys([*TEXT, *(name for record in batch.values() for name in record)])
    frame = pl.DataFrame(
        [pl.Series(name, [row.get(name) for row in batch.values()], pl.String) for name in names]
    )
    rows = Rows(frame, origin, np.array(list(batch), np.int64), np.array(lines, np.int64))
    return replace(rows, ragged=True, stated_text=TEXT)
