"""Runs as one self-contained HTML page, with no scripts."""

import html
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from taa_conformance._cases.operators import OPERATORS, SIGNATURES
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._reports.exhibits import (
    Entry,
    Table,
    expected_and_actual,
    printable,
    program_and_inputs,
)
from taa_conformance._reports.text import label, standing
from taa_conformance._runs.report import Report, Verdict

# From worst to best, each with a sign, so that colour is not all that tells them apart.
SIGNS = {
    "crashed": "‼",
    "failed": "✗",
    "unexpected_pass": "?",
    "known_failure": "△",
    "passed": "✓",
    "unsupported": "–",
}
NOTABLE = ("crashed", "failed", "unexpected_pass", "known_failure")
MOST_SHOWN_IN_A_CELL = 3

# A cell of the table: a row, and a semiring or else None.
Groups = dict[tuple[str, str | None], list[Verdict]]


def html_text(reports: Sequence[Report]) -> str:
    names = ", ".join(_text(report.declaration.name) for report in reports)
    groups = [_grouped(report) for report in reports]
    details = "".join(map(_details, range(len(reports)), reports, groups))
    legend = " ".join(_tag(name, f"{sign} {label(name)}") for name, sign in SIGNS.items())
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Conformance of {names}</title>
<link rel="icon" href="data:,">
<style>{Path(__file__).with_suffix(".css").read_text(encoding="utf-8")}</style>
<main>
<h1>Conformance to the algebra of text associative arrays</h1>
<div class="cards">{"".join(map(_card, reports))}</div>
<h2>Operators and semirings</h2>
<p>A cell gives its worst outcome, and how many of its cases had it. {legend}</p>
<div class="scroll" tabindex="0">{_matrix(reports, groups)}</div>
{details}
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


def _card(report: Report) -> str:
    verdict = _tag("passed", "OK") if report.ok else _tag("failed", "FAILED")
    counts = " ".join(
        _tag(name, f"{count:,} {label(name)}") for name, count in report.counts.items() if count
    )
    errors = "".join(f'<p class="failed">{_text(error)}</p>' for error in report.errors)
    notes = "".join(f'<p class="faint">{_text(line)}</p>' for line in standing(report))
    heading = f"<h3>{_text(report.declaration.name)} {verdict}</h3>"
    return f'<section class="card">{heading}<p>{counts}</p>{errors}{notes}</section>'


def _matrix(reports: Sequence[Report], groups: Sequence[Groups]) -> str:
    several = len(reports) > 1
    headings = ["Operator", *["Backend"] * several, *SEMIRINGS, "Programs"]
    bodies = []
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
                _cell(_anchor(number, row, column), group.get((row, column), []))
                for column in (*SEMIRINGS, None)
            )
            lines.append(f"<tr>{start}{''.join(cells)}</tr>")
        bodies.append(f"<tbody>{''.join(lines)}</tbody>\n")
    head = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
    kind = "matrix several" if several else "matrix"
    return f'<table class="{kind}"><thead><tr>{head}</tr></thead>\n{"".join(bodies)}</table>'


def _anchor(backend: int, row: str, column: str | None) -> str:
    return f"backend{backend + 1}-{row}-{column or 'programs'}".lower()


def _cell(anchor: str, verdicts: list[Verdict]) -> str:
    counts = Counter(verdict.outcome for verdict in verdicts)
    worst = next((outcome for outcome in SIGNS if counts[outcome]), None)
    if worst is None:
        return "<td></td>"
    text = f"{SIGNS[worst]} {counts[worst]}"
    if counts[worst] < len(verdicts):
        text += f"/{len(verdicts)}"
    if worst in NOTABLE:
        text = f'<a href="#{anchor}">{text}</a>'
    title = ", ".join(f"{count} {label(outcome)}" for outcome, count in counts.items())
    return f'<td class="{worst}" title="{title}">{text}</td>'


def _details(number: int, report: Report, groups: Groups) -> str:
    parts = []
    for (row, column), verdicts in groups.items():
        notable = [verdict for kind in NOTABLE for verdict in verdicts if verdict.outcome == kind]
        notable.sort(key=lambda verdict: not verdict.shrunk)
        for place, verdict in enumerate(notable[:MOST_SHOWN_IN_A_CELL]):
            start = "" if place else f' id="{_anchor(number, row, column)}" open'
            parts.append(f"<details{start}>{_verdict(verdict)}</details>\n")
        if rest := notable[MOST_SHOWN_IN_A_CELL:]:
            lines = (f"{v.item.id}: {label(v.outcome)}: {v.message.splitlines()[0]}" for v in rest)
            summary = f"<summary>{len(rest)} more; <code>--id</code> replays each</summary>"
            parts.append(f"<details>{summary}{_block(lines)}</details>\n")
    heading = f"<h2>Failures of {_text(report.declaration.name)}</h2>\n"
    return heading + "".join(parts) if parts else ""


def _block(lines: Iterable[str], kind: str = "text") -> str:
    return f'<pre class="{kind}">' + "\n".join(map(_text, lines)) + "</pre>"


def _verdict(verdict: Verdict) -> str:
    tag = _tag(verdict.outcome, label(verdict.outcome))
    rule = f'<span class="faint">{_text(verdict.rule_text)}</span>'
    parts = [f"<summary>{tag} <code>{_text(verdict.item.id)}</code> {rule}</summary>"]
    if verdict.note:
        parts.append(f"<p>{_text(verdict.note)}</p>")
    if failure := verdict.failure:
        calls, inputs = program_and_inputs(failure)
        sides = expected_and_actual(failure.difference, failure.expected, failure.actual)
        tables = "".join(map(_table, [*inputs, *sides]))
        parts += [_block([*calls, "", verdict.message]), f'<div class="tables">{tables}</div>']
    if verdict.replay:
        parts.append(_block([verdict.replay], "replay"))
    return "".join(parts)


def _table(table: Table) -> str:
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
