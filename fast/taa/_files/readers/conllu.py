"""CoNLL-U, the format of Universal Dependencies and of most taggers: one token to a line."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import NamedTuple

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, TooLarge, brief
from taa._base.notes import Note, plural
from taa._files import rows as batching
from taa._files.content import streams
from taa._files.frames import series
from taa._files.readers import records
from taa._files.readers.lines import line_batches
from taa._files.rows import Rows
from taa._files.tags import TaggedSentence, TaggedWord, is_tag_column, tag_columns

# Each key of a comment becomes a column, so free text with "=" in it must not make very many.
MAX_COMMENT_KEYS = 1000
# A file that marks no documents, and has more sentences than this, is probably a whole treebank.
_MANY_SENTENCES = 500

_FIELDS = "ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"
_OWN_COMMENT = re.compile(r"^# ?(sent_id|text|newdoc|global\.columns)\b", re.MULTILINE)
_FIRST_TOKEN = re.compile(r"(\s*#.*\n)*+\s*1(-\d+)?(\t[^\t\n]+){9}$", re.MULTILINE)
_COMMENT = re.compile(r"#\s*((?:newdoc |newpar )?[^\s=]+)\s*(?:=(.*))?")
_OF_DOCUMENT = re.compile(r"^(meta::|newdoc )")
_PLAIN_MISC = "_", "SpaceAfter=No"
_RANGE = re.compile(r"\d{1,9}-(\d{1,9})")
_EMPTY_NODE = re.compile(r"\d+\.\d+")
# Stanza, spaCy and the treebanks write B-PER and the like. NameTag numbers entities, as in PER_3.
_ENTITY = re.compile(
    r"(?:^|\|)(?i:ner|ne|name|entity)="
    r"(?:(?P<place>[BIELSU])-)?(?P<type>[^|()]+?)(?:_(?P<number>\d+)(?:-[^|]*)?)?(?:\||$)"
)


def has_conllu_name(name: PurePath) -> bool:
    return streams.extension(name) in (".conllu", ".conllup")


def is_conllu(name: PurePath, head: str) -> bool:
    """Ten columns alone could be a table's, so the name or a comment must show the format too."""
    if has_conllu_name(name):
        return True
    head = head.replace("\r\n", "\n")
    is_hinted = streams.extension(name) == ".conll" or _OWN_COMMENT.search(head)
    return bool(is_hinted and _FIRST_TOKEN.match(head))


@dataclass
class TaggedDocument:
    line: int
    metadata: dict[str, str]
    sentences: list[TaggedSentence] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)  # of its text
    size: int = 0  # of its lines, in characters


class _Block(NamedTuple):
    """The lines between two blank lines, normally one sentence. `number` is that of the first."""

    number: int
    lines: list[str]


def conllu_documents(
    blocks: Iterator[bytes], name: str, origin: str, note: Note
) -> Iterator[TaggedDocument]:
    """A document starts with the file, and at each `# newdoc`. One without an id takes `name`."""
    document, count, is_announced = TaggedDocument(1, {"id": name}), 1, False
    fields: tuple[str, ...] = _FIELDS
    for block in _blocks(blocks, origin):
        comments, skipped = _comments(block.lines)
        if stated := comments.get("global.columns"):
            fields = tuple(stated.split())
        if "newdoc" in comments or "newdoc id" in comments:
            if document.sentences or is_announced:
                yield document
                count += 1
                document = TaggedDocument(block.number, {"id": f"{name}#{count}"})
            is_announced = True
            document.metadata["id"] = comments.get("newdoc id") or document.metadata["id"]
        own = _share_out(comments, document)
        if tokens := block.lines[skipped:]:
            words, text = _words(_Block(block.number + skipped, tokens), fields, origin)
            sentence = TaggedSentence(comments.get("text") or text, words, own)
            if document.sentences:
                is_paragraph = "newpar" in comments or "newpar id" in comments
                document.pieces.append("\n\n" if is_paragraph else " ")
            document.pieces.append(sentence.text)
            document.sentences.append(sentence)
        document.size += sum(map(len, block.lines))
        _require_size(document.size, document.line, origin)
    if not document.sentences and not is_announced:
        raise InvalidArgument(f"{origin} holds no sentence of CoNLL-U. Check --format (format=).")
    if not is_announced and len(document.sentences) > _MANY_SENTENCES:
        note(
            f"{origin} has no '# newdoc' line, so its {len(document.sentences):,} sentences are "
            "one document. corpus.sentences() makes a document of each."
        )
    yield document


