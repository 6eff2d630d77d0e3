"""The report's HTML page, which is one file that runs no script and fetches nothing."""

from collections.abc import Iterator, Sequence
from importlib.resources import files

from taa._analyses.tallies import Example, Tally
from taa._base.notes import plural
from taa._keys import Key
from taa._reports import charts
from taa._reports.findings import Passage, Topic, TopicFindings
from taa._reports.markup import Html, bar, table, tag
from taa._reports.passages import excerpt
from taa._reports.settings import COMMAND, PYTHON
from taa._reports.timeline import Timeline

GENERATOR = tag("meta", name="generator", content="text-algebra")
NAMES_IN_VIEW = 8
NAMES_ON_THE_PAGE = 500


def page(findings: TopicFindings, title: str, notes: Sequence[str]) -> str:
    sections = {
        "Funnel": _funnel(findings, notes),
        "Topics": _topics(findings),
        "Over time": _over_time(findings),
        "Names": [part for tally in findings.analysis._selection.tallies for part in _names(tally)],
        "Settings": _settings(findings),
    }
    shown = {name: content for name, content in sections.items() if content}
    anchors = {name: name.lower().replace(" ", "-") for name in shown}
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        GENERATOR,
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("title", title),
        tag("style", Html(files("taa._reports").joinpath("style.css").read_text("utf-8"))),
    )
    header = tag(
        "header",
        tag("p", "Topic report", class_="eyebrow"),
        tag("h1", title),
        tag("p", _summary(findings), class_="lead"),
        tag("nav", (tag("a", name, href=f"#{anchors[name]}") for name in shown)),
    )
    main = tag("main", (tag("section", tag("h2", n), shown[n], id=anchors[n]) for n in shown))
    return "<!doctype html>\n" + tag("html", head, tag("body", header, main), lang="en")


def _summary(findings: TopicFindings) -> str:
    funnel = findings.analysis.funnel
    return (
        f"{plural(len(findings.topics), 'topic')} in {funnel.pruned_shape[0]:,} of "
        f"{plural(funnel.read, 'document')}, from {plural(funnel.pruned_total, 'occurrence')} of "
        f"{plural(funnel.pruned_shape[1], 'term')}."
    )


def _explain(text: str) -> Html:
    return tag("p", text, class_="explanation")


def _number(count: int) -> Html:
    return tag("td", f"{count:,}", class_="number")


def _funnel(findings: TopicFindings, notes: Sequence[str]) -> list[Html]:
    funnel = findings.analysis.funnel

    def rows() -> Iterator[Html]:
        before = funnel.read
        for step, count in findings.funnel:
            lost = tag("td", f"−{before - count:,}" if count < before else "", class_="number lost")
            share = tag("td", bar(count / funnel.read))
            yield tag("tr", tag("th", step, scope="row"), share, _number(count), lost)
            before = count

    shapes = (f"{rows:,} × {columns:,}" for rows, columns in (funnel.shape, funnel.pruned_shape))
    content = [
        _explain("Pruning took the document-term matrix from {} to {}.".format(*shapes)),
        table(["Step", "", "Documents", "Left out"], rows(), "funnel"),
    ]
    if notes:
        content.append(tag("aside", tag("h3", "Notes"), tag("ul", (tag("li", n) for n in notes))))
    return content


def _topics(findings: TopicFindings) -> list[Html]:
    text = (
        "Each topic's heaviest words, and the passages that have most of the topic and its words."
    )
    if findings.timeline:
        text += " In a chart, a larger dot has more documents behind it."
    return [_explain(text), *(_topic(topic, findings.timeline) for topic in findings.topics)]


def _topic(topic: Topic, line: Timeline | None) -> Html:
    heaviest = max(topic.words.values(), default=1)
    words = (
        tag("li", tag("bdi", word), bar(weight / heaviest), tag("small", f"{weight:.1%}"))
        for word, weight in topic.words.items()
    )
    size = f"{topic.share:.0%} on average, and the largest in {plural(topic.leads, 'document')}"
    return tag(
        "article",
        tag("h3", tag("b", topic.number), tag("bdi", charts.name(topic)), tag("small", size)),
        tag("div", tag("ol", words), line and charts.trend(topic, line)),
        tag("div", map(_passage, topic.passages)),
        id=f"topic-{topic.number}",
        style=charts.colour(topic),
    )


def _passage(passage: Passage) -> Html:
    facts = filter(None, [str(passage.document), passage.day, f"{passage.share:.0%} this topic"])
    text = tag("p", excerpt(passage.text, passage.marks), dir="auto")
    return tag("blockquote", text, tag("cite", " · ".join(facts)))


def _over_time(findings: TopicFindings) -> list[Html]:
    if not (line := findings.timeline):
        return []
    text = (
        f"Each topic's mean share, in percent, of the documents in each {line.unit}. "
        "Where the documents are few, one of them can decide a figure."
    )
    if line.undated:
        text += f" Not shown: {plural(line.undated, 'document')} with no date."
    return [_explain(text), charts.shaded_table(findings.topics, line)]


def _names(tally: Tally) -> Iterator[Html]:
    absent = tally.never_matched
    matched = [entity for entity in tally.by_mentions() if tally.mentions[entity]]
    yield tag("h3", tally.requirement.label)
    yield _explain(
        f"{len(matched):,} of its {len(matched) + len(absent):,} entities occur in the documents "
        f"in range, and {tally.enough:,} of those documents have enough of them."
    )
    if absent:
        chips = (tag("li", entity) for entity in absent[:NAMES_ON_THE_PAGE])
        yield tag("div", tag("b", "Never matched"), tag("ul", chips), class_="absent")
    if matched:
        yield _matches(tally, matched[:NAMES_IN_VIEW])
    if rest := matched[NAMES_IN_VIEW:NAMES_ON_THE_PAGE]:
        yield tag("details", tag("summary", f"{len(rest):,} more"), _matches(tally, rest))
    if max(len(matched), len(absent)) > NAMES_ON_THE_PAGE:
        yield _explain(f"The page stops at {NAMES_ON_THE_PAGE} names; names.csv has them all.")


def _matches(tally: Tally, entities: list[Key]) -> Html:
    rows = (
        tag(
            "tr",
            tag("th", entity, scope="row"),
            _number(tally.mentions[entity]),
            _number(tally.documents[entity]),
            tag("td", map(_example, tally.examples[entity])),
        )
        for entity in entities
    )
    return table(["Entity", "Mentions", "Documents", "First matches in context"], rows, "names")


def _example(example: Example) -> Html:
    text = tag("span", example.before, tag("mark", example.match), example.after, dir="auto")
    return tag("p", text, " ", tag("cite", example.document))


def _settings(findings: TopicFindings) -> list[Html]:
    content = [_explain("The same files, settings and seed give the same result.")]
    for name, heading in ((COMMAND, "To repeat it in a shell"), (PYTHON, "To repeat it in Python")):
        if name in findings.settings:
            content += [tag("h3", heading), tag("pre", tag("code", findings.settings[name]))]
    pairs = (
        [tag("dt", name), tag("dd", value)]
        for name, value in findings.settings.items()
        if name not in (COMMAND, PYTHON)
    )
    return [*content, tag("dl", pairs)]
