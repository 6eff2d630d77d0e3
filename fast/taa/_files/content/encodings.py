"""Turns a file's bytes into UTF-8, from whichever encoding it was saved in."""

import codecs
import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument, brief
from taa._base.notes import Note
from taa._files.content.streams import look_ahead, skip
from taa._files.frames import mended

# The byte-order marks. UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ADVICE = "Name its encoding with --encoding (encoding= in Python)."
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,20}")
# Signs that Windows-1252 is the wrong guess. Western words have few accented letters in a row, and
# no accented capital or symbol inside them.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[ƒ‚„†‡ˆ‰]\S?[ƒ‚„†‡ˆ‰]|[a-z][À-ÖØ-ÞŠŽŒŸƒ‚„†‡ˆ‰˜¡-¥³¹¿][a-z]|[a-z][ŠŽ]"
)
# The ISO-2022 encodings use only ASCII bytes. They are recognised by the escape sequences that
# switch scripts, which differ from those of terminals.
_ESCAPES = {
    rb"\x1b\$\)C": "iso2022_kr",
    rb"\x1b\$\([OP]": "iso2022_jp_3",
    rb"\x1b\$\(Q": "iso2022_jp_2004",
    rb"\x1b\(I": "iso2022_jp_ext",
    rb"\x1b\$[@AB]|\x1b\$\([CD]|\x1b\(J": "iso2022_jp_2",
}
_CHINESE_ESCAPE = re.compile(rb"\x1b\$[)*+][AEG-M]")
_PART_OF_AN_ESCAPE = re.compile(rb"\x1b[$()*+]{0,2}\Z")
# These encodings switch scripts by printable characters. Plain text may hold those by chance, as
# "C+Programming" does, so a match only gives a note.
_SHIFTS = {
    "utf-7": re.compile(
        rb"\+(?![A-Z]?[a-z]{3,}\b)(?:[A-Za-z0-9+/]{3,}+-|A[A-Za-z0-9]{2}\s|[A-Za-z0-9+/]{6,}+\s)"
    ),
    "hz": re.compile(rb"~\{(?:[!-w][!-~])+~\}"),
}
_HEAD_BYTES = 2**13

# A callback that records a setting's name, its value and the reason, for `taa inspect`.
Decide = Callable[[str, object, str], None]


def utf8_blocks(
    blocks: Iterator[bytes],
    origin: str,
    encoding: str | None,
    note: Note,
    decide: Decide = lambda *_: None,
) -> Iterator[bytes]:
    """The same text as valid UTF-8, without a byte-order mark."""
    head, blocks = look_ahead(blocks, _HEAD_BYTES)
    mark = next((mark for mark in _MARKS if head.startswith(mark)), b"")
    known = _MARKS[mark] if mark else _checked(encoding) or _wide_encoding(head[:64])
    reason = "its first bytes show it" if known else "the bytes read so far are valid UTF-8"
    decide("encoding", known or "utf-8", reason)
    decoder = _Decoder(origin, known, note, decide)
    if known is None and head.isascii():
        _note_shifts(head, origin, note)
        decoder.follow_escapes(head)
    yield from decoder.blocks(skip(blocks, len(mark)))


def is_stateless(encoding: object) -> bool:
    """Whether any line can be decoded without those before it, and ASCII bytes mean ASCII."""
    return bool(re.fullmatch(r"utf-8|ascii|cp125\d|iso8859-\d+|koi8-.|mac-roman", str(encoding)))


@dataclass
class Decoding:
    """The state of a decoder at the start of a line, so that decoding can resume there.

    `encoding` is None as long as none was given and every byte has been ASCII.
    """

    encoding: str | None
    is_guessed: bool = False
    line: int = 1

    @classmethod
    def after(cls, head: bytes, encoding: str | None) -> "Decoding":
        """The state after `head`, a file's first lines. `encoding` is the user's choice, if any."""
        decoding = cls("utf-8" if head.startswith(codecs.BOM_UTF8) else _checked(encoding))
        deque(decoding.blocks(iter([head]), "", lambda _: None), maxlen=0)
        return decoding

    def blocks(self, blocks: Iterator[bytes], origin: str, note: Note) -> Iterator[bytes]:
        """Decodes the lines that follow to UTF-8, and then moves this state to their end."""
        decoder = _Decoder(origin, self.encoding, note, lambda *_: None)
        decoder.guessed, decoder.line = self.is_guessed, self.line
        yield from decoder.blocks(blocks)
        self.encoding = None if decoder.undecided else decoder.encoding
        self.is_guessed, self.line = decoder.guessed, decoder.line


def _checked(encoding: str | None) -> str | None:
    """Python's own name for the user's encoding. An unknown one is an error."""
    if encoding is None:
        return None
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InvalidArgument(
            f"{encoding!r} is not an encoding. Examples: utf-8, cp1252, cp1251, shift_jis."
        ) from None
    return codecs.lookup(encoding).name


def _wide_encoding(head: bytes) -> str | None:
    """Detects UTF-16 or UTF-32 without a byte-order mark, by the zero bytes in ASCII characters."""
    if re.match(rb"([^\0]\0\0\0){2}", head):
        return "utf-32-le"
    if re.match(rb"(\0\0\0[^\0]){2}", head):
        return "utf-32-be"
    even, odd = head[0::2], head[1::2]
    if odd.count(0) * 2 > len(odd) and 0 not in even:
        return "utf-16-le"
    if even.count(0) * 2 > len(even) and 0 not in odd:
        return "utf-16-be"
    return None