def _blocks(blocks: Iterator[bytes], origin: str) -> Iterator[_Block]:
    block, size = _Block(1, []), 0
    for first, lines in line_batches(blocks, origin):
        for number, raw in enumerate(lines, first):
            if raw.isspace() or not raw:
                if block.lines:
                    yield block
                block, size = _Block(number + 1, []), 0
            else:
                # Files that were joined end to end may have a byte-order mark at each seam.
                block.lines.append(raw.decode().lstrip("\ufeff").rstrip("\r\n"))
                size += len(raw)
        _require_size(size, block.number, origin)
    if block.lines:
        yield block


def _require_size(size: int, line: int, origin: str) -> None:
    if size > records.MAX_ROW_BYTES:
        raise TooLarge(
            f"{origin}: the document in line {line} is longer than the limit of "
            f"{records.MAX_ROW_BYTES:,} bytes. Divide it with '# newdoc' lines."
        )


def _comments(lines: list[str]) -> tuple[dict[str, str], int]:
    """The comments that open a block, by their keys, and how many lines they take."""
    count = next((at for at, line in enumerate(lines) if not line.startswith("#")), len(lines))
    values: dict[str, list[str]] = {}
    for line in lines[:count]:
        if found := _COMMENT.fullmatch(line):
            values.setdefault(found[1], []).append((found[2] or "").strip())
    return {key: " ".join(filter(None, each)) for key, each in values.items()}, count


def _share_out(comments: dict[str, str], document: TaggedDocument) -> dict[str, str]:
    """Add the comments that describe the document to its metadata, and return the sentence's."""
    own, is_heading = {}, not document.sentences
    for key, value in comments.items():
        is_heading &= key not in ("sent_id", "text")
        if not value or key in ("text", "newdoc id", "newpar id") or key.startswith("global."):
            continue
        short = _OF_DOCUMENT.sub("", key)
        if is_heading or short != key:
            is_taken = short in ("", "id", "text") or is_tag_column(short)
            document.metadata[f"meta::{short}" if is_taken else short] = value
        else:
            own[key] = value
    return own


