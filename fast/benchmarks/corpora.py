"""The benchmark's texts, from Debian packages. They are fetched once, and kept in a cache."""

import csv
import gzip
import os
import re
import string
import subprocess
import tempfile
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from itertools import pairwise
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "text-algebra-benchmarks"

_INDEX_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"


def dictionary(small: bool) -> list[str]:
    """The GCIDE dictionary, two entries to a document: 40 MB, almost all ASCII."""
    return _passages() if small else _cached("gcide", _read_dictionary)


def russian(small: bool) -> list[str]:
    """Russian sayings, and the paragraphs of Russian manual pages that are mostly not ASCII."""
    if small:
        cyrillic = str.maketrans(string.ascii_lowercase, "абцдефгхийклмнопярстувшжыз")
        return [text.translate(cyrillic) for text in _passages()]
    return _cached("russian", _read_russian)


def _passages() -> list[str]:
    """A few of the demo's passages, which need no download."""
    content = gzip.decompress((files("taa") / "data/sotu/passages.csv.gz").read_bytes())
    rows = csv.DictReader(content.decode().splitlines(keepends=True))
    return _undisputed([row["content"] for row in rows][::20])


def _cached(name: str, read: Callable[[], list[str]]) -> list[str]:
    path = CACHE / f"{name}.txt"
    if not path.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes("\0".join(_undisputed(read())).encode())
        draft.replace(path)
    return [text.decode() for text in path.read_bytes().split(b"\0")]


def _undisputed(texts: list[str]) -> list[str]:
    """Blank the few characters, such as "_", on which our rule and the peers' `\\w+` differ."""

    def disputed(character: str) -> bool:
        category = unicodedata.category(character)
        return category in ("Mn", "Mc", "Me", "Nl", "No", "Pc", "Cf", "So") or character in "\0İΣ"

    texts = [unicodedata.normalize("NFC", text) for text in texts]
    blanks = {ord(character): " " for character in set("".join(texts)) if disputed(character)}
    return [text.translate(blanks) for text in texts]


def _read_dictionary() -> list[str]:
    with _unpacked("dict-gcide") as root:
        content = gzip.decompress((root / "usr/share/dictd/gcide.dict.dz").read_bytes())
        index = (root / "usr/share/dictd/gcide.index").read_text("utf-8", "replace").splitlines()
    starts = {
        sum(_INDEX_DIGITS.index(digit) << 6 * place for place, digit in enumerate(written[::-1]))
        for _, written, _ in (line.split("\t") for line in index)
    }
    cuts = [*sorted(starts)[::2], len(content)]
    return [content[start:stop].decode("utf-8", "replace") for start, stop in pairwise(cuts)]


def _read_russian() -> list[str]:
    texts: list[str] = []
    with _unpacked("fortunes-ru") as root:
        for path in _regular_files(root / "usr/share/games/fortunes", "*"):
            if path.suffix != ".dat":
                texts += path.read_text("utf-8", "replace").split("\n%\n")
    with _unpacked("manpages-ru") as root:
        for path in _regular_files(root / "usr/share/man", "*.gz"):
            page = gzip.decompress(path.read_bytes()).decode("utf-8", "replace")
            texts += re.split(r"(?m)^\..*\n", re.sub(r"\\f[A-Z]", "", page))
    return [text for text in texts if 2 * len(text.encode()) > 3 * len(text)]


def _regular_files(folder: Path, pattern: str) -> list[Path]:
    return sorted(
        path for path in folder.rglob(pattern) if path.is_file() and not path.is_symlink()
    )


@contextmanager
def _unpacked(package: str) -> Iterator[Path]:
    """The files of a Debian package. Nothing is installed, so this needs no rights."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            archives = sorted(CACHE.glob(f"{package}_*.deb"))
            if not archives:
                download = ["apt-get", "download", package]
                subprocess.run(download, cwd=folder, check=True, capture_output=True)
                archives = sorted(Path(folder).glob("*.deb"))
            subprocess.run(["dpkg-deb", "--extract", archives[-1], folder], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise SystemExit(
                f"Could not fetch the Debian package {package}: {error}\nRun `apt-get update`, or "
                f"install dpkg and put the package's .deb file in {CACHE}."
            ) from None
        yield Path(folder)
