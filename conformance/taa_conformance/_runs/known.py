"""The file of known failures: on each line an id or a pattern, then the reason."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from taa_conformance._backends.backend import UsageError
from taa_conformance._runs.causes import failing_step
from taa_conformance._runs.claims import step_semiring
from taa_conformance._runs.plan import id_prefix
from taa_conformance._runs.report import Report

HEADING = "# Known failures, written by taa-conformance. Each line is an id, then the reason."


@dataclass(frozen=True)
class KnownFailure:
    """One line of the file. `place` gives its path and line number, for messages."""

    pattern: str
    reason: str
    place: str

    def covers(self, case_id: str) -> bool:
        return fnmatchcase(case_id, self.pattern)


def read_known_failures(path: Path, backend: str) -> list[KnownFailure]:
    """The entries for this backend: those before any `[name]` line, and those under its own."""
    sections = _sections(path)
    return [*sections.get(None, []), *sections.get(backend, [])]


def known_failures_text(earlier: Path, reports: Sequence[Report]) -> str:
    """A file with every failure of these runs.

    It keeps what the earlier file says of other backends and of cases that were not run, and the
    reason that it gives for a case that still fails.
    """
    sections = {
        name: {entry.pattern: entry.reason for entry in entries}
        for name, entries in (_sections(earlier) if earlier.is_file() else {}).items()
    }
    for report in reports:
        old = sections.get(report.declaration.name, {})
        run = {verdict.item.id for verdict in report.verdicts}
        kept = {pattern: reason for pattern, reason in old.items() if pattern not in run}
        new = {name: old.get(name, reason) for name, reason in _reasons(report).items()}
        sections[report.declaration.name] = kept | new
    lines = [HEADING]
    for name, reasons in sections.items():
        lines += [""] if name is None else ["", f"[{name}]"]
        lines += [f"{pattern:<36} {reasons[pattern]}" for pattern in sorted(reasons)]
    return "\n".join(lines) + "\n"


def _reasons(report: Report) -> dict[str, str]:
    """The ids to list for a run's failures, each with its reason."""
    known = [(v, v.note) for v in report.verdicts if v.outcome == "known_failure"]
    new = [(verdict, fault.title) for fault in report.faults for verdict in fault.explained]
    reasons = {verdict.item.id: reason for verdict, reason in known + new}
    for verdict, reason in known + new:
        # Other random draws may meet the same fault. The id that ends in /live covers them.
        assert verdict.failure is not None
        step = failing_step(verdict.found or verdict.failure)
        semiring = verdict.item.semiring if verdict.item.source == "frozen" else None
        live = f"{id_prefix(step.operator, semiring or step_semiring(step))}/live"
        reasons.setdefault(live, reason)
    return reasons


def _sections(path: Path) -> dict[str | None, list[KnownFailure]]:
    """The entries under each `[backend]` heading. Those before any heading are under None."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise UsageError(f"Cannot read the known failures in {path}: {error}") from None
    sections: dict[str | None, list[KnownFailure]] = {}
    section = None
    for number, line in enumerate(map(str.strip, lines), start=1):
        if line.startswith("[") and line.endswith("]"):
            section = line[1:-1]
        elif line and not line.startswith("#"):
            pattern, *reason = line.split(maxsplit=1)
            text = "".join(reason).lstrip("# ") or "no reason given"
            entry = KnownFailure(pattern, text, f"{path}, line {number}")
            sections.setdefault(section, []).append(entry)
    return sections
