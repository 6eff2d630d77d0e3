"""Running a figure for a reader."""

from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path
from typing import Literal

from taa_reference import figures
from taa_reference._errors import InvalidArgument, UnknownKey
from taa_reference._keys import Key
from taa_reference._labels import label, printable
from taa_reference._writing import write_whole
from taa_reference.figures import Article, Query
from taa_reference.stepper._errata import ERRATA
from taa_reference.stepper._notes import NOTES, TITLES
from taa_reference.stepper._page import SIGNATURE, page
from taa_reference.stepper._recorder import Recorder
from taa_reference.stepper._sentences import (
    SAMPLE_QUERY,
    SAMPLES,
    Sentences,
    articles,
    check_query,
)
from taa_reference.stepper._slides import Slide


@dataclass(frozen=True, repr=False)
class Walk:
    """The `slides` of one figure, in order. It prints as text, and is a page in a notebook."""

    slides: tuple[Slide, ...]
    _title: str
    _sentences: tuple[str, ...]

    def step(self, number: str | int, *, document: "Key | None" = None) -> Slide:
        """The first slide with this number, such as "3.3", and for this document if given."""
        for slide in self.slides:
            if slide.number == str(number) and document in (None, slide.document):
                return slide
        numbers = ", ".join(dict.fromkeys(slide.number for slide in self.slides))
        of = "" if document is None else f" for {document!r}"
        raise UnknownKey(f"This walk has no step {number}{of}. Its steps are {numbers}.")

    def save(self, path: str | PathLike[str]) -> None:
        """Write a self-contained HTML page. It may replace an earlier one, and nothing else."""
        target = Path(path)
        if target.is_file():
            with target.open("rb") as old:
                if old.read(len(SIGNATURE)) not in (b"", SIGNATURE.encode()):
                    raise InvalidArgument(f"{target} is not a stepper page. Choose another name.")
        write_whole(target, page(self._title, self._sentences, self.slides))

    def _parts(self) -> list[str]:
        return ["\n  ".join([self._title, *self._sentences]), *map(repr, self.slides)]

    def __repr__(self) -> str:
        return "\n\n\n".join(self._parts())

    def _repr_html_(self) -> str:
        source = escape(page(self._title, self._sentences, self.slides))
        return (
            f'<iframe sandbox="allow-scripts" title="{self._title}" srcdoc="{source}" '
            'style="width:100%;height:42rem;border:1px solid #8884;border-radius:8px"></iframe>'
        )


def walk(
    figure: Literal["example-2", "figure-1", "figure-2", "figure-3"],
    sentences: Sentences | None = None,
    *,
    k: int | None = None,
    query: Query | None = None,
) -> Walk:
    """Run "example-2", "figure-1", "figure-2" or "figure-3" on short sentences, or on samples.

    Figure 2 keeps the `k` rarest words, 1000 as in the paper unless given. Figure 3 takes its
    names and thresholds from `query`; for a date range, give each sentence as an `Article`.
    """
    if not isinstance(figure, str) or figure not in TITLES:
        raise InvalidArgument(f"Choose one of {', '.join(TITLES)}; not {figure!r}.")
    if k is not None and (figure != "figure-2" or type(k) is not int or k < 1):
        raise InvalidArgument("k is for figure-2, and is a whole number from 1 up.")
    if query is not None and figure != "figure-3":
        raise InvalidArgument("Names and thresholds are for figure-3.")
    table = articles(SAMPLES[figure] if sentences is None else sentences)
    if query is None:
        query = SAMPLE_QUERY if figure == "figure-3" and sentences is None else Query()
    check_query(query, table)
    k = k or 1000
    slides = slides_of(figure, run(figure, table, k, query), k, query)
    listed = tuple(f"{label(article.id)}: {printable(article.content)}" for article in table)
    return Walk(tuple(slides), TITLES[figure], listed)


def run(figure: str, table: list[Article], k: int, query: Query) -> Recorder:
    ops, texts = Recorder(), {article.id: article.content for article in table}
    if figure == "example-2":
        if table[1:]:
            raise InvalidArgument("Example 2 is about one sentence. For several, try figure-1.")
        figures.example_2(ops, table[0].content, step=ops.step)
    elif figure == "figure-1":
        figures.example_3(ops, texts, step=ops.step)
    elif figure == "figure-2":
        figures.example_4(ops, texts, k, step=ops.step)
    else:
        figures.figure_3(ops, table, query, step=ops.step)
    return ops


def slides_of(figure: str, recorder: Recorder, k: int, query: Query) -> list[Slide]:
    slides, document = [], None
    for step, calls in zip(recorder.trace.steps, recorder.calls, strict=False):
        if "tokenize" in calls:
            document = calls["tokenize"].arguments[0]
        in_loop = "." in step.number or (figure == "figure-1" and step.number != "8")
        note = NOTES[figure][step.number].format(k=k, **vars(query))
        erratum = ERRATA.get((figure, step.number))
        departure = erratum(step, calls, query) if erratum else None
        subject = document if in_loop else None
        slides.append(Slide(step.number, step.formula, note, step.value, subject, calls, departure))
    return slides
