"""A table of labels, laid out for a terminal or for a notebook."""

from html import escape

from taa._base.labels import display_width

Labels = list[list[str]]
"""Row by row. The first row holds the column keys, and the first column the row keys."""


def ends(size: int, most: int) -> list[int | None]:
    """Every position below `size`, or the first and last few with None for those between."""
    if size <= most:
        return list(range(size))
    return [*range(most - most // 2), None, *range(size - most // 2, size)]


def text_lines(labels: Labels) -> list[str]:
    lines = [""] * len(labels)
    for number, column in enumerate(zip(*labels, strict=True)):
        widest = max(map(display_width, column))
        for row, text in enumerate(column):
            padding = " " * (widest - display_width(text))
            lines[row] += f"  {padding}{text}" if number else text + padding
    return [line.rstrip() for line in lines if line.strip()]


def html_grid(caption: str, labels: Labels, notes: list[str]) -> str:
    (corner, *column_keys), *rows = labels
    parts = ["<div class='taa-grid' style='overflow-x:auto'>", _element("div", caption)]
    parts += ["<table style='text-align:right;white-space:pre'><thead><tr>", _element("td", corner)]
    parts += [_element("th", key, " scope='col'") for key in column_keys]
    parts.append("</tr></thead><tbody>")
    for key, *values in rows:
        parts += ["<tr>", _element("th", key, " scope=row")]
        parts += [*(_element("td", value) for value in values), "</tr>"]
    parts += ["</tbody></table>", *(_element("div", note) for note in notes), "</div>"]
    return "".join(parts)


def _element(tag: str, text: str, attributes: str = "") -> str:
    # Notebooks typeset $…$ except inside <code>; <bdi> keeps right-to-left text in its own cell.
    return f"<{tag}{attributes}><code style='all:unset'><bdi>{escape(text)}</bdi></code></{tag}>"
