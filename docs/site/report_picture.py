"""Remake the README's picture: one topic of the report that `taa demo` writes. Needs Chromium."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).parents[1] / "pictures" / "report.png"


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        subprocess.run(["taa", "demo", "--out", folder], check=True)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1000, "height": 800}, offline=True)
        page.goto(Path(folder, "report.html").as_uri())
        # Two passages are as tall as the charts beside them.
        without_third = "blockquote:nth-of-type(3) { display: none }"
        page.locator("#topic-3").screenshot(path=PICTURE, style=without_third, timeout=0)


if __name__ == "__main__":
    main()
