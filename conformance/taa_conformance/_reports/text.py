"""A run as plain text."""

from collections.abc import Sequence
from textwrap import indent

from rich.cells import cell_len

from taa_conformance._backends.backend import Declaration
from taa_conformance._cases.grid import Grid
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._reports.exhibits import (
    Exhibit,
    expected_and_actual,
    printable,
    program_and_inputs,
)
from taa_conformance._runs.faults import UNCODED
from taa_conformance._runs.judge import Difference, Failure
from taa_conformance._runs.report import Fault, Report, Verdict

MOST_FAULTS_SHOWN = 6
MOST_REASONS_SHOWN = 8


def report_text(report: Report) -> str:
    """The smallest case of each of the first few faults, and then the summary."""
    parts = [
        verdict_text(fault.shown, f"Fault {number}: {fault.title}.", *fault_notes(fault))
        for number, fault in enumerate(report.faults[:MOST_FAULTS_SHOWN], start=1)
    ]
    if len(report.faults) > len(parts):
        parts.append("--report FILE.html or --json shows the other faults.")
    return "\n\n".join([*parts, summary_text(report)])


def summary_text(report: Report) -> str:
    counts = ", ".join(f"{count} {label(name)}" for name, count in report.counts.items())
    name = printable(report.declaration.name)
    lines = [f"{name} has {counted(len(report.faults), 'fault')}:"] if report.faults else []
    lines += [
        f"  {number}. {printable(fault.title)} ({counted(len(fault.explained), 'case')})"
        for number, fault in enumerate(report.faults, start=1)
    ]
    lines += [*report.errors, f"{name}: {counts}", *map(printable, run_notes(report))]
    return "\n".join([*lines, "OK" if report.ok else "FAILED"])


def fault_notes(fault: Fault) -> list[str]:
    """Sentences on which cases a fault explains, with any hints for debugging it."""
    semirings = ", ".join(name for name in SEMIRINGS if name in fault.semirings)
    cases = counted(len(fault.explained), "case")
    lines = [f"It explains {cases} of {', '.join(fault.operators)}, on {semirings}."]
    if fault.passes_alone:
        lines.append(
            f"The failure of {fault.passes_alone} does not recur alone: "
            "the backend may keep state between calls."
        )
    if fault.symptom.endswith(UNCODED):
        lines.append("--level values takes any exception for a refusal.")
    return lines


def run_notes(report: Report) -> list[str]:
    """Sentences on the backend's claims, the kit's share, the skipped inputs and the options."""
    inputs = counted(sum(verdict.inputs for verdict in report.verdicts), "input")
    part = f"Only a part of the suite ({report.part})" if report.part else "The whole suite"
    level = "" if report.level == "strict" else ", judging values only"
    return [
        _claims(report),
        *_work_of_the_kit(report.declaration),
        *_skips(report),
        f"{part} was run, with seed {report.seed} and the {report.profile} profile{level}: "
        f"{inputs} in {report.seconds:.1f} s.",
    ]


def _claims(report: Report) -> str:
    declared = report.declaration
    lacks = (f"{', '.join(names)} ({label(kind)})" for kind, names in report.lacking.items())
    claims = [
        f"partial, without {'; '.join(lacks)}"
        if report.lacking
        else "complete, every operator, semiring and key kind",
        f"{declared.integer_bits}-bit integers" if declared.integer_bits else "unbounded integers",
        *([] if declared.float_bits == 64 else [f"{declared.float_bits}-bit floats"]),
        *([] if declared.checks_overflow else ["no check for overflow"]),
    ]
    return f"Declared coverage: {'; '.join(claims)}."


def _work_of_the_kit(declared: Declaration) -> list[str]:
    if not declared.kit:
        return []
    computed = [
        name if methods == (name,) else f"{name} (by {', '.join(methods)})"
        for name in OPERATORS
        if (methods := declared.kit.get(name))
    ]
    own = ", ".join(filter(declared.is_computed_by_kit, OPERATORS))
    return [
        f"The library computed {', '.join(computed)}.",
        f"The kit did the keys and the checks of arguments, and {own} inside programs. "
        "No case passes on these alone.",
    ]


def _skips(report: Report) -> list[str]:
    reasons = [f"{count:,} × {reason}" for reason, count in report.skips.items()]
    if len(reasons) > MOST_REASONS_SHOWN:
        reasons[MOST_REASONS_SHOWN:] = ["and others, which --json lists"]
    return [f"Inputs skipped: {'; '.join(reasons)}."] if reasons else []


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def label(name: str) -> str:
    return name.replace("_", " ")


def verdict_text(verdict: Verdict, *remarks: str) -> str:
    lines = [f"{label(verdict.outcome).upper()} {verdict.item.id}: {verdict.rule_text}"]
    body = failure_text(verdict.failure, remarks) if verdict.failure else printable(verdict.note)
    lines.append(indent(body, "  "))
    if verdict.replay:
        lines += ["", f"  replay: {verdict.replay}"]
    return "\n".join(lines)


def failure_text(failure: Failure, remarks: Sequence[str]) -> str:
    calls, inputs = program_and_inputs(failure)
    sides = expected_and_actual(failure.difference, failure.expected, failure.actual)
    tables = map(_table_text, [*inputs, *sides])
    message = printable("\n".join([failure.difference.message, *remarks]))
    return "\n\n".join([message, "\n".join(calls), *tables])


def comparison_text(difference: Difference, expected: Grid, actual: Grid) -> str:
    tables = map(_table_text, expected_and_actual(difference, expected, actual))
    return "\n\n".join([difference.message, *tables])


def _table_text(table: Exhibit) -> str:
    """An exhibit as aligned text, with asterisks around the entries that differ."""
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
