"""One reading of one file: what the user said, and what had to be decided without them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from taa._base.notes import Note
from taa._files.options import ReadOptions


class Decision(NamedTuple):
    value: object
    reason: str


@dataclass(frozen=True)
class Reading:
    """`limited` says that the caller keeps every row in memory, so the limit on size applies.

    `decisions` has an entry for each option that a reader has settled, for `taa inspect` to show.
    """

    origin: str
    options: ReadOptions
    note: Note
    limited: bool = True
    decisions: dict[str, Decision] = field(default_factory=dict)

    def decide(self, option: str, value: object, reason: str) -> None:
        is_given = getattr(self.options, option, None) is not None
        self.decisions[option] = Decision(value, "as given" if is_given else reason)

    def note_unused(self) -> None:
        """Name the options that were given, and that this format has no use for."""
        for option in ("encoding", "separator", "quoting", "header", "sheet", "records", "member"):
            if getattr(self.options, option) is not None and option not in self.decisions:
                self.note(
                    f"--{option} ({option}=) means nothing for {self.origin}, and was not used."
                )
