"""The calls and arrays that a report shows for a failure, in a form that suits text and HTML."""

from itertools import count
from typing import NamedTuple

from taa_conformance._cases.case import step_text
from taa_conformance._cases.grid import Grid, Key, Value
from taa_conformance._runs.judge import Difference, Failure

MOST_KEYS_SHOWN = 20


class Entry(NamedTuple):
    """A key or a value in an exhibit. It is highlighted if it `differs`."""

    text: str
    differs: bool = False


class Exhibit(NamedTuple):
    """An array laid out for display.

    The first line holds the column keys, and every other line starts with its row key.
    """

    title: str
    lines: list[list[Entry]]
    footnote: str = ""


def program_and_inputs(failure: Failure) -> tuple[list[str], list[Exhibit]]:
    """The calls as Python statements, and the arrays that they name."""
    inputs = []
    numbers = count()

    def name(grid: Grid) -> str:
        number = next(numbers)
        label = "ABCDEFGH"[number] if number < 8 else f"A{number}"
        inputs.append(exhibit(label, grid))
        return label

    calls = [_short(step_text(step, name), 1000) for step in failure.case.steps]
    if len(calls) > 1:
        calls = [f"r{number} = {call}" for number, call in enumerate(calls)]
        calls[failure.step] += "  # goes wrong here"
    return calls, inputs


def expected_and_actual(
    difference: Difference, expected: Grid | str, actual: Grid | str | None
) -> list[Exhibit]:
    changed = difference.kind == "changed input"
    titles = ("operand before", "operand after") if changed else ("expected", "actual")
    sides = (expected, actual)
    tables = []
    for title, side, other in zip(titles, sides, reversed(sides), strict=True):
        if isinstance(side, Grid):
            against = other if isinstance(other, Grid) else None
            if against is not None and side is actual and difference.kind == "values":
                side = _in_order_of(against, side)
            tables.append(exhibit(title, side, against, difference.cells))
        elif side is not None:
            tables.append(Exhibit(f"{title}: the error {side}", []))
    return tables


def exhibit(
    title: str,
    grid: Grid,
    other: Grid | None = None,
    differing: frozenset[tuple[Key, Key]] = frozenset(),
) -> Exhibit:
    """Lays out a grid, and highlights the `differing` cells and the keys that `other` lacks."""

    def key(axis: str, key: Key) -> Entry:
        is_alone = other is not None and repr(key) not in map(repr, getattr(other, axis))
        return Entry(_short(repr(key)), is_alone)

    def shown(keys: tuple[Key, ...], axis: int) -> list[int]:
        """The indices of the keys to show. Those with a differing cell are chosen first."""
        marked = {at[axis] for at in differing}
        places = sorted(range(len(keys)), key=lambda place: keys[place] not in marked)
        return sorted(places[:MOST_KEYS_SHOWN])

    places = shown(grid.columns, 1)
    columns = [grid.columns[place] for place in places]
    lines = [[Entry(""), *(key("columns", column) for column in columns)]]
    for line in shown(grid.rows, 0):
        row = grid.rows[line]
        cells = [(grid.columns[place], grid.values[line][place]) for place in places]
        entries = [Entry(_value_text(value), (row, column) in differing) for column, value in cells]
        lines.append([key("rows", row), *entries])
    notes = [] if grid.kept is None else [f"kept: {_short(repr(list(grid.kept)), 400)}"]
    if max(len(grid.rows), len(grid.columns)) > MOST_KEYS_SHOWN:
        notes.append(f"at most {MOST_KEYS_SHOWN} keys of each axis are shown")
    heading = f"{title}: {_short(grid.semiring)}, {len(grid.rows)} × {len(grid.columns)}"
    return Exhibit(heading, lines if grid.rows or grid.columns else [], "; ".join(notes))


def _in_order_of(model: Grid, grid: Grid) -> Grid:
    """The grid with its keys in the model's order, so that the two are easy to compare."""
    values = tuple(tuple(grid.cells[row, column] for column in model.columns) for row in model.rows)
    return Grid(grid.semiring, model.rows, model.columns, values, grid.kept)


def _value_text(value: Value) -> str:
    return _short(repr(value) if isinstance(value, str) else str(value))


def _short(text: str, most: int = 60) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def printable(text: str, most: int = 4000) -> str:
    """Shortens a backend's text, and escapes what a terminal would obey or XML would refuse."""
    return "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in _short(text, most))
