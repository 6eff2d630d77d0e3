"""What a new process costs: the import, the demo, and the demo with nothing compiled yet."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.case import Case, Contender

IMPORT = [sys.executable, "-c", "import taa"]
DEMO = [str(Path(sys.executable).with_name("taa")), "demo"]


def _run(command: list[str], *, is_cold: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | ({"TAA_CACHE_DIR": folder} if is_cold else {})
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)


def _case(
    name: str, title: str, command: list[str], target: float, *, is_cold: bool = False
) -> Case:
    def prepare(small: bool) -> Callable[[], None]:
        # The first of the timed rounds warms the cache, where one is used.
        return lambda: _run(IMPORT if small else command, is_cold=is_cold)

    contender = Contender("taa", prepare, lambda _: {})
    return Case(name, title, [contender], seconds_target=target, has_memory=False)


CASES = [
    _case("import", "`import taa`, with Python's own start", IMPORT, 0.4),
    _case("demo", "`taa demo`, warm cache", DEMO, 4),
    _case("first-run", "`taa demo`, the first run ever", DEMO, 15, is_cold=True),
]
