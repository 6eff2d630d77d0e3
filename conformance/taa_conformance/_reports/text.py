"""A run as plain text."""

from collections import Counter
from textwrap import indent

from rich.cells import cell_len

from taa_conformance._cases.grid import Grid
from taa_conformance._reports.exhibits import (
    Table,
    expected_and_actual,
    printable,
    program_and_inputs,
)
from taa_conformance._runs.judge import Difference, Failure
from taa_conformance._runs.report import Report, Verdict

MOST_FAILURES_SHOWN = 6


def report_text(report: Report) -> str:
    """The first failure of each of the first few operators, and then the summary."""
    first: dict[str | None, Verdict] = {}
    for verdict in report.failures:
        first.setdefault(verdict.operator, verdict)
    parts = [verdict_text(verdict) for verdict in list(first.values())[:MOST_FAILURES_SHOWN]]
    if len(report.failures) > len(parts):
        counts = Counter(verdict.operator for verdict in report.failures)
        tally = ", ".join(f"{operator} {count}" for operator, count in counts.items())
        parts.append(
            f"Failures by operator: {tally}.\n--report FILE.html or --json lists them all."
        )
    return "\n\n".join([*parts, summary_text(report)])


def summary_text(report: Report) -> str:
    counts = ", ".join(f"{count} {label(name)}" for name, count in report.counts.items())
    name = printable(report.declaration.name)
    lines = [*report.errors, f"{name}: {counts}", *standing(report)]
    return "\n".join([*lines, "OK" if report.ok else "FAILED"])


def standing(report: Report) -> list[str]:
    """Whether the backend is complete, and what the run was."""
    bits = report.declaration.integer_bits
    integers = "unbounded integers" if bits is None else f"{bits}-bit integers"
    lacks = "; ".join(f"{', '.join(names)} ({kind})" for kind, names in report.lacking.items())
    coverage = "complete, every operator, semiring and key kind"
    if lacks:
        coverage = f"partial, without {lacks}"
    inputs = sum(verdict.inputs for verdict in report.verdicts)
    extent = "Only a part of the suite" if report.narrowed else "The whole suite"
    return [
        f"Declared coverage: {coverage}; {integers}.",
        f"{extent} was run, with seed {report.seed} and the {report.profile} profile: "
        f"{inputs:,} input{'' if inputs == 1 else 's'} in {report.seconds:.1f} s.",
    ]


def label(outcome: str) -> str:
    return outcome.replace("_", " ")


def verdict_text(verdict: Verdict) -> str:
    lines = [f"{label(verdict.outcome).upper()} {verdict.item.id}: {verdict.rule_text}"]
    lines.append(indent(failure_text(verdict.failure) if verdict.failure else verdict.note, "  "))
    if verdict.replay:
        lines += ["", f"  replay: {verdict.replay}"]
    return "\n".join(lines)


def failure_text(failure: Failure) -> str:
    calls, inputs = program_and_inputs(failure)
    sides = expected_and_actual(failure.difference, failure.expected, failure.actual)
    tables = map(_table_text, [*inputs, *sides])
    return "\n\n".join([printable(failure.difference.message), "\n".join(calls), *tables])


def comparison_text(difference: Difference, expected: Grid, actual: Grid) -> str:
    tables = map(_table_text, expected_and_actual(difference, expected, actual))
    return "\n\n".join([difference.message, *tables])


def _table_text(table: Table) -> str:
    """What differs stands between asterisks."""
    cells = [
        [printable(f"*{entry.text}*" if entry.differs else f" {entry.text} ") for entry in line]
        for line in table.lines
    ]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    lines = [
        " ".join(
            " " * (width - cell_len(text)) + text for text, width in zip(line, widths, strict=True)
        )
        for line in cells
    ]
    body = [f"  {line}".rstrip() for line in [*lines, table.footnote] if line.strip()]
    return "\n".join([printable(table.title), *body])
