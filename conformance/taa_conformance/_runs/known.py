"""The file of known failures: on each line an id or a pattern, then the reason."""

from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from taa_conformance._backends.backend import UsageError


@dataclass(frozen=True)
class KnownFailure:
    pattern: str
    reason: str
    place: str

    def covers(self, case_id: str) -> bool:
        return fnmatchcase(case_id, self.pattern)


def read_known_failures(path: Path, backend: str) -> list[KnownFailure]:
    """The entries for this backend: those before any `[name]` line, and those under its own."""
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise UsageError(f"Cannot read the known failures in {path}: {error}") from None
    entries, section = [], backend
    for number, line in enumerate(map(str.strip, lines), start=1):
        if line.startswith("[") and line.endswith("]"):
            section = line[1:-1]
        elif line and not line.startswith("#") and section == backend:
            pattern, *reason = line.split(maxsplit=1)
            text = "".join(reason).lstrip("# ") or "no reason given"
            entries.append(KnownFailure(pattern, text, f"{path}, line {number}"))
    return entries
