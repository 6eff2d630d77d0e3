"""Writes a report's files into a folder, without harming what else is there."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from taa._analyses.example_one import TopicAnalysis
from taa._base.errors import InvalidArgument, brief
from taa._base.forks import require_polars
from taa._base.progress import announce
from taa._base.writing import writing_to
from taa._files.paths import as_path

PAGE = "report.html"


def write_report(
    analysis: TopicAnalysis,
    folder: str | os.PathLike[str],
    *,
    title: str = "Topics",
    notes: Sequence[str] = (),
    settings: Mapping[str, str] | None = None,
) -> Path:
    """Write a result of `find_topics` as CSV tables and one HTML page, and return the page's path.

    The page shows the funnel, the topics with their best passages, the topics over time, each
    name's matches in context, and the settings. `notes` and `settings` add your own to it. An
    earlier report in the folder is replaced; no other file ever is.
    """
    from taa._reports.findings import gather_findings
    from taa._reports.page import page
    from taa._reports.tables import TABLES, as_csv

    require_polars("write_report")
    if not isinstance(analysis, TopicAnalysis):
        raise InvalidArgument(f"Expected a result of taa.find_topics, not {brief(analysis)}.")
    folder = as_path(folder)
    require_room(folder)
    announce("Writing the report")
    findings = gather_findings(analysis, settings or {})
    markup = page(findings, title, [notes] if isinstance(notes, str) else notes)
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
    with writing_to(folder), tempfile.TemporaryDirectory(dir=folder, prefix=".") as staging:
        Path(staging, PAGE).write_bytes(markup.encode(errors="replace"))
        for name, (header, rows) in TABLES.items():
            Path(staging, name).write_bytes(as_csv(header, rows(findings)))
        for name in (PAGE, *TABLES):
            Path(staging, name).replace(folder / name)
    return folder / PAGE


def require_room(folder: Path) -> None:
    """Refuse a folder that is not writable, or in which a report would replace another file."""
    from taa._reports.page import GENERATOR
    from taa._reports.tables import TABLES

    if folder.exists() and not folder.is_dir():
        raise InvalidArgument(f"{folder} is a file, and a report needs a folder.")
    nearest = next(place for place in (folder, *folder.absolute().parents) if place.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InvalidArgument(f"Cannot write a report in {nearest}. Choose another folder (--out).")
    marks = {PAGE: GENERATOR, **{name: header for name, (header, _) in TABLES.items()}}
    for name, mark in marks.items():
        if (folder / name).exists():
            with (folder / name).open("rb") as file:
                start = file.read(1000)
            if not (folder / PAGE).exists() or mark.encode() not in start:
                raise InvalidArgument(
                    f"{folder / name} is not from an earlier report, and would be replaced. "
                    "Move it, or choose another folder."
                )
