"""The paper's Examples 1 to 4, on fixed texts and on drawn ones."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from taa_conformance._cases.case import Case
from taa_conformance._cases.recording import Recorder
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.values import draw_text
from taa_reference import figures

EXAMPLES = (1, 2, 3, 4)

_TEXTS = {
    "d1": "Today is a sunny day",
    "d2": "a day, a day",
    "d3": "",
    "d4": "Ann Lee: NATO day",
    "d5": "NATO, Lee, a day",
}
_QUERY = figures.Query(
    organizations=["NATO", "OPEC"],
    persons={"Ann Lee": ["Ann Lee", "Lee"]},
    start=date(2020, 1, 2),
    min_organizations=1,
    min_persons=1,
    min_document_sum=2,
    min_term_sum=2,
)


def fixed_example(number: int) -> Case:
    return _record(number, _TEXTS, _QUERY, 3 if number == 4 else 1)


def draw_example(dice: Dice, number: int) -> Case:
    def text() -> str:
        if dice.one_in(4):
            return draw_text(dice, 3)
        return " ".join(dice.pick("abc") for _ in range(dice.below(5)))

    texts = {key: text() for key in dice.sample(("d1", "d2", 10, 9), 1 + dice.below(3))}
    query = _QUERY
    if number == 1:
        names = ("a", "b", "a b", "b c", "a a", "a b c", "z")
        query = replace(
            _QUERY,
            organizations=dice.sample(names, dice.below(3)),
            persons={"p": dice.sample(names, 2), "q": dice.sample(names, 1)},
            start=date(2020, 1, 1 + dice.one_in(4)),
            min_organizations=dice.one_in(3) + 0,
            min_persons=dice.pick((0, 1, 1, 2)),
            min_document_sum=dice.below(3),
            min_term_sum=dice.below(3),
            distinct=dice.one_in(2),
        )
    return _record(number, texts, query, 1 + dice.below(3))


def _record(number: int, texts: Mapping[Any, str], query: figures.Query, k: int) -> Case:
    ops = Recorder()

    def topic_model(matrix: Any) -> tuple[Any, Any]:
        """The example accepts any topic model, so this one makes each term a topic."""
        return matrix, ops.identity(matrix.columns, matrix.columns)

    table = [
        figures.Article(key, date(2020, 1, day), text)
        for day, (key, text) in enumerate(texts.items(), start=1)
    ]
    runs: dict[int, Callable[[], object]] = {
        1: lambda: figures.example_1(ops, table, query, topic_model, k),
        2: lambda: figures.example_2(ops, table[0].content),
        3: lambda: figures.example_3(ops, texts),
        4: lambda: figures.example_4(ops, texts, k),
    }
    runs[number]()
    return ops.case()
