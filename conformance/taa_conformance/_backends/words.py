"""Splitting a command into words and joining them again, by the rules of this system."""

import shlex
import subprocess
import sys
from collections.abc import Sequence

from taa_conformance._backends.backend import UsageError

IS_WINDOWS = sys.platform == "win32"


def split_command(command: str) -> list[str]:
    """Splits a command as a shell would. On Windows a backslash is not an escape."""
    lexer = shlex.shlex(command, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if IS_WINDOWS:
        lexer.escape = ""
    try:
        return list(lexer)
    except ValueError as error:
        raise UsageError(f"Cannot read the command {command!r}: {error}.") from None


def command_text(words: Sequence[str]) -> str:
    """The words as one command, quoted for this system's shell."""
    return subprocess.list2cmdline(words) if IS_WINDOWS else shlex.join(words)
