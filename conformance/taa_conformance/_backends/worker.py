"""A Python backend in a worker process, where it cannot take the run down with it."""

import gc
import importlib
import os
import pickle
import sys
from base64 import b64decode, b64encode
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from taa_conformance._backends.backend import Answer, Backend, Declaration, UsageError
from taa_conformance._backends.child import Child, ChildFailed, TimeLimit
from taa_conformance._backends.module import ModuleBackend, exception_text
from taa_conformance._backends.process import ProcessBackend, crash
from taa_conformance._cases.case import Case
from taa_conformance._cases.grid import Grid
from taa_conformance._kit.adapters import Adapter
from taa_conformance._kit.backend import KitBackend


class WorkerBackend(ProcessBackend):
    """Talks to a worker, which runs this file. Each message is a pickle in Base64 on one line."""

    def __init__(self, module: str, timeout: float) -> None:
        # -P keeps the working folder from shadowing the suite's own imports.
        command = [sys.executable, "-P", "-X", "faulthandler", "-m", __name__]
        self.module = module
        super().__init__(module, command, timeout)

    def greet(self, child: Child, time_limit: TimeLimit) -> Declaration:
        reply = _unpack(child.exchange(_pack((self.module, sys.path)), time_limit))
        if not isinstance(reply, Declaration):
            raise ChildFailed(reply)
        return reply

    def ask(self, child: Child, case: Case, expected: Sequence[Grid]) -> Answer:
        request = case, expected if self.declaration.kit else ()
        try:
            answer: Answer = _unpack(child.exchange(_pack(request), self.time_limit))
        except ChildFailed as error:
            return crash(error, len(case.steps) - 1)
        return answer


def _pack(message: object) -> bytes:
    return b64encode(pickle.dumps(message))


def _unpack(line: bytes) -> Any:
    return pickle.loads(b64decode(line))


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


def in_this_process(given: Any) -> Backend:
    """The backend for a module, an adapter, or a module whose `backend` is an adapter."""
    if isinstance(given, Adapter):
        return KitBackend(type(given).__name__, given)
    if isinstance(adapter := getattr(given, "backend", None), Adapter):
        return KitBackend(getattr(given, "__name__", type(adapter).__name__), adapter)
    for candidate in (given, adapter):
        if isinstance(candidate, type) and issubclass(candidate, Adapter):
            raise UsageError(f"Give an instance of the adapter: {candidate.__name__}().")
    return ModuleBackend(given)


def _named_backend(name: str, search_path: list[str]) -> Backend:
    """Imports a backend. `name` is MODULE, or MODULE:NAME for one of a module's adapters."""
    module_name, _, attribute = name.rpartition(":")
    if not (module_name and attribute.isidentifier()):
        module = import_backend(name, search_path)
        backend = in_this_process(module)
        has_a_kit = any(getattr(module, base, None) for base in ("ByLabel", "ByPosition"))
        if has_a_kit and not backend.declaration.operators:
            raise UsageError("it names no adapter. End it with a line such as: backend = Mine()")
        return backend
    module = import_backend(module_name, search_path)
    if not isinstance(adapter := getattr(module, attribute, None), Adapter):
        raise UsageError(f"{module_name} has no instance of an adapter that is named {attribute}")
    return KitBackend(f"{module.__name__}:{attribute}", adapter)


def _serve() -> None:
    """The worker's main loop: it loads the backend, and then answers one case per line."""
    # The messages move to private copies of standard input and output. The backend then reads an
    # empty input and prints to standard error, so it cannot corrupt them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(message: object) -> None:
        replies.write(_pack(message) + b"\n")
        replies.flush()

    # Cases make many small tuples and no cycles, so frequent collections would waste time.
    gc.set_threshold(50_000)
    try:
        backend = _named_backend(*_unpack(requests.readline()))
    except Exception as error:
        send(str(error) if isinstance(error, UsageError) else exception_text(error))
        return
    send(backend.declaration)
    for line in requests:
        send(backend.answer(*_unpack(line)))


if __name__ == "__main__":
    _serve()
