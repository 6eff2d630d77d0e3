"""The entry point: parses the arguments, runs a command, and turns failures into messages."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from taa._base.errors import AlgebraError
from taa._base.settings import configure
from taa._command.terminal import Terminal

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        # We own the process, so we can skip garbage collections that would find little to free.
        gc.set_threshold(1_000_000)
        atexit.register(gc.freeze)
    from taa._command.arguments import parser  # It imports every command.

    options = parser().parse_args(arguments)
    options.arguments = sys.argv[1:] if arguments is None else arguments  # A report shows them.
    terminal = Terminal(json=options.json)
    try:
        with terminal.listening(), configure(max_decompressed_bytes=options.max_decompressed_bytes):
            outcome = options.run(options, terminal)
        terminal.show(outcome)
        if outcome.error:
            terminal.say(f"error: {outcome.error}")
            return BAD_INPUT
    except KeyboardInterrupt:
        terminal.say("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        # A program such as `head` closed the pipe. Python must not flush into it again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (AlgebraError, ImportError, MemoryError, OSError) as error:
        terminal.say(f"error: {str(error) or 'There is not enough memory.'}")
        return BAD_INPUT
    return 0
