"""Chooses the separator, the quoting and the header together, from the head of a file.

The first rows are parsed in each plausible way, and the candidate that fits them best wins. The
sniffers of CleverCSV and DuckDB would not do, since neither says when a guess could lose a row.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from taa._files.content.streams import look_ahead
from taa._files.options import Quoting, ReadOptions
from taa._files.readers.header import Header, choose_header, sample_size
from taa._files.readers.records import Dialect, Record, records, split_lines
from taa._files.readers.stray_quotes import spans_lines, swallowing_column

SEPARATORS = ",\t;|"
# These are believed only when they give a usual heading and explain every row.
_RARE_SEPARATORS = ":^~\x01\x1f"
# Texts seldom hold these, so programs often write them with no quoting at all.
_OFTEN_UNQUOTED = "\t|"
_SAMPLE_BYTES = 2**18
# Excel's own way to name the separator.
_HINT = re.compile(r'"?sep=([ -~\t])"?\s*$')


@dataclass(frozen=True)
class Candidate:
    """The first rows of a file as one dialect parses them, with measures of how well it fits."""

    dialect: Dialect
    header: Header
    sample: list[Record]
    lines: list[str]
    is_hinted: bool  # the first line is Excel's "sep=;"

    @property
    def width(self) -> int:
        return len(self.header.cells)

    @property
    def cells(self) -> list[list[str]]:
        return _cells(self.sample, self.is_hinted)

    @cached_property
    def body(self) -> list[Record]:
        below = self.sample[max(self.header.index + 1, self.is_hinted) :]
        return [row for row in below if not row.blank]

    @cached_property
    def titles(self) -> int:
        """How many rows above the header are not blank."""
        return sum(any(map(str.strip, row)) for row in self.cells[: max(self.header.index, 0)])

    @cached_property
    def fitting(self) -> int:
        """How many rows of the body have one cell to each heading."""
        return sum(row.fault is None and len(row.cells) == self.width for row in self.body)

    @property
    def consistency(self) -> float:
        """The share of the rows that fit the header. Title rows count as not fitting."""
        has_header = self.header.index >= 0
        return (self.fitting + has_header) / max(len(self.body) + has_header + self.titles, 1)

    @property
    def is_complete(self) -> bool:
        """Whether it finds several columns in nearly every row, from the first on."""
        return self.width > 1 and not self.titles and self.consistency >= 0.9

    @property
    def splits_prose(self) -> bool:
        """Whether a space follows most separators, as it follows punctuation."""
        following = [cell for row in self.body for cell in row.cells[1:]]
        return 2 * sum(cell.startswith(" ") for cell in following) > len(following)

    def rank(self) -> tuple[float, ...]:
        """A sort key that is greater for a likelier candidate."""
        if self.width == 1:
            return self.header.wanted, False, self.header.familiar
        return (
            self.header.wanted,
            self.is_complete,
            self.header.familiar,
            2 * self.fitting >= len(self.body),
            self.consistency,
            self.dialect.separator == "\t",
            not self.splits_prose,
            self.width,
        )

    @property
    def shows_quoting(self) -> bool:
        """Whether the rows were plainly written by a program that quotes cells."""
        if self._has_bare_quotes():
            return False
        top = self.sample[max(self.header.index, 0)]
        quoted = [row for row in self.sample if self._raw(row).count('"') > 1]
        doubles_quotes = any(
            '"' in cell and cell.replace('"', '""') in self._raw(row)
            for row in quoted
            for cell in row.cells
        )
        return self._raw(top).rstrip().endswith('"') or doubles_quotes or self._need_quotes(quoted)

    def _need_quotes(self, rows: list[Record]) -> bool:
        """Whether some cells have to be quoted, and stray quotes would hardly explain them."""
        separator, cells = self.dialect.separator, [cell for row in rows for cell in row.cells]
        if self.width > 1:
            return any(spans_lines(cell) and separator not in cell for cell in cells)
        return sum(spans_lines(cell) or separator in cell for cell in cells) > 1

    @property
    def mixes_quotes(self) -> bool:
        """Whether quotes were removed from a file that may well have no quoting."""
        separator = self.dialect.separator
        if separator not in _OFTEN_UNQUOTED or not self._has_bare_quotes():
            return False
        return any("".join(row.cells).count('"') < self._raw(row).count('"') for row in self.sample)

    @property
    def doubles_every_backslash(self) -> bool:
        text = "".join(map(self._raw, self.sample))
        return "\\" in text and "\\" not in text.replace("\\\\", "")

    def _has_bare_quotes(self) -> bool:
        """Whether some quotes are plainly text, which a program that quotes would have doubled."""
        return any(
            row.forgiven or ('"' in cell and '""' not in self._raw(row))
            for row in self.sample
            for cell in row.cells
        )

    def _raw(self, row: Record) -> str:
        return "".join(self.lines[row.start : row.stop])

    def misquoted(self) -> int:
        """How many rows show that they were quoted in another way than this."""
        single = sum(
            any(_is_single_quoted(cell, index == self.header.index) for cell in row.cells)
            for index, row in enumerate(self.sample)
            if self.dialect.quoting != "single"
        )
        if self.dialect.quoting != "double":
            return single
        swallowing = self._has_bare_quotes() and self.dialect.separator in _OFTEN_UNQUOTED
        return single + sum(
            ('\\"' in self._raw(row) and (row.forgiven or '""' not in self._raw(row)))
            or (swallowing and swallowing_column(row.cells, self.dialect) is not None)
            for row in self.sample
        )


def _is_single_quoted(cell: str, is_heading: bool) -> bool:
    return len(cell) > 2 and cell[0] == cell[-1] == "'" and (is_heading or "''" in cell[1:-1])


def sniff(blocks: Iterator[bytes], options: ReadOptions) -> tuple[list[Candidate], Iterator[bytes]]:
    """The best candidate for each separator, likeliest first, and the blocks from the start."""
    size = _SAMPLE_BYTES
    while True:
        head, blocks = look_ahead(blocks, size)
        final = len(head) < size
        lines = split_lines(head.decode(errors="ignore"))
        # The last line may be cut. A very long header or first row needs a longer look.
        if final or len(lines) > (options.header or 1) + 1 or size >= 2**8 * _SAMPLE_BYTES:
            break
        size *= 4
    lines = lines if final else lines[:-1] or lines
    hint = _HINT.match(lines[0]) if lines else None
    first_lines = "".join(lines[: 4 * sample_size(options)])
    stated = options.separator or (hint and hint[1])
    found = []
    for separator in stated or SEPARATORS + "".join(filter(first_lines.count, _RARE_SEPARATORS)):
        quotings = [options.quoting] if options.quoting else _quotings(first_lines, separator)
        tried = (
            _candidate(Dialect(separator, quoting=quoting), lines, options, bool(hint), final)
            for quoting in quotings
        )
        best = _best_quoting([candidate for candidate in tried if candidate])
        if best and (stated or separator in SEPARATORS or _is_beyond_doubt(best)):
            found.append(best)
    return sorted(found, key=Candidate.rank, reverse=True), blocks


def _is_beyond_doubt(candidate: Candidate) -> bool:
    return candidate.is_complete and candidate.header.familiar > 0 and not candidate.splits_prose


def _quotings(text: str, separator: str) -> list[Quoting]:
    """The ways of quoting that the text gives any reason to try, the usual one first."""
    quotings: list[Quoting] = ["double"]
    if '\\"' in text or f"\\{separator}" in text:
        quotings.append("backslash")
    edge = rf"[{re.escape(separator)}\r\n]"
    if re.search(rf"(^|{edge})'", text) and re.search(rf"'({edge}|$)", text):
        quotings.append("single")
    if '"' in text and separator in _OFTEN_UNQUOTED:
        quotings.append("none")
    return quotings


def _best_quoting(candidates: list[Candidate]) -> Candidate | None:
    """The first candidate, which has the usual quoting, unless another fits all rows and better."""
    if not candidates:
        return None
    usual, *others = candidates
    for other in sorted(others, key=Candidate.misquoted):
        is_flawless = other.fitting == len(other.body) and not any(r.forgiven for r in other.body)
        if other.dialect.quoting == "none" and usual.shows_quoting:
            continue
        if is_flawless and other.width >= usual.width and _improves_on(usual, other):
            return other
    return usual


def _improves_on(usual: Candidate, other: Candidate) -> bool:
    has_misfits = usual.fitting < len(usual.body) or usual.titles > other.titles
    return has_misfits or (usual.misquoted() > 0 and other.cells != usual.cells)


def _candidate(
    dialect: Dialect, lines: list[str], options: ReadOptions, is_hinted: bool, final: bool
) -> Candidate | None:
    sample = list(islice(records(lines, dialect, final=final), sample_size(options)))
    header = choose_header(_cells(sample, is_hinted), options)
    if header is None:
        return None
    following = sample[header.index].cells[1:] if header.index >= 0 else []
    if following and not dialect.spaced and all(cell.startswith(" ") for cell in following):
        return _candidate(replace(dialect, spaced=True), lines, options, is_hinted, final)
    return _with_trailing_separators(Candidate(dialect, header, sample, lines, is_hinted))


def _cells(sample: list[Record], is_hinted: bool) -> list[list[str]]:
    return [[] if is_hinted and row.start == 0 else row.cells for row in sample]


def _with_trailing_separators(found: Candidate) -> Candidate:
    """Add an empty heading if every row but the header ends with a separator."""
    if len(found.body) > 1 and all(row.cells[found.width :] == [""] for row in found.body):
        return replace(found, header=replace(found.header, cells=[*found.header.cells, ""]))
    return found
