"""A child process that should answer each line with a line, but may hang, exit or flood."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, cast

LONGEST_LINE = 4_000_000
SHORTEST_TIME_LIMIT = 2.0


class ChildFailed(Exception):
    """The child did not answer as it should, and has been stopped."""

    def __init__(self, message: str, *, hung: bool = False) -> None:
        super().__init__(message)
        self.hung = hung


class TimeLimit:
    """How long to wait for an answer.

    Once the backend has hung, the wait is cut to five times its slowest answer, so that many hangs
    do not take many full timeouts.
    """

    def __init__(self, longest: float) -> None:
        self.longest = longest
        self.slowest = 0.0
        self.has_hung = False

    @property
    def seconds(self) -> float:
        if not self.has_hung:
            return self.longest
        return min(self.longest, max(SHORTEST_TIME_LIMIT, 5 * self.slowest))


class Child:
    """A running program. Its last lines on standard error are kept for error messages."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        self.stopped = False
        self._input = cast(IO[bytes], self._process.stdin)
        self._output = cast(IO[bytes], self._process.stdout)
        self._errors: deque[bytes] = deque(maxlen=12)
        self._drain = threading.Thread(target=self._keep_last_errors, daemon=True)
        self._drain.start()
        self._requests: SimpleQueue[bytes | None] = SimpleQueue()
        self._replies: SimpleQueue[bytes] = SimpleQueue()
        threading.Thread(target=self._talk, daemon=True).start()

    def _talk(self) -> None:
        """Writes and reads in a thread of its own, since either may block for ever."""
        while (line := self._requests.get()) is not None:
            reply = b""
            with suppress(OSError, ValueError):
                self._input.write(line + b"\n")
                self._input.flush()
            with suppress(OSError, ValueError):
                reply = self._output.readline(LONGEST_LINE)
            self._replies.put(reply)

    def exchange(self, line: bytes, time_limit: TimeLimit) -> bytes:
        """Sends a line and returns the reply. Raises `ChildFailed` if no whole line comes back."""
        started, seconds = time.monotonic(), time_limit.seconds
        self._requests.put(line)
        try:
            reply = self._replies.get(timeout=seconds)
        except Empty:
            time_limit.has_hung = True
            hint = "Does it flush its output? --timeout allows longer."
            raise self.failed(f"gave no answer within {seconds:.3g} s. {hint}", hung=True) from None
        time_limit.slowest = max(time_limit.slowest, time.monotonic() - started)
        if reply.endswith(b"\n"):
            return reply
        if len(reply) == LONGEST_LINE:
            raise self.failed(f"wrote a line of over {LONGEST_LINE:,} bytes.")
        raise self.failed(f"{self._ending()} before it answered.")

    def failed(self, problem: str, *, hung: bool = False) -> ChildFailed:
        """Stops the child, and returns the exception for the caller to raise."""
        self.stop()
        errors = b"".join(tuple(self._errors)).decode(errors="replace").rstrip()
        tail = f"\nIts last output on standard error:\n{errors}" if errors else ""
        return ChildFailed(f"the backend {problem}{tail}", hung=hung)

    def close(self) -> None:
        """Ends the child's input, and gives it a moment to finish by itself."""
        with suppress(OSError, subprocess.TimeoutExpired):
            self._input.close()
            self._process.wait(1)
        self.stop()

    def stop(self) -> None:
        """Kills the child at once."""
        if self.stopped:
            return
        self.stopped = True
        self._requests.put(None)
        with suppress(OSError):
            if sys.platform == "win32":
                self._process.kill()
            else:  # The whole group is killed, since the command may be a wrapper script.
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()
        self._drain.join(1)
        # A descendant that left the process group may still hold the pipes open. Our threads are
        # then blocked on them, and closing a pipe would block too.
        if not self._drain.is_alive():
            for stream in (self._input, self._output):
                with suppress(OSError):
                    stream.close()

    def _ending(self) -> str:
        """How the child stopped answering, as words for an error message."""
        try:
            status = self._process.wait(1)
        except subprocess.TimeoutExpired:
            return "closed its output"
        if status < 0:
            return f"was ended by signal {-status} ({signal.strsignal(-status)})"
        return f"exited with status {status}"

    def _keep_last_errors(self) -> None:
        with cast(IO[bytes], self._process.stderr) as errors:
            while line := errors.readline(300):
                self._errors.append(line)
