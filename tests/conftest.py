import os
import shutil
from contextlib import contextmanager

import pytest

# Every kernel runs with Numba's bounds checks here. CI then runs the suite once more without.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")


@pytest.fixture(scope="module")
def browser():
    """Chromium, for one module at a time: Playwright holds the event loop while it runs."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if chromium is None:
        pytest.skip("needs chromium on the PATH")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking"]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def page(browser):
    """An offline tab. The test fails if it asks for anything but a file, or logs an error."""
    context = browser.new_context(offline=True)
    tab, faults = context.new_page(), []
    local = ("file:", "data:")
    tab.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    tab.on("console", lambda message: message.type == "error" and faults.append(message.text))
    tab.on("pageerror", faults.append)
    yield tab
    context.close()
    assert faults == []


@pytest.fixture(scope="session")
def postgres():
    """A real server. Where CI is set its absence is a failure, so that no test is skipped there."""
    from benchmarks.postgres import programs, running_server

    if programs() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs a PostgreSQL server (initdb)")
    with running_server() as server:
        yield server


@pytest.fixture
def disk_full_after():
    """Gives a context in which writing to a file fails after so many bytes."""
    resource = pytest.importorskip("resource")

    @contextmanager
    def limited(size):
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)

    return limited
