"""Builds HTML in which everything that is not already `Html` is escaped."""

from collections.abc import Iterator
from html import escape


class Html(str):
    """Markup that is safe to include as it is."""


def tag(element: str, /, *children: object, **attributes: object) -> Html:
    """An HTML element. Write `class_` for the attribute class, and `aria_label` for aria-label."""
    opening = element + "".join(
        f' {name.rstrip("_").replace("_", "-")}="{escape(str(value))}"'
        for name, value in attributes.items()
    )
    if element == "meta":
        return Html(f"<{opening}>")
    return Html(f"<{opening}>{''.join(map(_markup, children))}</{element}>")


def _markup(child: object) -> str:
    if isinstance(child, Html):
        return child
    if isinstance(child, list | Iterator):
        return "".join(map(_markup, child))
    return "" if child is None else escape(str(child))


def table(headings: list[object], rows: Iterator[Html], class_: str) -> Html:
    head = tag("thead", tag("tr", (tag("th", heading, scope="col") for heading in headings)))
    return tag("div", tag("table", head, tag("tbody", rows), class_=class_), class_="scroll")


def bar(fraction: float) -> Html:
    return tag("span", tag("span", style=f"width:{100 * fraction:.1f}%"), class_="bar")
