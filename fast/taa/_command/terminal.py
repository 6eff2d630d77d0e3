"""Results go to standard output; notes, progress and errors go to standard error."""

import json
import re
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from taa._base import progress
from taa._base.errors import AlgebraWarning
from taa._kernels import compile_listeners

if TYPE_CHECKING:
    from rich.console import RenderableType

# If standard error is not a terminal, progress is printed as a line: a new stage after at most
# QUIET_SECONDS, and the same stage again after REPEAT_SECONDS. Tests lower these.
QUIET_SECONDS = 3.0
REPEAT_SECONDS = 30.0

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: object) -> str:
    """The text with its control characters escaped, so that it cannot control the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text))


@dataclass(frozen=True)
class Outcome:
    """A command's result: `fields` is what --json prints, and `display` is what people see."""

    fields: dict[str, Any]
    display: "list[RenderableType]"
    error: str | None = None  # If this is set, the input is bad and the result is partial.


class Terminal:
    """Prints a command's result, and collects the warnings that it gives as `notes`."""

    def __init__(self, *, json: bool) -> None:
        self.json = json
        self.notes: list[str] = []
        self._stage = "Starting"
        self._compiling = False

    def say(self, message: str) -> None:
        print(printable(message), file=sys.stderr, flush=True)

    def show(self, outcome: Outcome) -> None:
        if self.json:
            print(json.dumps({**outcome.fields, "notes": self.notes}), flush=True)
            return
        from rich.console import Console

        console = Console(markup=False, emoji=False, highlight=False)
        with console.capture() as capture:
            for part in outcome.display:
                console.print(part, soft_wrap=isinstance(part, str))
        text = re.sub(r" +\n", "\n", capture.get())
        encoded = text.encode(console.encoding, "backslashreplace")
        print(encoded.decode(console.encoding), end="", flush=True)

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Show warnings as notes, each once, and show what long work is doing."""
        compile_listeners.append(self._on_compiling)
        progress.listeners.append(self._on_stage)
        try:
            with warnings.catch_warnings(), _spinner(self) if sys.stderr.isatty() else _log(self):
                warnings.simplefilter("always", AlgebraWarning)
                warnings.showwarning = self._on_warning
                yield
        finally:
            compile_listeners.remove(self._on_compiling)
            progress.listeners.remove(self._on_stage)

    def _on_warning(self, message: Warning | str, *_: Any, **__: Any) -> None:
        text = str(message)
        if text not in self.notes:
            self.notes.append(text)
            self.say(f"note: {text}")

    def _on_stage(self, stage: str) -> None:
        self._stage = stage

    def _on_compiling(self) -> None:
        if not self._compiling:
            self._compiling = True
            self.say("Compiling kernels. They are cached, so later runs start sooner.")


@contextmanager
def _spinner(terminal: Terminal) -> Iterator[None]:
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner, started = Spinner("line"), time.monotonic()

    def frame() -> Spinner:
        spinner.text = Text(f"{printable(terminal._stage)} ({time.monotonic() - started:.0f} s)")
        return spinner

    console = Console(stderr=True, soft_wrap=True)
    with Live(console=console, get_renderable=frame, transient=True, refresh_per_second=6):
        yield


@contextmanager
def _log(terminal: Terminal) -> Iterator[None]:
    done, started = threading.Event(), time.monotonic()

    def report() -> None:
        said, when = None, started
        while not done.wait(QUIET_SECONDS):
            if terminal._stage != said or time.monotonic() - when > REPEAT_SECONDS:
                said, when = terminal._stage, time.monotonic()
                terminal.say(f"{said} ({when - started:.0f} s)")

    thread = threading.Thread(target=report, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
