"""Turns what a user gives as a path, a pattern or a list of them into paths."""

import glob
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from taa._base.errors import InvalidArgument, brief

Place = str | os.PathLike[str]

# Matches strings such as user:password@host and password=..., which errors must not repeat.
CREDENTIALS = re.compile(r"[^\W\d]\w+:.*@|\w\w:/.*\?.*=|(password|pwd)\s*=", re.I | re.S)


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not path:
        raise InvalidArgument(f"Expected the path of a file, not {brief(path)}.")
    if CREDENTIALS.search(str(path)) and not os.path.exists(path):
        raise InvalidArgument(
            "Expected the path of a file, and was given what may be a login, which is not repeated "
            "here. The URL of a database starts with postgresql://, sqlite:/// or duckdb:///."
        )
    return Path(path).expanduser()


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
    """The files that match a pattern. A path that exists is never taken as a pattern."""
    pattern = str(path)
    if path.exists() or glob.escape(pattern) == pattern:
        return [path]
    found = [Path(name) for name in sorted(glob.glob(pattern, recursive=True))]
    if files := [file for file in found if not file.is_dir()]:
        return files
    raise InvalidArgument(f"No file matches {pattern}.")
