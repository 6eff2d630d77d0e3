"""The one decorator for kernels: compiled on first call, without the GIL, cached on disk."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from taa._kernels import compile_listeners
from taa._kernels.cache import CheckedCache

Function = TypeVar("Function", bound=Callable[..., Any])

_configuration = Lock()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    folder = _cache_folder(Path(function.__code__.co_filename).parent)
    compiled: Any = uncached(function)
    if folder is not None and (found := _cache_in(folder, function)):
        compiled._cache = found
    return cast(Function, compiled)


def _cache_in(folder: Path, function: Callable[..., Any]) -> CheckedCache | None:
    # Numba reads this setting once, as the cache is made, so other users of Numba never see it.
    with _configuration:
        before, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            found = CheckedCache(function)
        except (OSError, RuntimeError):  # RuntimeError: Numba can write nowhere
            return None
        finally:
            numba.config.CACHE_DIR = before
    # Numba falls back on folders of its own choice, where stale code would go unnoticed.
    return found if Path(found.cache_path).is_relative_to(folder) else None


def uncached(function: Function) -> Function:
    """Compile a function that closes over a user's code, which no cache key can describe."""
    return cast(Function, numba.njit(function, nogil=True))


def step(function: Function) -> Function:
    """Compile a small function that only kernels call, into its callers."""
    return cast(Function, numba.njit(function, forceinline=True, no_cpython_wrapper=True))


@cache
def _cache_folder(family: Path) -> Path | None:
    """A writable folder named for every source that a kernel of this family can call.

    Numba itself watches only the kernel's own file, and ignores the bounds-check setting.
    """
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for source in sorted([*Path(__file__).parent.glob("*.py"), *family.glob("*.py")]):
        digest.update(source.read_bytes())
    try:
        folder = cache_root() / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):  # RuntimeError: there is no home folder
        return None
    return folder


def cache_root() -> Path:
    if given := os.environ.get("TAA_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
        return Path(given)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return (Path(base) if base else Path.home() / ".cache") / "text-algebra"


class _Announcer(event.Listener):  # type: ignore[misc]
    def on_start(self, happening: Any) -> None:
        # Every compilation in the process comes here, also of functions that have no module.
        if str(happening.data["dispatcher"].py_func.__module__).startswith("taa."):
            for listener in compile_listeners:
                listener()

    def on_end(self, happening: Any) -> None:
        return None


event.register("numba:compile", _Announcer())
