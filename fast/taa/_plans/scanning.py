"""Starts a plan from files."""

import glob
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from taa._base.errors import InvalidArgument
from taa._plans.nodes import call
from taa._plans.plan import Plan
from taa._text.reading import as_path

if TYPE_CHECKING:
    from taa._files.options import ReadOptions

Place = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class Scan:
    """What to read. `conditions` hold one after another.

    With `only_for`, no result shows metadata, so a column is read only if one of those conditions
    names it.
    """

    paths: tuple[Path, ...]
    options: "ReadOptions"
    conditions: tuple[Any, ...] = ()
    only_for: tuple[Any, ...] | None = None


def scan(files: Scan) -> Any:
    """The leaf of a plan over files. Passes over the files take its place before anything runs."""
    raise AssertionError("a scan is run by a pass")


def scan_corpus(
    path: Place | Iterable[Place],
    *,
    id: str | Literal[False] | None = None,
    text: str | None = None,
    date: str | None = None,
    day_first: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    sheet: str | None = None,
) -> Plan:
    """A plan of the corpus in a file, in the files that match a pattern, or in a list of these.

    A pattern such as `"news/**/*.parquet"` is expanded now, in sorted order. Nothing is read until
    `collect`, and then a batch at a time. The files form one table, in which no id may repeat. The
    formats and the options are those of `read_corpus`.
    """
    from taa._files.options import ReadOptions

    options = ReadOptions(id, text, date, day_first, encoding, separator, sheet)
    return Plan(call(scan, Scan(matching_paths(path), options)))


def matching_paths(given: Place | Iterable[Place]) -> tuple[Path, ...]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    places: list[Any] = list(given) if is_list else [given]  # type: ignore[arg-type]
    if not places:
        raise InvalidArgument("The list of files is empty.")
    paths: dict[Path, Path] = {}
    for path in (path for place in places for path in _expanded(as_path(place))):
        if paths.setdefault(path.resolve(), path) is not path:
            raise InvalidArgument(f"The file {path} is given twice.")
    return tuple(paths.values())


def _expanded(path: Path) -> list[Path]:
    """A name that exists is taken as it is, even if it holds a wildcard."""
    pattern = str(path)
    if path.exists() or glob.escape(pattern) == pattern:
        return [path]
    found = [Path(name) for name in sorted(glob.glob(pattern, recursive=True))]
    if files := [file for file in found if not file.is_dir()]:
        return files
    raise InvalidArgument(f"No file matches {pattern}.")