def _note_shifts(head: bytes, origin: str, note: Note) -> None:
    """Gives a note if an ASCII file looks as if it were in UTF-7 or HZ."""
    for encoding, shift in _SHIFTS.items():
        if not (found := shift.search(head)) or found[0][1:-1].isdigit():
            continue
        try:
            codecs.getincrementaldecoder(encoding)().decode(head)
            word = found[0].decode(encoding).strip()
        except UnicodeError:
            continue
        if word.isprintable():
            note(
                f"{origin} was read as UTF-8, but may be in {encoding.upper()}, where "
                f"{brief(found[0].decode().strip())} is {brief(word)}. If so, pass --encoding "
                f"{encoding} (encoding=)."
            )


def _with_whole_escapes(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """The same bytes, cut so that no block ends inside an escape sequence."""
    waiting = b""
    for block in blocks:
        block = waiting + block
        cut = _PART_OF_AN_ESCAPE.search(block[-3:])
        waiting = cut[0] if cut else b""
        yield block.removesuffix(waiting)
    yield waiting


class _Decoder:
    """Converts blocks to UTF-8, and counts lines for error messages.

    Without a given encoding it is `undecided` while all is ASCII. The first other byte settles it:
    UTF-8 if that is valid, and otherwise Windows-1252, which is marked as `guessed`.
    """

    def __init__(self, origin: str, encoding: str | None, note: Note, decide: Decide) -> None:
        self.origin, self.note, self.decide = origin, note, decide
        self.undecided = encoding is None
        self.guessed = False
        self.line = 1
        self._use(encoding or "utf-8")

    def _use(self, encoding: str) -> None:
        self.encoding = encoding
        self.decoder = codecs.getincrementaldecoder(encoding)()

    def blocks(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        for block in _with_whole_escapes(blocks):
            if decoded := self.decode(block):
                yield decoded
        if rest := self.decode(b"", final=True):
            yield rest

    def decode(self, block: bytes, *, final: bool = False) -> bytes:
        if self.undecided and b"\x1b" in block and block.isascii():
            self.follow_escapes(block)
        waiting = self.decoder.getstate()[0]
        if self.encoding != "utf-8" or waiting or not (block.isascii() or self._whole_utf8(block)):
            block = self._convert(waiting, block, final)
        if (zero := block.find(0)) >= 0:
            raise InvalidArgument(
                f"{self._place(block[:zero])} holds a zero byte, so the file is not text, or is "
                f"damaged. If it is text: {_ADVICE}"
            )
        self.line += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))
        return block

    def follow_escapes(self, block: bytes) -> None:
        """Switches to an ISO-2022 encoding if the block has one of its escape sequences."""
        if found := _CHINESE_ESCAPE.search(block):
            raise InvalidArgument(
                f"{self._place(block[: found.start()])} is in the encoding ISO-2022-CN, which "
                "Python lacks. Convert it with iconv, or keep its bytes with --encoding utf-8 "
                "(encoding='utf-8')."
            )
        if encoding := next(
            (name for each, name in _ESCAPES.items() if re.search(each, block)), None
        ):
            self.undecided = False
            self._use(encoding)
            self.decide("encoding", encoding, "it has that encoding's escape sequences")
            self.note(
                f"{self.origin} has the escapes of ISO-2022-{encoding[8:10].upper()}, so it was "
                f"read as {encoding}. If that is wrong, pass --encoding (encoding=)."
            )

    def _whole_utf8(self, block: bytes) -> bool:
        """Whether the block is valid UTF-8. Polars checks this several times faster than Python."""
        try:
            pl.Series([block]).cast(pl.String)
        except pl.exceptions.ComputeError:
            return False
        self.undecided = False
        return True

    def _convert(self, waiting: bytes, block: bytes, final: bool) -> bytes:
        """Decodes a block in Python. `waiting` is an unfinished character from the block before."""
        try:
            text = self.decoder.decode(block, final)
        except UnicodeError as error:
            start = getattr(error, "start", 0)
            whole = waiting + block
            if self.undecided and whole[:start].isascii() and 0 not in whole:
                return self._fall_back(whole)
            raise InvalidArgument(
                f"{self._place(whole[:start])} is not valid {self.encoding}: "
                f"{whole[max(0, start - 12) : start + 12]!r}. {_ADVICE}"
            ) from None
        if self.guessed and (odd := _NOT_WESTERN.search(text)):
            raise InvalidArgument(
                f"{self._place(text[: odd.start()].encode())} is not UTF-8, and in Windows-1252 "
                f"it would read {text[max(0, odd.start() - 8) : odd.end() + 8]!r}. {_ADVICE}"
            )
        self.undecided = self.undecided and text.isascii()
        if self.encoding == "utf-8":
            return (waiting + block).removesuffix(self.decoder.getstate()[0])
        try:
            return text.encode()
        except UnicodeError:  # UTF-7 can encode a lone surrogate.
            return mended(text).encode()

    def _fall_back(self, block: bytes) -> bytes:
        self.undecided, self.guessed = False, True
        self._use("cp1252")
        self.decide("encoding", "cp1252", "it is not UTF-8, and this is the commonest other one")
        converted = self._convert(b"", block, final=False)
        word = next(_WORD_BEYOND_ASCII.finditer(block))
        self.note(
            f"{self.origin} is not UTF-8, so it was read as Windows-1252, which gives "
            f"{word[0].decode('cp1252')!r}. If that is wrong, pass --encoding (encoding=)."
        )
        return converted

    def _place(self, before: bytes) -> str:
        line = self.line + before.count(b"\n")
        return f"{self.origin}, line {line}"
