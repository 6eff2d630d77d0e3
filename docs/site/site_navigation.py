"""The sidebar lists every page, in the order of the last link to each in its part's index."""

import os
import shutil
from pathlib import Path

from sphinx.application import Sphinx

# A page belongs to the last part whose folder holds it.
PARTS = {
    "docs/": ("Manual", "README.md"),
    "docs/course/": ("Course", "docs/course/README.md"),
    "spec/": ("Specification", "spec/README.md"),
}


def contents(app: Sphinx, folder: str) -> str:
    caption, index = PARTS[folder]
    path = Path(app.srcdir, index)
    text = path.read_text(encoding="utf-8") if path.exists() else ""

    def place(page: str) -> tuple[bool, bool, int, str]:
        link = Path(os.path.relpath(app.env.doc2path(page), path.parent)).as_posix()
        return link != "README.md", f"({link})" not in text, text.rfind(f"({link})"), page

    pages = [
        page
        for page in app.env.found_docs
        if [part for part in PARTS if page.startswith(part)][-1:] == [folder]
    ]
    entries = "\n".join(sorted(pages, key=place))
    return f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n"


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    if page == app.config.root_doc:
        source[0] += "".join(contents(app, folder) for folder in PARTS)


def copy_home_page(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copyfile(app.outdir / "README.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.connect("env-get-outdated", lambda app, *changes: [app.config.root_doc])
    app.connect("source-read", add_contents)
    app.connect("build-finished", copy_home_page)
