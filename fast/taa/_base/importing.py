"""Makes importing the package quicker."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Modules live as long as the process, so searching them for garbage is wasted time."""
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
