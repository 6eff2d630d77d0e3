"""A walk as one HTML page. Without scripts, or on paper, it shows all its steps at once."""

import json
import re
from collections.abc import Callable, Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from typing import Any

from taa_reference._array import grid_of
from taa_reference._display import NO_BREAK, ZERO, Grid
from taa_reference._labels import label, width
from taa_reference.stepper._errata import Departure
from taa_reference.stepper._exhibits import ROOM_FOR_A_KEY, Exhibit, exhibit, keys_of_a_step
from taa_reference.stepper._slides import Slide

SIGNATURE = '<!doctype html><html lang="en" data-generator="taa-steps">'
POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
WIDEST_LEVEL_HEADER = 70


def page(title: str, sentences: Sequence[str], slides: Sequence[Slide]) -> str:
    style, script = (
        files("taa_reference.stepper").joinpath(name).read_text(encoding="utf-8")
        for name in ("page.css", "page.js")
    )
    return f"""{SIGNATURE}
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<style>{style}</style>
<header>
<h1>{title}</h1>
<ul>{"".join(f"<li>{escape(sentence)}</li>" for sentence in sentences)}</ul>
<nav aria-label="Steps">{contents(slides)}</nav>
</header>
<main>{"".join(section(place, slide) for place, slide in enumerate(slides, start=1))}</main>
<footer hidden>
<button id="back">← Back</button><span id="place" role="status"></span>
<button id="next">Next →</button>
</footer>
<script>{script}</script>
</html>
"""


def contents(slides: Sequence[Slide]) -> str:
    groups = []
    for document, group in groupby(enumerate(slides, start=1), lambda entry: entry[1].document):
        links = "".join(
            f'<a href="#slide-{place}" title="{escape(slide.formula)}">{slide.number}</a>'
            for place, slide in group
        )
        name = "" if document is None else f"<span>{escape(label(document))}</span>"
        groups.append(f"<div>{name}{links}</div>")
    return "".join(groups)


def section(place: int, slide: Slide) -> str:
    value = exhibit(slide.value)
    formula = re.sub(r"_(\w+)", r"<sub>\1</sub>", escape(slide.formula))
    parts = [
        f"<h2><small>{escape(slide._heading)}</small> {formula}</h2>",
        f"<p>{escape(slide.note)}</p>",
    ]
    if isinstance(value, Grid):
        rows, columns = (
            escape(keys_of_a_step(keys, NO_BREAK)) for keys in (value.rows, value.columns)
        )
        parts.append(f"<dl><dt>Rows<dd>{rows}<dt>Columns<dd>{columns}</dl>")
    parts.append(product(slide) if slide._largest_cell else figure("Result", value))
    aside = erratum(slide._departure) if slide._departure else ""
    return f'<section id="slide-{place}"><div>{"".join(parts)}</div>{aside}</section>\n'


def product(slide: Slide) -> str:
    """A result whose cells can be asked about, and the two operands that answer."""
    assert slide._product is not None
    a, b = slide._calls[slide._product].arguments
    places = [{cell: place for place, cell in enumerate(x.cells)} for x in (a, b)]
    first = slide._largest_cell

    def button(row: Any, column: Any, text: str) -> str:
        explanation = slide.explain_cell(row, column)
        factors = [
            [places[0][term.left_cell] for term in explanation.terms],
            [places[1][term.right_cell] for term in explanation.terms],
        ]
        return (
            f'<button tabindex="{0 if (row, column) == first else -1}" '
            f'data-terms="{escape(repr(explanation))}" data-factors="{json.dumps(factors)}">'
            f"{text}</button>"
        )

    return (
        f'<div class="beside">{figure("Result", grid_of(slide.value), button)}'
        '<figure class="terms"><figcaption><b>Which terms made it?</b> '
        'Click any cell of the result.</figcaption><pre role="status"></pre></figure></div>'
        f'<div class="beside operands">{figure("A, the left operand", grid_of(a))}'
        f"{figure('B, the right operand', grid_of(b))}</div>"
    )


def erratum(departure: Departure) -> str:
    verdict = "Here the two readings agree." if departure.agree else "Here the readings differ."
    return (
        f'<aside class="{"agree" if departure.agree else "differ"}">'
        f"<h3>Erratum <code>{departure.erratum}</code></h3>"
        f'<p>{escape(departure.remark)} <b>{verdict}</b></p><div class="beside">'
        f"{figure('As printed', departure.literal)}{figure('Corrected', departure.corrected)}"
        "</div></aside>"
    )


def figure(
    name: str, value: Exhibit, wrap: Callable[[Any, Any, str], str] = lambda i, j, text: text
) -> str:
    if isinstance(value, str):
        return f"<figure><figcaption><b>{name}</b></figcaption><pre>{escape(value)}</pre></figure>"

    def key(name: Any, scope: str) -> str:
        return f'<th scope="{scope}"><bdi>{escape(label(name, ROOM_FOR_A_KEY))}</bdi></th>'

    def cell(i: Any, j: Any) -> str:
        text = value.cell(i, j)
        kind = {ZERO: ' class="zero"', "?": ' class="undefined"'}.get(text, "")
        return f"<td{kind}>{wrap(i, j, escape(text))}</td>"

    widths = [width(label(j)) for j in value.columns]
    is_wide = sum(widths) > WIDEST_LEVEL_HEADER and max(widths) > 2
    head = "".join(key(j, "col") for j in value.columns)
    body = "".join(
        f"<tr>{key(i, 'row')}{''.join(cell(i, j) for j in value.columns)}</tr>" for i in value.rows
    )
    table = (
        f'<div class="scroll"><table{" class=wide" * is_wide}>'
        f"<thead><tr><td></td>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )
    shown = table if value.rows or value.columns else "<pre>No rows and no columns.</pre>"
    return f"<figure><figcaption><b>{name}</b> {escape(value.caption)}</figcaption>{shown}</figure>"
