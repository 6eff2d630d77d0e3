"""The headed tables in which the commands show their results in a terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from taa._command.terminal import printable

if TYPE_CHECKING:
    from rich.console import RenderableType


def section(heading: str, rows: Iterable[Sequence[object]]) -> "list[RenderableType]":
    """A heading over a table whose first column is a figure, aligned to the right."""
    return ["", _Section(heading, list(rows))]


@dataclass(frozen=True)
class _Section:
    """It is drawn only when it is shown, so that a run with --json does not import Rich."""

    heading: str
    rows: list[Sequence[object]]

    def __rich__(self) -> "RenderableType":
        from rich.console import Group
        from rich.table import Table
        from rich.text import Text

        table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
        table.add_column(justify="right", style="cyan", min_width=7, no_wrap=True)
        table.add_column(overflow="fold")
        for row in self.rows:
            cells = (f"{cell:,}" if isinstance(cell, int) else printable(cell) for cell in row)
            table.add_row(*map(Text, cells))
        return Group(Text(self.heading, style="bold"), table)
