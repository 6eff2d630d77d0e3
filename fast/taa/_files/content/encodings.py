"""Turns a file's bytes into UTF-8, from whichever encoding it was saved in."""

import codecs
import re
from collections.abc import Iterator

import numpy as np
import polars as pl

from taa._base.errors import InvalidArgument
from taa._base.notes import Note
from taa._files.content.streams import look_ahead, skip

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_ADVICE = "Save it as UTF-8, or name its encoding with --encoding (encoding= in Python)."
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,20}")
# Western words have few accents in a row, and no capital accent or symbol inside them.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[ƒ‚„†‡ˆ‰]\S?[ƒ‚„†‡ˆ‰]|[a-z][À-ÖØ-ÞŠŽŒŸƒ‚„†‡ˆ‰˜¡-¥³¹¿][a-z]|[a-z][ŠŽ]"
)


def utf8_blocks(
    blocks: Iterator[bytes], origin: str, encoding: str | None, note: Note
) -> Iterator[bytes]:
    """The same text as valid UTF-8, without a byte-order mark."""
    head, blocks = look_ahead(blocks, 64)
    mark = next((mark for mark in _MARKS if head.startswith(mark)), b"")
    known = _MARKS[mark] if mark else _checked(encoding) or _wide_encoding(head)
    decoder = _Decoder(origin, known, note)
    for block in skip(blocks, len(mark)):
        if decoded := decoder.decode(block):
            yield decoded
    if rest := decoder.decode(b"", final=True):
        yield rest


def _checked(encoding: str | None) -> str | None:
    if encoding is None:
        return None
    try:
        "a".encode(encoding)
    except LookupError:
        raise InvalidArgument(
            f"{encoding!r} is not an encoding. Examples: utf-8, cp1252, cp1251, shift_jis."
        ) from None
    return codecs.lookup(encoding).name


def _wide_encoding(head: bytes) -> str | None:
    """UTF-16 without a mark shows itself by a zero beside each ASCII character."""
    even, odd = head[0::2], head[1::2]
    if odd.count(0) * 2 > len(odd) and 0 not in even:
        return "utf-16-le"
    if even.count(0) * 2 > len(even) and 0 not in odd:
        return "utf-16-be"
    return None


class _Decoder:
    """Decodes as told, or else as UTF-8 unless the first byte beyond ASCII rules that out."""

    def __init__(self, origin: str, encoding: str | None, note: Note) -> None:
        self.origin, self.note = origin, note
        self.undecided = encoding is None
        self.guessed = False
        self.line = 1
        self._use(encoding or "utf-8")

    def _use(self, encoding: str) -> None:
        self.encoding = encoding
        self.decoder = codecs.getincrementaldecoder(encoding)()

    def decode(self, block: bytes, *, final: bool = False) -> bytes:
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

    def _whole_utf8(self, block: bytes) -> bool:
        """Polars checks this several times faster than Python decodes."""
        try:
            pl.Series([block]).cast(pl.String)
        except pl.exceptions.ComputeError:
            return False
        self.undecided = False
        return True

    def _convert(self, waiting: bytes, block: bytes, final: bool) -> bytes:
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
        return text.encode()

    def _fall_back(self, block: bytes) -> bytes:
        self.undecided, self.guessed = False, True
        self._use("cp1252")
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
