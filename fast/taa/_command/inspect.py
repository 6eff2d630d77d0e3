"""`taa inspect`, which shows how a file or a database table will be read, and why."""

import math
from argparse import Namespace
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from taa._base.notes import note, plural
from taa._command.inputs import read_options
from taa._command.terminal import Outcome, Terminal, printable
from taa._files.databases.addresses import address_in
from taa._files.options import ReadOptions
from taa._files.paths import matching_paths

if TYPE_CHECKING:
    from rich.console import RenderableType

    from taa._files.inspection import InspectedColumn, Inspection

# What a reader may decide, in the order in which it is shown, and the flags that overrule it.
_FLAGS = {
    "compression": [],
    "archive": [],
    "member": ["--member"],
    "format": ["--format"],
    "encoding": ["--encoding"],
    "sheet": ["--sheet"],
    "records": ["--records"],
    "separator": ["--separator"],
    "quoting": ["--quoting"],
    "header": ["--header", "--no-header"],
}
_ROLE_FLAGS = {"id": ["--id", "--no-id"], "text": ["--text"], "date": ["--date"]}
_WIDEST_CELL = 60


def inspect(options: Namespace, terminal: Terminal) -> Outcome:
    """Show how a file will be read, and the flags that change it."""
    found = _inspected(options.file, ReadOptions(**read_options(options)))
    return Outcome(_fields(found), _display(found), found.error)


def _inspected(given: str, options: ReadOptions) -> "Inspection":
    if address := address_in(given):
        from taa._files.databases.reading import inspect_database

        return inspect_database(address, options)
    from taa._files.inspection import inspect_file

    path, *others = matching_paths(given)
    if others:
        note(f"Only the first of {plural(len(others) + 1, 'file')} is inspected.")
    return inspect_file(path, options.for_files())


def _fields(found: "Inspection") -> dict[str, object]:
    decided = found.decisions
    return {
        "source": found.origin,
        **{name: decided[name].value if name in decided else None for name in _FLAGS},
        "reasons": {name: decided[name].reason for name in _FLAGS if name in decided},
        "flags": {name: flags for name, flags in _FLAGS.items() if name in decided},
        "columns": [
            {
                "name": column.name,
                "type": column.type.type,
                "type_reason": column.type.reason,
                "role": column.role,
                "role_reason": column.role_reason,
                "flags": _column_flags(column),
            }
            for column in found.columns
        ],
        "first_rows": [list(map(_as_json, row)) for row in found.first_rows],
        "first_lines": found.first_lines,
        "rows_examined": found.examined,
        "is_whole": found.is_whole,
        "error": found.error,
    }


def _column_flags(column: "InspectedColumn") -> list[str]:
    roles = _ROLE_FLAGS.get(column.role or "", ["--id", "--text", "--date"])
    return [*roles, *(column.type.flags if column.role not in ("id", "text") else ())]


def _as_json(cell: object) -> object:
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else str(cell)
    if isinstance(cell, list):
        return list(map(_as_json, cell))
    return cell if isinstance(cell, str | int | None) else str(cell)


def _display(found: "Inspection") -> "list[RenderableType]":
    decided = [
        (
            name,
            _shown(name, found.decisions[name].value),
            found.decisions[name].reason,
            " ".join(flags),
        )
        for name, flags in _FLAGS.items()
        if name in found.decisions
    ]
    display: list[RenderableType] = [printable(found.origin)]
    if decided:
        display += _table(("Reading", "", "Why", "To change it"), decided)
    if found.columns:
        described = (
            (each.name, each.type.type, each.role or "?", _why(each), " ".join(_column_flags(each)))
            for each in found.columns
        )
        display += _table(("InspectedColumn", "Type", "Role", "Why", "To change it"), described)
        # The first rows are shown transposed, so that a table of any width fits a terminal.
        numbers = [f"Document {number}" for number in range(1, min(len(found.first_rows), 3) + 1)]
        names = (column.name for column in found.columns)
        cells = ([_cut(cell) for cell in row] for row in found.first_rows[: len(numbers)])
        display += _table(("InspectedColumn", *numbers), zip(names, *cells, strict=True))
        rows = plural(found.examined, "row")
        display += ["", f"Examined {'all' if found.is_whole else 'the first'} {rows}."]
    if found.first_lines:
        display += _table(("Line", ""), enumerate(map(repr, found.first_lines), 1))
    return display


def _shown(name: str, value: object) -> str:
    if name == "header":
        return "unclear" if value is None else f"row {value}" if value else "none"
    if isinstance(value, list):
        return ", ".join(value[:3]) + ", …" * (len(value) > 3)
    return repr(value) if name == "separator" else "" if value is None else str(value)


def _why(column: "InspectedColumn") -> str:
    role = f"The {column.role}: {column.role_reason}. " if column.role_reason else ""
    return role + column.type.reason


def _cut(cell: object) -> str:
    text = "" if cell is None else str(cell)[: _WIDEST_CELL + 1].replace("\n", "\\n")
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 1] + "…"


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> "list[RenderableType]":
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    return ["", table]
