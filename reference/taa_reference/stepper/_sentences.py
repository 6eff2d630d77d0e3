"""The learner's sentences: samples if there are none, and limits that keep a walk quick."""

from collections.abc import Iterable
from typing import TypeAlias

from taa_reference._errors import InvalidArgument, TooLarge
from taa_reference._keys import KeySet
from taa_reference._tokens import require_text, split_words
from taa_reference.figures import Article, Query
from taa_reference.figures._analysis import longest_name
from taa_reference.figures._names import phrases_by_entity

Sentences: TypeAlias = str | Iterable[str | Article]

MOST_SENTENCES = 6
MOST_WORDS = 20
MOST_CHARACTERS = 1_000
MOST_ALIASES = 20
MOST_UNION_WORK = 3_200_000  # A literal Union on m words takes a few times m⁵ products.
LARGER = "For real texts use the package taa, which has the same operators."

SAMPLES = {
    "example-2": ["Today is a sunny day"],
    "figure-1": ["A rose is a rose", "Today is a sunny day"],
    "figure-2": ["Today is a sunny day", "A rainy day is a long day", "A rose is a rose"],
    "figure-3": [
        "Ada Lovelace wrote to the Royal Society",
        "The Royal Society thanked Ada Lovelace",
        "Today is a sunny day",
    ],
}
SAMPLE_QUERY = Query(
    organizations=["the Royal Society", "NATO"],
    persons=["Ada Lovelace"],
    min_organizations=1,
    min_persons=1,
    min_document_sum=1,
    min_term_sum=2,
)


def articles(sentences: Sentences) -> list[Article]:
    """The sentences as a table. A lone one is named d, as in the paper, and several d1, d2, …."""
    if isinstance(sentences, str | Article):
        sentences = [sentences]
    if not isinstance(sentences, list | tuple) or not sentences:
        raise InvalidArgument("Give a sentence, or a list of one or more.")
    refuse_past(MOST_SENTENCES, len(sentences), "sentences")
    table = [
        given
        if isinstance(given, Article)
        else Article(f"d{number}" if sentences[1:] else "d", None, given)
        for number, given in enumerate(sentences, start=1)
    ]
    KeySet(article.id for article in table)  # Refuses an id that is given twice.
    for article in table:
        require_text(article.content)
        refuse_past(MOST_CHARACTERS, len(article.content), "characters in a sentence")
        refuse_past(MOST_WORDS, len(split_words(article.content)), "words in a sentence")
    return table


def check_query(query: Query, table: list[Article]) -> None:
    if not isinstance(query, Query):
        raise InvalidArgument(f"Expected a taa_reference.figures.Query, found {query!r}.")
    if (query.start or query.end) and not any(article.date for article in table):
        raise InvalidArgument("A date range needs dates: give each as Article(id, date, text).")
    for names in (query.organizations, query.persons):
        refuse_past(
            MOST_ALIASES, sum(map(len, phrases_by_entity(names).values())), "names in a list"
        )
    longest = longest_name(query)
    refuse_past(MOST_WORDS, longest, "words in a name")
    lengths = [len(split_words(article.content)) for article in table]
    if (longest - 1) * sum(m**5 for m in lengths) > MOST_UNION_WORK:
        fitting = int((MOST_UNION_WORK / (longest - 1) / len(table)) ** (1 / 5))
        raise TooLarge(
            f"The literal Union would be slow here. With names of {longest} words, keep each of "
            f"these sentences to {fitting} words, or use fewer sentences. {LARGER}"
        )


def refuse_past(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise TooLarge(
            f"The stepper shows every cell, so it takes up to {limit:,} {what}, not {count:,}. "
            + LARGER
        )
