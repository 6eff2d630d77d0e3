"""Every code block of the manual runs: in page order, in one namespace and one empty folder."""

import doctest
import os
import re
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

import taa
from taa._base.settings import settings

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
LOOKALIKES = {"", "bash", "console", "ipython", "py", "python3", "shell", "zsh"}
UV_RUN = re.compile(r"\buv run( --(group|extra) \S+| --all-extras)* ")


def run_page(page, folder):
    text = page.read_text(encoding="utf-8")
    lines, namespace = ["", *text.splitlines()], {"__name__": "__main__"}
    for block in MarkdownIt().parse(text):
        if block.type != "fence":
            continue
        language, start = block.info.partition(" ")[0], block.map[0]
        before, where = lines[start].strip(), f"{page.name}, line {start + 1}"
        assert language not in LOOKALIKES, f"{where}: mark the block python, pycon, sh or text"
        if re.fullmatch(r"<!-- not run: \S.* -->", before):
            continue
        if language == "python":
            exec(compile("\n" * (start + 1) + block.content, page, "exec"), namespace)
        elif language == "pycon":
            run_session(block.content, namespace, page, start + 1)
        elif language == "sh":
            in_clone = before == "<!-- run in the clone -->"
            run_shell(block.content, ROOT if in_clone else folder, where)


def run_session(source, namespace, page, line):
    # An empty line within a result is printed as it is, and doctest needs it marked.
    source = re.sub(r"\n\n(?=[^>\n])", "\n<BLANKLINE>\n", source)
    session = doctest.DocTestParser().get_doctest(source, {}, page.name, str(page), line)
    session.globs, report = namespace, []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    result = runner.run(session, out=report.append, clear_globs=False)
    assert result.attempted, f"{page.name}, line {line}: a pycon block needs a >>> prompt"
    assert not result.failed, "".join(report)


def run_shell(source, folder, where):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", UV_RUN.sub("", source)],
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, f"{where}: exit {done.returncode}\n{done.stdout}{done.stderr}"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    empty = tmp_path / "empty"
    empty.mkdir()
    monkeypatch.chdir(empty)
    monkeypatch.syspath_prepend(empty)
    with taa.configure(**asdict(settings)):  # A page may change the settings for good.
        yield empty


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_code_of_a_page_runs(page, folder):
    run_page(page, folder)
    # A page's pictures lie in a folder of its name, and must be those that its code saves.
    for picture in page.with_suffix("").glob("*.svg"):
        assert picture.read_bytes() == (folder / picture.name).read_bytes(), picture


@pytest.mark.parametrize(
    ("block", "message"),
    [
        ("```python\nassert x == 3, 'python ran'\n```", "python ran"),
        ("```pycon\n>>> x\n3\n```", "Got:\n +2"),
        ("```pycon\nx\n```", "needs a >>> prompt"),
        ("- item\n\n  ```sh\n  uv run false\n  true\n  ```", "line 7: exit 1"),
        ("<!-- not run: -->\n```sh\nfalse\n```", "exit 1"),
        ("```bash\ntrue\n```", "mark the block"),
    ],
)
def test_a_broken_block_fails_its_page(block, message, tmp_path, folder):
    page = tmp_path / "page.md"
    page.write_text(f"```python\nx = 2\n```\n\n{block}\n")
    with pytest.raises(AssertionError, match=message):
        run_page(page, folder)