def _words(block: _Block, fields: tuple[str, ...], origin: str) -> tuple[list[TaggedWord], str]:
    """A sentence's words, and its text as their forms spell it."""
    if not {"ID", "FORM"} <= set(fields):
        raise InvalidArgument(f"{origin}: '# global.columns' must name the columns ID and FORM.")
    # A column that CoNLL-U Plus leaves out is read from an extra cell, which holds "_".
    ID, FORM, LEMMA, UPOS, MISC = (
        fields.index(name) if name in fields else len(fields)
        for name in ("ID", "FORM", "LEMMA", "UPOS", "MISC")
    )
    words: list[TaggedWord] = []
    written: list[str] = []
    entity_number = None
    # The latest multiword token stands for `words[opened:covered]`.
    opened, covered, shared_misc = 0, 0, "_"
    for number, line in enumerate(block.lines, block.number):
        cells = line.split("\t")
        if len(cells) != len(fields) or not cells[FORM]:
            raise InvalidArgument(f"{origin}, line {number} {_fault(line, len(fields))}")
        cells.append("_")
        form, misc, expected = cells[FORM], cells[MISC], len(words) + 1
        spelled = form if "SpaceAfter=No" in misc else form + " "
        if cells[ID] == str(expected):
            entity, begins = None, False
            found = None if misc in _PLAIN_MISC else _ENTITY.search(misc)
            # Stanza tags a multiword token as a whole, and not its words.
            if is_shared := not found and expected <= covered:
                found = _ENTITY.search(shared_misc)
            if found and found["type"] not in ("O", "_"):
                entity = found["type"]
                begins = found["place"] in ("B", "S", "U") or found["number"] != entity_number
                begins &= not is_shared or len(words) == opened
                entity_number = found["number"]
            lemma = None if cells[LEMMA] in ("_", "") and cells[LEMMA] != form else cells[LEMMA]
            upos = None if cells[UPOS] in ("_", "") else cells[UPOS]
            words.append((form, lemma, upos, entity, begins, spelled))
            if expected > covered:
                written.append(spelled)
            elif expected == covered:
                words[opened:] = _spelled_as_one(words[opened:], written[-1])
        elif found := _RANGE.fullmatch(cells[ID]):
            opened, covered, shared_misc = len(words), int(found[1]), misc
            written.append(spelled)
        elif not _EMPTY_NODE.fullmatch(cells[ID]):
            raise InvalidArgument(
                f"{origin}, line {number} has the ID {brief(cells[ID])}, where word {expected} "
                "should come. A line may be missing, or the blank line that ends a sentence."
            )
    if len(words) < max(covered, 1):
        raise InvalidArgument(
            f"{origin}: the sentence in line {block.number} ends before word {len(words) + 1}. "
            "The file may be cut short."
        )
    return words, "".join(written).rstrip()


def _spelled_as_one(words: list[TaggedWord], token: str) -> list[TaggedWord]:
    """The words of a multiword token. A name that has all of them has "du", and not "de le"."""
    first, *later = words
    if all(entity == first[3] and not begins for _, _, _, entity, begins, _ in later):
        return [(*first[:5], token), *((*word[:5], "") for word in later)]
    last = words[-1]
    return [*words[:-1], (*last[:5], last[0] + " " * token.endswith(" "))]


def _fault(line: str, width: int) -> str:
    count = line.count("\t") + 1
    if line.startswith("#"):
        return "is a comment within a sentence. The blank line before it may be missing."
    if count == width:
        return f"has an empty FORM: {brief(line)}."
    return f"has {plural(count, 'field')}, and needs {width} with tabs between: {brief(line)}."


def conllu_rows(documents: Iterable[TaggedDocument], origin: str) -> Iterator[Rows]:
    batch: list[TaggedDocument] = []
    keys: set[str] = set()
    first, size = 1, 0
    for document in documents:
        batch.append(document)
        size += document.size
        keys.update(document.metadata, *(sentence.comments for sentence in document.sentences))
        if len(keys) > MAX_COMMENT_KEYS:
            raise TooLarge(
                f"{origin} has comments with more than {MAX_COMMENT_KEYS:,} different keys, such "
                f"as {brief(max(keys))}. Each would be a column, so remove them first."
            )
        if len(batch) >= batching.BATCH_ROWS or size >= streams.BLOCK_BYTES:
            yield _rows(batch, first, origin)
            batch, first, size = [], first + len(batch), 0
    if batch:
        yield _rows(batch, first, origin)


def _rows(batch: list[TaggedDocument], first: int, origin: str) -> Rows:
    keys = dict.fromkeys(key for document in batch for key in document.metadata)
    metadata = [series(key, [document.metadata.get(key) for document in batch]) for key in keys]
    texts = series("text", ["".join(document.pieces) for document in batch])
    tags = tag_columns([document.sentences for document in batch])
    return Rows(
        pl.DataFrame([*metadata, texts, *tags]),
        origin,
        numbers=np.arange(first, first + len(batch)),
        lines=np.array([document.line for document in batch]),
        ragged=True,
        stated_id="id",
        stated_text=("text",),
    )
