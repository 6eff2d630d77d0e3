"""Runs as one self-contained HTML page, with no scripts."""

import html
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from taa_conformance._cases.operators import OPERATORS, SIGNATURES
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._reports.exhibits import (
    Entry,
    Exhibit,
    expected_and_actual,
    printable,
    program_and_inputs,
)
from taa_conformance._reports.formulas import FORMULAS
from taa_conformance._reports.text import counted, fault_notes, label, run_notes
from taa_conformance._runs.report import Report, Verdict

# The outcomes from worst to best. Each has a sign, for readers who cannot tell the colours apart.
SIGNS = {
    "crashed": "‼",
    "failed": "✗",
    "unexpected_pass": "?",
    "known_failure": "△",
    "passed": "✓",
    "unsupported": "–",
}
HTML_START = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Conformance of """
MOST_FAULTS_OPEN = 6

# The verdicts in each cell of the table, by its row's name and its semiring. The semiring is None
# for the last column.
Groups = dict[tuple[str, str | None], list[Verdict]]


def html_text(reports: Sequence[Report]) -> str:
    names = ", ".join(_text(report.declaration.name) for report in reports)
    groups = [_grouped(report) for report in reports]
    faults = "".join(map(_faults, range(len(reports)), reports))
    known = "".join(map(_known_failures, range(len(reports)), reports))
    legend = " ".join(_tag(name, f"{sign} {label(name)}") for name, sign in SIGNS.items())
    return f"""{HTML_START}{names}</title>
