"""Makes importing the package quicker."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector. What an import makes lives as long as the process anyway."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            # Together these move the new objects to the oldest generation, without a search.
            gc.freeze()
            gc.unfreeze()
        if was_enabled:
            gc.enable()
