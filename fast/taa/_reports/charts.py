"""The report's topics over time, as a small chart for each topic and as one shaded table."""

from collections.abc import Iterator
from math import ceil, sqrt

from taa._base.notes import plural
from taa._reports.findings import Topic
from taa._reports.markup import Html, table, tag
from taa._reports.timeline import Timeline

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 340, 120, 44, 330, 10, 96


def colour(topic: Topic) -> str:
    """Hues a golden angle apart, so that neighbours differ however many topics there are."""
    return f"--hue:{(250 + 137.5 * (topic.number - 1)) % 360:.0f}"


def name(topic: Topic) -> str:
    """A short label for a topic: its three heaviest words."""
    return ", ".join(map(str, list(topic.words)[:3])) or "no words"


def trend(topic: Topic, line: Timeline) -> Html:
    """A topic's share as a line, broken at empty periods. All topics' charts have one scale."""
    highest = max(ceil(10 * float(line.means.max())), 1) / 10
    step = (_RIGHT - _LEFT) / max(len(line.periods) - 1, 1)
    path, dots, pen = "", [], "M"
    for index, (period, count) in enumerate(zip(line.periods, line.documents, strict=True)):
        share = line.means[index, topic.number - 1]
        x, y = f"{_LEFT + index * step:.1f}", f"{_BOTTOM - (_BOTTOM - _TOP) * share / highest:.1f}"
        if count:
            path += f"{pen}{x} {y}"
            label = tag("title", f"{period}: {share:.0%} of {plural(count, 'document')}")
            radius = max(2.5, 7 * sqrt(count / max(line.documents)))
            dots.append(tag("circle", label, cx=x, cy=y, r=f"{radius:.1f}"))
        pen = "L" if count else "M"
    return tag(
        "svg",
        _axes(line, highest),
        tag("path", d=path, class_="trend"),
        dots,
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        role="img",
        aria_label=f"The share of topic {topic.number} in each period",
    )


def _axes(line: Timeline, highest: float) -> Iterator[Html]:
    for y, share in ((_TOP, highest), (_BOTTOM, 0)):
        yield tag("path", d=f"M{_LEFT - 6} {y}H{_RIGHT + 6}", class_="grid")
        yield tag("text", f"{share:.0%}", x=_LEFT - 11, y=y + 4, text_anchor="end")
    yield tag("text", line.periods[0], x=_LEFT - 6, y=_HEIGHT - 5)
    if len(line.periods) > 1:
        yield tag("text", line.periods[-1], x=_RIGHT + 6, y=_HEIGHT - 5, text_anchor="end")


def shaded_table(topics: list[Topic], line: Timeline) -> Html:
    """A table of topics by periods, in which a larger share has a stronger shade."""
    highest = float(line.means.max()) or 1

    def cell(share: float, count: int) -> Html:
        if not count:
            return tag("td", "·")
        return tag("td", f"{100 * share:.0f}", style=f"--level:{share / highest:.2f}")

    def rows() -> Iterator[Html]:
        counts = (tag("td", f"{count:,}") for count in line.documents)
        yield tag("tr", tag("th", "Documents", scope="row"), counts, class_="counts")
        for topic in topics:
            link = tag("a", tag("b", topic.number), " ", name(topic), href=f"#topic-{topic.number}")
            cells = map(cell, line.means[:, topic.number - 1], line.documents)
            yield tag("tr", tag("th", link, scope="row"), cells, style=colour(topic))

    return table(["", *line.periods], rows(), "shaded")
