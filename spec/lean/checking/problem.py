"""What a step of the check reports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """A reason to fail. `laws` are the ids that therefore do not count as proved or refuted."""

    message: str
    laws: tuple[str, ...] = ()
