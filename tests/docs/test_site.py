"""The site builds, which runs the notebooks, and holds together without the network."""

import re
import runpy
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from taa_reference.laws import LAWS

ROOT = Path(__file__).parents[2]


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.links = {""}, []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name in ("id", "name"):
                self.anchors.add(value)
            elif name in ("href", "src"):
                self.links.append(urlsplit(value))


def build(source, site):
    command = [sys.executable, "-m", "sphinx", "-q", "-W", "-c", ROOT / "docs/site", source, site]
    return subprocess.run(command, capture_output=True, text=True)


def broken_links(site):
    pages = {path: Page(path) for path in site.rglob("*.html")}
    broken = set()
    for path, page in pages.items():
        for link in {link for link in page.links if not link.scheme}:
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            lost = target in pages and unquote(link.fragment) not in pages[target].anchors
            if lost or not target.exists():
                broken.add(f"{path.relative_to(site)}: {link.geturl()}")
    return broken


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built").resolve() / "site"
    built = build(ROOT, folder)
    assert built.returncode == 0, built.stderr
    yield folder
    shutil.rmtree(folder)


# One test, so that parallel workers do not each build the site.
def test_the_site_is_whole_and_reads_offline(site, request):
    assert broken_links(site) == set()

    page = request.getfixturevalue("page")  # only now, so that links are checked without Chromium
    sources = [path for part in ("docs", "spec") for path in (ROOT / part).rglob("*")]
    pages = {
        path.relative_to(ROOT).with_suffix(".html").as_posix()
        for path in sources
        if path.suffix in (".md", ".ipynb") and ".ipynb_checkpoints" not in path.parts
    }
    page.goto((site / "index.html").as_uri())
    sidebar = page.locator(".sidebar-tree a")
    assert set(sidebar.evaluate_all("links => links.map(a => a.getAttribute('href'))")) == pages

    for name in sorted(pages):
        html = (site / name).read_text(encoding="utf-8")
        if (ROOT / name).with_suffix(".ipynb").exists():
            assert "is not answered yet" in html
            assert "output stderr" not in html, f"{name} prints a warning"

    page.goto((site / "docs/course/2-arrays-and-products.html").as_uri())
    assert page.locator("math[display=block]").bounding_box()["height"] > 20
    assert "Ash" in page.locator(".taa-grid").first.inner_text()

    page.goto((site / "docs/course/3-from-a-sentence-to-n-grams.html").as_uri())
    stepper = page.frame_locator("iframe")
    stepper.locator("#next").press("Enter")
    assert stepper.locator("#place").inner_text() == "2 of 8"


def test_broken_links_are_found_and_diagrams_drawn(tmp_path):
    source, site = tmp_path.resolve() / "source", tmp_path.resolve() / "site"
    for folder in ("docs", "spec"):
        (source / folder).mkdir(parents=True)
    (source / "code.py").write_text("one = 1\n")
    (source / "docs/new.md").write_text("# New\n\n## 2.6 `a_b` Sum₂\n\n<a id='raw'></a>\n")
    good = "[a](docs/new.md#26-a_b-sum₂) [b](docs/new.md#raw) [c](code.py#L1) [d](spec)"
    bad = "[e](docs/new.md#gone) [f](code.py#L2) [g](gone.py)"
    diagram = "```mermaid\ngraph LR; A --> B\n```"
    (source / "README.md").write_text(f"# Home\n\n{good} {bad}\n\n{diagram}\n")
    assert "broken link: gone.py" in build(source, site).stderr
    broken = {link.partition(": ")[2] for link in broken_links(site)}
    assert broken == {"docs/new.html#gone", "source/code.py.html#L-2", "gone.py"}
    assert 'src="data:image/svg+xml' in (site / "index.html").read_text(encoding="utf-8")


def test_the_api_page_is_current():
    api = runpy.run_path(str(ROOT / "docs/site/api.py"))
    is_current = api["PAGE"].read_text(encoding="utf-8") == api["page"]()
    assert is_current, "Run: uv run python docs/site/api.py"


def test_the_readme_lists_every_page_and_counts_the_laws():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"(?m)^\| \[.+?\]\(docs/([\w-]+\.md)\)", readme)
    assert sorted(listed) == sorted(page.name for page in (ROOT / "docs").glob("*.md"))
    assert f"All {sum(law.true for law in LAWS.values())} [laws]" in readme
