"""A Python backend in a worker process, where it cannot take the run down with it."""

import importlib
import os
import pickle
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from taa_conformance._backends.backend import Answer, Declaration, UsageError
from taa_conformance._backends.child import Broken, Child, Patience
from taa_conformance._backends.module import ModuleBackend, exception_text
from taa_conformance._backends.process import ProcessBackend, crash
from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import Grid


class WorkerBackend(ProcessBackend):
    def __init__(self, module: str, timeout: float) -> None:
        # -P keeps the working folder from shadowing the suite's own imports.
        command = [sys.executable, "-P", "-X", "faulthandler", "-m", __name__]
        self.module = module
        super().__init__(module, command, timeout)

    def greet(self, child: Child, patience: Patience) -> Declaration:
        reply = _unpack(child.exchange(_pack((self.module, sys.path)), patience))
        if not isinstance(reply, Declaration):
            raise Broken(reply)
        return reply

    def ask(self, child: Child, case: Case, expected: Sequence[Grid]) -> Answer:
        try:
            answer: Answer = _unpack(child.exchange(_pack(case), self.patience))
        except Broken as error:
            return crash(error, len(case.steps) - 1)
        return answer


def _pack(message: object) -> bytes:
    return pickle.dumps(message).hex().encode()


def _unpack(line: bytes) -> Any:
    return pickle.loads(bytes.fromhex(line.decode()))


def import_backend(name: str, search_path: list[str]) -> Any:
    """A module by its name, or by the path of its file or folder."""
    folder = Path.cwd()
    if name.endswith(".py") or os.sep in name or "/" in name:
        path = Path(name).resolve()
        if not path.exists():
            raise UsageError(f"there is no file {name}")
        folder, name = path.parent, path.stem
        if name in sys.modules:
            raise UsageError(f"the name {name} is taken by another module. Rename the file.")
    sys.path[:] = [str(folder), *search_path]
    return importlib.import_module(name)


def _serve() -> None:
    # The backend's prints go to standard error and its input is empty, whatever it does.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(message: object) -> None:
        replies.write(_pack(message) + b"\n")
        replies.flush()

    try:
        backend = ModuleBackend(import_backend(*_unpack(requests.readline())))
    except Exception as error:
        send(str(error) if isinstance(error, UsageError) else exception_text(error))
        return
    send(backend.declaration)
    for line in requests:
        send(backend.answer(_unpack(line)))


if __name__ == "__main__":
    _serve()
