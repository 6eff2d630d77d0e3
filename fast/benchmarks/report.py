"""The results as a table for the terminal, and as the tables and chart of docs/performance.md."""

import json
import math
import os
import platform
import re
from collections.abc import Iterator, Mapping
from html import escape
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from inspect import getdoc
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, TypeAlias

from benchmarks.case import Case
from benchmarks.families import all_cases
from benchmarks.measure import Figure

Results: TypeAlias = Mapping[str, Mapping[str, Figure]]

RESULTS = Path(__file__).with_name("results.json")
PAGE = Path(__file__).parents[2] / "docs" / "performance.md"

_PACKAGES = ["numba", "numpy", "scipy", "scikit-learn", "polars", "python-graphblas"]
_PACKAGES += ["bm25s", "sparse-dot-topn"]
_HEADER = ["Work", "Contender", "Seconds", "Our speed", "Target", "Peak MiB", "Memory target"]


class Comparison(NamedTuple):
    """A peer's time and memory over ours."""

    peer: str
    time: float
    memory: float | None


def comparisons(figures: Mapping[str, Figure]) -> Iterator[Comparison]:
    (_, ours), *peers = figures.items()
    for peer, theirs in peers:
        scale = ours.units / theirs.units
        memory = None
        if ours.mebibytes is not None and theirs.mebibytes is not None:
            memory = scale * theirs.mebibytes / max(ours.mebibytes, 0.1)
        yield Comparison(peer, scale * theirs.seconds / ours.seconds, memory)


def table(results: Results) -> str:
    """Every figure beside its target, for whoever tunes the code."""
    cases = all_cases()
    rows = [row for name, figures in results.items() for row in _rows(cases[name], figures)]
    return _markdown([_HEADER, ["---", "---", "--:", "--:", "---", "--:", "---"], *rows])


def _markdown(rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _peak(figure: Figure) -> str:
    return "" if figure.mebibytes is None else f"{figure.mebibytes:,.0f}"


def page_tables(results: Results) -> str:
    """A table for each family, under its module's description, with one row for each case."""
    cases, parts = all_cases(), []
    header = [["Work", "Seconds", "Peak MiB", "Compared with"], ["---", "--:", "--:", "---"]]
    for family, names in groupby(results, lambda name: name.partition("/")[0]):
        description = getdoc(import_module(f"benchmarks.families.{family}")) or ""
        parts.append(f"**`{family}`**: {description.splitlines()[0]}")
        parts.append(_markdown([*header, *(_summary(cases[n], results[n]) for n in names)]))
    return "\n\n".join(parts)


def _summary(case: Case, figures: Mapping[str, Figure]) -> list[str]:
    (name, ours), others = next(iter(figures.items())), []
    for peer, time, _ in comparisons(figures):
        speed = "" if case.is_about_memory else f" **{time:.3g}×**"
        memory = f" ({_peak(figures[peer])} MiB)" if _peak(figures[peer]) else ""
        others.append(f"{peer}{speed}{memory}")
    work = case.title if name.startswith("taa") else f"{case.title}: {name}"
    return [work, f"{ours.seconds:.3g}", _peak(ours), "; ".join(others)]


def _rows(case: Case, figures: Mapping[str, Figure]) -> Iterator[list[str]]:
    name, ours = next(iter(figures.items()))
    limit = case.seconds_target
    target = "" if limit is None else f"{limit:g} s: {_verdict(ours.seconds <= limit)}"
    room, most = case.mebibytes_target, ""
    if room is not None and ours.mebibytes is not None:
        most = f"{room:g} MiB: {_verdict(ours.mebibytes <= room)}"
    yield [case.title, name, f"{ours.seconds:.3g}", "", target, _peak(ours), most]
    for peer, time, memory in comparisons(figures):
        yield [
            *(
                "",
                peer,
                f"{figures[peer].seconds:.3g}",
                "" if case.is_about_memory else f"{time:.3g}×",
            ),
            _against(time, case.time_targets.get(peer)),
            _peak(figures[peer]),
            _against(memory, case.memory_targets.get(peer)),
        ]


def _against(ratio: float | None, target: float | None) -> str:
    if ratio is None or target is None:
        return ""
    return f"{target:.2g}×: {_verdict(ratio >= target)}"


def _verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def chart(results: Results) -> str:
    """One bar to a peer, on a logarithmic scale from "as fast"."""
    cases = all_cases()
    bars = [
        (f"{cases[name].title} · {peer}", time)
        for name, figures in results.items()
        if not cases[name].is_about_memory
        for peer, time, _ in comparisons(figures)
    ]
    height = 22 * len(bars) + 60

    def place(ratio: float) -> int:
        return round(540 + 40 * min(max(math.log2(ratio), -2.5), 8))

    def text(x: int, y: int, anchor: str, content: str) -> str:
        return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(content)}</text>'

    shapes = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 920 {height}" width="920" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(460, 20, "middle", "How many times as fast taa is"),
    ]
    for ratio in (0.25, 1, 4, 16, 64):
        shapes.append(f'<path d="M{place(ratio)} 32V{height - 24}" stroke="#ccc"/>')
        shapes.append(text(place(ratio), height - 10, "middle", f"{ratio:g}×"))
    for row, (label, time) in enumerate(bars):
        y = 46 + 22 * row
        colour = "#d55e00" if time < 1 else "#56a0d3"
        shapes.append(f'<path d="M540 {y}H{place(time)}" stroke="{colour}" stroke-width="14"/>')
        shapes.append(text(430, y + 4, "end", label))
        shapes.append(text(place(max(time, 1)) + 6, y + 4, "start", f"{time:.3g}×"))
    return "\n".join([*shapes, "</svg>\n"])


def machine() -> str:
    details = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", details.read_text()) if details.exists() else []
    versions = [f"Python {platform.python_version()}"]
    for package in _PACKAGES:
        try:
            versions.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    processor = models[0] if models else platform.machine()
    return f"Measured on {os.cpu_count()} cores ({processor}) with {', '.join(versions)}."


def write(new: Results, *, page: Path = PAGE, store: Path = RESULTS) -> None:
    """Cases that were not run keep their stored figures."""
    stored = json.loads(store.read_text("utf-8")) if store.exists() else {}
    known = {name: {who: Figure(*f) for who, f in rows.items()} for name, rows in stored.items()}
    known.update({name: dict(figures) for name, figures in new.items()})
    results = {name: known[name] for name in all_cases() if name in known}
    lines = [f"{json.dumps(name)}: {json.dumps(figures)}" for name, figures in results.items()]
    store.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    page.with_suffix(".svg").write_text(chart(results), "utf-8")
    opening, closing = "<!-- results: written by the benchmark -->", "<!-- end of results -->"
    before, rest = page.read_text("utf-8").split(opening)
    middle = f"{opening}\n\n{page_tables(results)}\n\n{machine()}\n\n{closing}"
    page.write_text(before + middle + rest.split(closing)[1], "utf-8")
