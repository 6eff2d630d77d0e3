"""Tells the format of decoded text, and starts the reader for it."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from taa._files.columns import TEXT_NAMES, named_like
from taa._files.content.streams import extension, look_ahead, skip
from taa._files.readers.bibtex import bibtex_citations, is_bibtex
from taa._files.readers.citations import STYLES, citation_rows, citation_style, tagged_citations
from taa._files.readers.conllu import conllu_documents, conllu_rows, is_conllu
from taa._files.readers.delimited import Delimited, likeliest_parser
from taa._files.readers.dialects import Candidate, sniff
from taa._files.readers.header import no_header_error
from taa._files.readers.json_tables import JsonLines, json_lines, whole_json_rows
from taa._files.readers.lines import text_rows
from taa._files.reading import Reading
from taa._files.rows import ParserState, Rows

# The parsers that can start at any row, so that workers can share one file.
Divisible = Delimited | JsonLines

_HEAD_BYTES = 2**13
_JSON_LINES = (".jsonl", ".ndjson")
_JSON_START = re.compile(r'\s*(\{\s*"|\[\s*\{\s*"|\[\s*\[\s*["\d].*,)')


def text_format_rows(name: PurePath, blocks: Iterator[bytes], reading: Reading) -> Iterator[Rows]:
    body, blocks = open_text(name, blocks, reading)
    at = ParserState(1, 1) if isinstance(body, str) else body.initial_state()
    if not isinstance(body, str):
        yield from body.rows(skip(blocks, body.start), at, final=True)
    elif body == "json":
        yield from whole_json_rows(
            blocks, reading, at, is_named_lines=extension(name) in _JSON_LINES
        )
    elif body == "lines":
        yield from text_rows(blocks, reading.origin)
    elif body == "conllu":
        documents = conllu_documents(blocks, name.name, reading.origin, reading.note)
        yield from conllu_rows(documents, reading.origin)
    elif body == "bibtex":
        yield from citation_rows(
            bibtex_citations(b"".join(blocks).decode(), reading.origin), reading
        )
    else:
        yield from citation_rows(tagged_citations(blocks, STYLES[body], reading), reading)
    at.report(reading.origin, reading.note)


def open_text(
    name: PurePath, blocks: Iterator[bytes], reading: Reading
) -> tuple[Divisible | str, Iterator[bytes]]:
    """Detect the format from the first lines.

    Returns a parser for CSV or JSON Lines, or the name of any other format, together with the
    blocks from the start of the file.
    """
    options = reading.options
    head, blocks = look_ahead(blocks, _HEAD_BYTES)
    format = options.format or _shown_format(name, head.decode(errors="ignore"), reading)
    if format and format.startswith("json"):
        lines, blocks = json_lines(blocks, reading)
        return lines or "json", blocks
    if format not in (None, "csv"):
        reading.decide("format", format, "its first lines show it")
        return format, blocks
    candidates, blocks = sniff(blocks, options)
    if not candidates:
        raise no_header_error(reading)
    if (
        format is None
        and extension(name) in (".txt", ".md")
        and not _is_table(candidates[0], reading)
    ):
        reading.decide("format", "lines", "it is a text file without a usual heading")
        reading.note(
            f"{reading.origin} has no header, so each line is read as one document. "
            "If it is a table, pass --format csv (format='csv')."
        )
        return "lines", blocks
    reading.decide("format", "csv", "it is text, and no other format shows itself")
    return likeliest_parser(candidates, reading), blocks


def _shown_format(name: PurePath, head: str, reading: Reading) -> str | None:
    """The format that the file's name or first lines show, or None if it may be delimited."""
    options = reading.options
    if extension(name) in (".json", *_JSON_LINES) or options.records is not None:
        return "json"
    if options.separator is not None:
        return None
    if is_conllu(name, head):
        return "conllu"
    if _JSON_START.match(head):
        return "json"
    return citation_style(head) or ("bibtex" if is_bibtex(head) else None)


def _is_table(found: Candidate, reading: Reading) -> bool:
    """Whether a .txt or .md file is a table, and not one document to a line.

    A lone heading such as "Abstract" counts as a header only in the first line.
    """
    options, header = reading.options, found.header
    if options.wanted or options.separator or options.header or options.quoting:
        return True
    if options.header is False:
        return found.is_complete and not found.splits_prose
    if found.width > 1:
        return header.familiar > 0 or bool(header.stated_text)
    return header.index == 0 and bool(named_like(TEXT_NAMES, header.cells))
