"""A backend in a process of its own, started again whenever it breaks."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from taa_conformance._backends.backend import Answer, Declaration, UsageError
from taa_conformance._backends.child import Child, ChildFailed, TimeLimit
from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import Grid

MOST_FAILED_STARTS = 3
LEAST_SECONDS_TO_START = 10.0


class ProcessBackend(ABC):
    """Starts and restarts the process. A subclass says how to talk to it."""

    def __init__(self, label: str, command: Sequence[str], timeout: float) -> None:
        self.command = command
        self.time_limit = TimeLimit(timeout)
        self.child: Child | None = None
        self.failed_starts: list[str] = []
        try:
            self.declaration = self._start()
        except ChildFailed as error:
            raise UsageError(f"Cannot start {label}: {error}") from None

    @abstractmethod
    def greet(self, child: Child, time_limit: TimeLimit) -> Declaration:
        """Asks a new process what it supports."""

    @abstractmethod
    def ask(self, child: Child, case: Case, expected: Sequence[Grid]) -> Answer:
        """Sends a case to the process, and reads its answer."""

    def answer(self, case: Case, expected: Sequence[Grid]) -> Answer:
        while self.child is None:
            if len(self.failed_starts) == MOST_FAILED_STARTS:
                message = f"the backend no longer starts: {self.failed_starts[-1]}"
                return Answer(crashed=True, message=message)
            try:
                self._start()
                self.failed_starts.clear()
            except ChildFailed as error:
                self.failed_starts.append(str(error))
        child, self.child = self.child, None
        try:
            answer = self.ask(child, case, expected)
        except BaseException:
            child.stop()
            raise
        self.child = None if child.stopped else child
        return answer

    def close(self) -> None:
        if self.child is not None:
            self.child.close()
            self.child = None

    def _start(self) -> Declaration:
        time_limit = TimeLimit(max(self.time_limit.longest, LEAST_SECONDS_TO_START))
        try:
            child = Child(self.command)
        except OSError as error:
            raise ChildFailed(f"{self.command[0]}: {error.strerror}") from None
        try:
            declaration = self.greet(child, time_limit)
        except BaseException:
            child.stop()
            raise
        self.child = child
        return declaration


def crash(error: ChildFailed, step: int) -> Answer:
    """The answer of a backend whose process failed at `step`."""
    return Answer(step=step, crashed=True, hung=error.hung, message=str(error))
