"""Runs each contender in its own process, and gives them turns so that all meet the same noise."""

import ctypes
import gc
import re
import sys
import time
from contextlib import ExitStack, suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.answers import agree
from benchmarks.case import Answer, Case
from benchmarks.families import all_cases

# A turn repeats a quick function for this many seconds, and reports its best time.
_TURN = 0.5


class Figure(NamedTuple):
    """A contender's best time, its peak above the loaded process, and the units of its work."""

    seconds: float
    mebibytes: float | None
    units: float


class Failure(Exception):
    """The benchmark cannot go on, and the message says why."""


def measure(name: str, *, small: bool) -> dict[str, Figure]:
    case = all_cases()[name]
    with ExitStack() as stack:
        workers = {c.name: _start(stack, name, n, small) for n, c in enumerate(case.contenders)}
        try:
            for worker in workers.values():
                worker.recv()
            first = {who: _ask(worker, "first") for who, worker in workers.items()}
            check_answers(case, {who: answer for who, (_, _, answer) in first.items()}, small=small)
            best = {who: seconds for who, (seconds, _, _) in first.items()}
            for _ in range(0 if small else case.rounds - 1):
                for who, worker in workers.items():
                    best[who] = min(best[who], _ask(worker, "again"))
        except (EOFError, ConnectionError):
            raise Failure(f"A contender in {name} stopped; its error is above.") from None
    return {
        who: Figure(
            best[who], peak if case.has_memory else None, answer[case.per] if case.per else 1
        )
        for who, (_, peak, answer) in first.items()
    }


def check_answers(case: Case, answers: dict[str, Answer], *, small: bool) -> None:
    ours = case.contenders[0].name
    for contender in case.contenders:
        if contender.expected:
            other, right = "expected", contender.expected(small)
        elif case.per is None:
            other, right = ours, answers[ours]
        else:
            continue
        if not agree(right, found := answers[contender.name]):
            lines = [f"  {other}: {dict(right)}", f"  {contender.name}: {dict(found)}"]
            raise Failure("\n".join([f"The answers in {case.name} differ.", *lines]))


def _start(stack: ExitStack, name: str, contender: int, small: bool) -> Connection:
    context = get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, name, contender, small))
    process.start()
    theirs.close()
    stack.callback(process.join)
    stack.callback(ours.close)
    return ours


def _ask(worker: Connection, request: str) -> Any:
    worker.send(request)
    return worker.recv()


def _serve(parent: Connection, name: str, number: int, small: bool) -> None:
    case = all_cases()[name]
    contender = case.contenders[number]
    contender.prepare(True)()
    run = contender.prepare(small)

    def timed() -> tuple[float, Any]:
        gc.collect()
        start = time.perf_counter()
        result = run()
        return time.perf_counter() - start, result

    def first() -> tuple[float, float | None, Answer]:
        loaded = _reset_peak()
        seconds, result = timed()
        peak = None if loaded is None else _mebibytes("VmHWM") - loaded * (not case.is_about_memory)
        return seconds, peak, dict(contender.answer(result))

    def again() -> float:
        until = time.perf_counter() + _TURN
        times = [timed()[0]]
        while time.perf_counter() < until:
            times.append(timed()[0])
        return min(times)

    with suppress(EOFError, ConnectionError):  # the parent has closed the pipe: we are done
        parent.send("ready")
        while True:
            parent.send(first() if parent.recv() == "first" else again())


def _reset_peak() -> float | None:
    """The memory in use, from which the peak now counts. Only Linux can tell."""
    if sys.platform != "linux":
        return None
    gc.collect()
    try:
        # Otherwise memory that was freed while loading would be used again unseen.
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")
    except (OSError, AttributeError):
        return None
    return _mebibytes("VmRSS")


def _mebibytes(field: str) -> float:
    kibibytes = re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kibibytes[0]) / 1024
