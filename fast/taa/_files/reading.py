"""The context of reading one file: the user's options, and what was detected or guessed."""

from dataclasses import dataclass, field
from typing import NamedTuple

from taa._base.notes import Note
from taa._files.options import ReadOptions


class Decision(NamedTuple):
    value: object
    reason: str


@dataclass(frozen=True)
class Reading:
    """What every reader is given besides the file's content.

    `origin` names the file in messages, and `note` gives a warning. `limited` is true if the caller
    keeps every row in memory, so that the size limit applies. `decisions` records the value used
    for each option, and why, for `taa inspect` to show.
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
