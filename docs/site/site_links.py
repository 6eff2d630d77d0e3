"""Links that work on GitHub work in the site: the same anchors, and a page for each source file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from docutils import nodes
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import TextLexer, get_lexer_for_filename
from pygments.util import ClassNotFound
from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)
linked_sources: dict[str, Path] = {}


def use_github_anchors(app: Sphinx, document: nodes.document) -> None:
    for section in document.findall(nodes.section):
        section["ids"] = [section.get("slug") or section["ids"][0]]


def resolve_links(app: Sphinx, document: nodes.document, page: str) -> None:
    root = Path(app.srcdir)
    for link in document.findall(nodes.reference):
        address = urlsplit(link.get("refuri", ""))
        if address.scheme or not address.path or link.get("internal"):
            continue
        target = ((root / page).parent / unquote(address.path)).resolve()
        if not (target.exists() and target.is_relative_to(root)):
            logger.warning("broken link: %s", link["refuri"], location=link)
            continue
        if (target / "README.md").is_file():
            target /= "README.md"
        name, anchor = app.env.path2doc(target), address.fragment
        if name not in app.env.found_docs:
            name = f"source/{target.relative_to(root).as_posix()}"
            linked_sources[name] = target
            anchor = anchor.partition("-")[0].replace("L", "L-")  # GitHub's #L10-L20
        link["refuri"] = app.builder.get_relative_uri(page, name) + (anchor and f"#{anchor}")
        link["internal"] = True


def source_pages(app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    for name, path in linked_sources.items():
        title = name.removeprefix("source/")
        yield name, {"title": title, "body": f"<h1>{title}</h1>{listing(path)}"}, "page.html"


def listing(path: Path) -> str:
    if path.is_dir():
        names = (entry.name + "/" * entry.is_dir() for entry in path.iterdir())
        text = "\n".join(sorted(name for name in names if name != "__pycache__/"))
    else:
        try:
            text = path.read_text(encoding="utf-8")
        except UnicodeDecodeError:
            text = f"A binary file of {path.stat().st_size:,} bytes. Open it in the repository."
    try:
        lexer = get_lexer_for_filename(path.name, stripnl=False)
    except ClassNotFound:
        lexer = TextLexer(stripnl=False)
    return str(highlight(text, lexer, HtmlFormatter(linespans="L")))


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", use_github_anchors, priority=100)  # before contents are collected
    app.connect("doctree-resolved", resolve_links)
    app.connect("html-collect-pages", source_pages)
