"""Writing a report to a file. Only an earlier report of the same kind may be overwritten."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from taa_conformance._backends.backend import UsageError
from taa_conformance._runs.report import Report
from taa_reference._writing import write_whole


class Output(NamedTuple):
    """A file to write. An earlier file of its `kind` is recognised by its `start`."""

    path: Path
    kind: str
    start: str
    text: Callable[[Sequence[Report]], str]

    def check(self) -> None:
        """Raises `UsageError` if the path cannot be used, or holds a file of another kind."""
        try:
            if self.path.is_dir() or not self.path.parent.is_dir():
                raise UsageError(f"Cannot write {self.path}: give a file in a folder that exists.")
            if not self.path.is_file():  # It is new, or a device such as /dev/stdout.
                return
            with self.path.open(encoding="utf-8-sig", errors="replace") as file:
                start = file.read(len(self.start))
        except OSError as error:
            raise UsageError(f"Cannot write {self.path}: {error.strerror}.") from None
        if start not in ("", self.start):
            raise UsageError(
                f"Cannot write {self.path}: it is not an earlier {self.kind} of taa-conformance. "
                "Choose another name, or remove the file."
            )

    def write(self, reports: Sequence[Report]) -> None:
        self.check()  # The file may have changed during the run.
        text = self.text(reports)
        try:
            write_whole(self.path, text)
        except OSError as error:
            raise UsageError(f"Cannot write {self.path}: {error.strerror}.") from None
