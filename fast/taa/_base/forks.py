"""Refuses to use Polars in a forked process, where it would wait for ever.

A forked process inherits Polars' record of its thread pools, but none of their threads. Nothing
can start them again. If the parent had not started them, the child starts its own and all is well.
"""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from taa._base.errors import InvalidArgument

_POOL_THREAD = re.compile(rb"polars-\d|async-executor|tokio-")


def require_polars(what: str) -> None:
    """Call this before work that Polars may hand to its threads."""
    if _lost:
        raise InvalidArgument(
            f"{what} needs Polars, which would hang here: this process was made by fork after "
            "Polars had started its threads.\n"
            'Start the workers by spawn, as in multiprocessing.get_context("spawn").Pool(), '
            "or fork before the first table is read."
        )


def _runs_polars(process: int) -> bool:
    """Whether a process has started Polars' threads.

    Only Linux lists a process's threads by name. Elsewhere we assume so once Polars is imported.
    """
    if "polars" not in sys.modules:
        return False
    names = []
    for thread in Path(f"/proc/{process}/task").glob("*/comm"):
        with suppress(OSError):  # the thread has just ended
            names.append(thread.read_bytes())
    return not names or any(map(_POOL_THREAD.match, names))


def _was_lost_before_import() -> bool:
    """Whether this is a forked worker that lost Polars' threads before it imported `taa`.

    The hooks below were not yet registered when such a worker was forked.
    """
    processes = sys.modules.get("multiprocessing")
    is_forked = processes and type(processes.current_process()).__name__ == "ForkProcess"
    return bool(is_forked) and _runs_polars(os.getppid()) and not _runs_polars(os.getpid())


def _before_fork() -> None:
    global _child_loses
    _child_loses = _lost or _runs_polars(os.getpid())


def _in_child() -> None:
    global _lost
    _lost = _child_loses


_lost = _child_loses = _was_lost_before_import()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_child=_in_child)
