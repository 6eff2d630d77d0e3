"""The entry point: parses the arguments, runs a command, and turns failures into messages."""

import os
import sys
from collections.abc import Sequence

from taa._base.errors import AlgebraError
from taa._base.settings import configure
from taa._command.arguments import parser
from taa._command.terminal import Terminal

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    terminal = Terminal(json=options.json)
    try:
        with terminal.listening(), configure(max_decompressed_bytes=options.max_decompressed_bytes):
            outcome = options.run(options, terminal)
        terminal.show(outcome)
    except KeyboardInterrupt:
        terminal.say("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python must not flush into the pipe again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (AlgebraError, ImportError, MemoryError, OSError) as error:
        terminal.say(f"error: {str(error) or 'There is not enough memory.'}")
        return BAD_INPUT
    return 0
