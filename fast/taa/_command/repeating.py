"""What a reader of a report needs in order to repeat its run: the command and the checksums."""

import hashlib
import shlex
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from taa._base.errors import InvalidArgument
from taa._files.databases.addresses import address_in

# These flags say where a run takes place and where its results go, not what it finds. Each has
# the number of values that follow it.
_LEFT_OUT = {"--out": 1, "--out-table": 1, "--replace": 0, "--json": 0, "--scheduler": 1}


def command_line(arguments: Sequence[str]) -> str:
    """The command as it was typed, for a POSIX shell, but with a new folder for its report.

    A database's URL loses its password.
    """
    command, *rest = arguments
    end = rest.index("--") if "--" in rest else len(rest)
    kept, given = [], iter(rest[:end])
    for argument in given:
        flag, equals, _ = argument.partition("=")
        if flag not in _LEFT_OUT:
            kept.append(argument)
        elif _LEFT_OUT[flag] and not equals:
            next(given)
    shown = map(_without_password, [*kept, "--out", "repeated", *rest[end:]])
    return " ".join(map(_quoted, ["taa", command, *shown]))


def _quoted(argument: str) -> str:
    """Double quotes read better around SQL's single ones, if nothing in them is special."""
    is_plain = "'" in argument and not set(argument) & set('"$`\\!')
    return f'"{argument}"' if is_plain else shlex.quote(argument)


def _without_password(argument: str) -> str:
    try:
        return str(address_in(argument) or argument)
    except InvalidArgument:  # It starts as a URL does, and any part of it may be a password.
        return "URL"


def checksums(paths: Sequence[Path]) -> dict[str, str]:
    """Each file's SHA-256, by which readers can tell whether they have the same files."""
    digests, names = {}, Counter(path.name for path in set(paths))
    for path in filter(Path.is_file, paths):
        with path.open("rb") as file:
            name = path.name if names[path.name] == 1 else path
            digests[f"SHA-256 of {name}"] = hashlib.file_digest(file, "sha256").hexdigest()
    return digests