<link rel="icon" href="data:,">
<style>{Path(__file__).with_suffix(".css").read_text(encoding="utf-8")}</style>
<main>
<h1>Conformance to the algebra of text associative arrays</h1>
<div class="cards">{"".join(map(_card, range(len(reports)), reports))}</div>
{faults}
<h2>Operators and semirings</h2>
<p>A cell gives its worst outcome, and how many of its cases had it. {legend}</p>
<div class="scroll" tabindex="0">{_matrix(reports, groups)}</div>
{known}
</main>
</html>
"""


def _text(text: str) -> str:
    return html.escape(printable(text, 100_000))


def _tag(outcome: str, text: str) -> str:
    return f'<span class="tag {outcome}">{text}</span>'


def _grouped(report: Report) -> Groups:
    groups: Groups = defaultdict(list)
    for verdict in report.verdicts:
        item = verdict.item
        groups[item.operator or f"{item.source}s", item.semiring].append(verdict)
    return groups


def _card(number: int, report: Report) -> str:
    """The summary of one backend, at the top of the page."""
    verdict = _tag("passed", "OK") if report.ok else _tag("failed", "FAILED")
    counts = " ".join(
        _tag(name, f"{count:,} {label(name)}") for name, count in report.counts.items() if count
    )
    errors = "".join(f'<p class="failed">{_text(error)}</p>' for error in report.errors)
    notes = "".join(f'<p class="faint">{_text(line)}</p>' for line in run_notes(report))
    heading = f"<h3>{_text(report.declaration.name)} {verdict}</h3>"
    faults = "".join(
        f'<li><a href="#{_fault_anchor(number, place)}">{_text(fault.title)}</a></li>'
        for place, fault in enumerate(report.faults)
    )
    faults = faults and f"<ol>{faults}</ol>"
    return f'<section class="card">{heading}{faults}<p>{counts}</p>{errors}{notes}</section>'


def _matrix(reports: Sequence[Report], groups: Sequence[Groups]) -> str:
    """The table of outcomes, with a row for each operator and a column for each semiring."""
    several = len(reports) > 1
    headings = ["Operator", *["Backend"] * several, *SEMIRINGS, "Programs"]
    bodies = []
    anchors = list(map(_anchors, range(len(reports)), reports))
    for row in (*OPERATORS, "laws", "examples"):
        if not any(name == row for group in groups for name, _ in group):
            continue
        rule = f'<span class="faint">{SIGNATURES[row].rule}</span> ' if row in SIGNATURES else ""
        lines = []
        for number, (report, group) in enumerate(zip(reports, groups, strict=True)):
            start = "" if number else f'<th scope="row" rowspan="{len(reports)}">{rule}{row}</th>'
            if several:
                start += f'<th scope="row" class="faint">{_text(report.declaration.name)}</th>'
            cells = (
                _cell(anchors[number], group.get((row, column), []))
                for column in (*SEMIRINGS, None)
            )
            lines.append(f"<tr>{start}{''.join(cells)}</tr>")
        bodies.append(f"<tbody>{''.join(lines)}</tbody>\n")
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    kind = "matrix several" if several else "matrix"
    return f'<table class="{kind}"><thead><tr>{head}</tr></thead>\n{"".join(bodies)}</table>'


def _fault_anchor(backend: int, place: int) -> str:
    return f"backend{backend + 1}-fault{place + 1}"


def _known_anchor(backend: int, place: int) -> str:
    return f"backend{backend + 1}-known{place + 1}"


def _by_note(report: Report) -> list[list[Verdict]]:
    """The cases that the file of known failures lists, grouped by their reason."""
    groups = defaultdict(list)
    for verdict in report.verdicts:
        if verdict.outcome in ("known_failure", "unexpected_pass"):
            groups[verdict.note].append(verdict)
    return list(groups.values())


def _anchors(backend: int, report: Report) -> dict[str, str]:
    """For the id of each case that has an entry on the page, the anchor of that entry."""
    entries = [
        *((_fault_anchor(backend, n), fault.explained) for n, fault in enumerate(report.faults)),
        *((_known_anchor(backend, n), group) for n, group in enumerate(_by_note(report))),
    ]
    return {verdict.item.id: anchor for anchor, verdicts in entries for verdict in verdicts}


def _cell(anchors: Mapping[str, str], verdicts: list[Verdict]) -> str:
    counts = Counter(verdict.outcome for verdict in verdicts)
    worst = next((outcome for outcome in SIGNS if counts[outcome]), None)
    if worst is None:
        return "<td></td>"
    text = f"{SIGNS[worst]} {counts[worst]}"
    if counts[worst] < len(verdicts):
        text += f"/{len(verdicts)}"
    if anchor := anchors.get(next(v.item.id for v in verdicts if v.outcome == worst)):
        text = f'<a href="#{anchor}">{text}</a>'
    title = ", ".join(f"{count} {label(outcome)}" for outcome, count in counts.items())
    return f'<td class="{worst}" title="{title}">{text}</td>'


def _faults(backend: int, report: Report) -> str:
    entries = []
    for place, fault in enumerate(report.faults):
        start = f'id="{_fault_anchor(backend, place)}"{" open" * (place < MOST_FAULTS_OPEN)}'
        title = f"{place + 1}. {fault.title}"
        entries.append(_entry(start, title, fault_notes(fault), fault.shown, fault.explained))
    heading = f"<h2>{counted(len(entries), 'fault')} of {_text(report.declaration.name)}</h2>\n"
    return heading + "".join(entries) if entries else ""


def _known_failures(backend: int, report: Report) -> str:
    entries = [
        _entry(f'id="{_known_anchor(backend, place)}" open', group[0].note, [], group[0], group)
        for place, group in enumerate(_by_note(report))
    ]
    heading = f"<h2>Known failures of {_text(report.declaration.name)}</h2>\n"
    return heading + "".join(entries) if entries else ""


def _entry(
    attributes: str, title: str, remarks: Sequence[str], shown: Verdict, verdicts: Sequence[Verdict]
) -> str:
    """A collapsible section that shows one failure in full, and lists the ids of `verdicts`."""
    tag = _tag(shown.outcome, label(shown.outcome))
    parts = [f"<summary>{tag} <strong>{_text(title)}</strong></summary>"]
    parts += [f"<p>{_text(remark)}</p>" for remark in remarks]
    if failure := shown.failure:
        calls, inputs = program_and_inputs(failure)
        sides = expected_and_actual(failure.difference, failure.expected, failure.actual)
        parts += [
            f'<p class="rule"><span class="faint">{_text(shown.rule_text)}:</span> '
            f"{_text(FORMULAS[failure.operator])} "
            '<span class="faint">(in full in spec/definitions.md)</span></p>',
            _block([*calls, "", shown.message]),
            f'<div class="tables">{"".join(map(_exhibit_html, [*inputs, *sides]))}</div>',
        ]
    if shown.replay:
        parts += ['<p class="faint">To run this case again:</p>', _block([shown.replay], "replay")]
    summary = f"<summary>Its {counted(len(verdicts), 'case')}, for <code>--id</code></summary>"
    parts.append(f"<details>{summary}{_block(verdict.item.id for verdict in verdicts)}</details>")
    return f"<details {attributes}>{''.join(parts)}</details>\n"


def _block(lines: Iterable[str], kind: str = "text") -> str:
    return f'<pre class="{kind}">' + "\n".join(map(_text, lines)) + "</pre>"


def _exhibit_html(table: Exhibit) -> str:
    def cell(entry: Entry, is_key: bool) -> str:
        text = f"<mark>{_text(entry.text)}</mark>" if entry.differs else _text(entry.text)
        return f"<th>{text}</th>" if is_key else f"<td>{text}</td>"

    rows = "".join(
        f"<tr>{''.join(cell(entry, 0 in (i, j)) for j, entry in enumerate(line))}</tr>"
        for i, line in enumerate(table.lines)
    )
    footnote = f"<code>{_text(table.footnote)}</code>" if table.footnote else ""
    caption = f"<figcaption>{_text(table.title)}</figcaption>"
    return f'<figure>{caption}<table class="grid">{rows}</table>{footnote}</figure>'
