"""Example 1 of the paper: select documents by date and by names, prune, and find topics."""

import datetime
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from taa import _operators as ops
from taa._analyses.pruning import nothing_left, pruned
from taa._analyses.query import Query, requirements
from taa._analyses.sifting import Sieve
from taa._analyses.topic_models import Method, TopicModel, topic_model
from taa._arrays import Array
from taa._base.dispatch import operation
from taa._base.errors import InvalidArgument, brief
from taa._base.labels import escaped
from taa._base.notes import note, plural
from taa._base.progress import announce
from taa._keys import UNIT, Key
from taa._keys.key import canonical
from taa._text.corpus import Corpus, as_corpus
from taa._text.phrases import require_no_frame
from taa._text.tokenizer import Splitter

if TYPE_CHECKING:
    import polars as pl

# Gives the batches of one corpus, afresh at each call.
Batches = Callable[[], Iterable[Corpus]]


class Batched(ABC):
    """A corpus that need not be in memory all at once."""

    @abstractmethod
    def batches(self) -> Iterable[Corpus]: ...

    @abstractmethod
    def sift(self, query: Query) -> tuple[Sieve, Array]:
        """The sieve that has seen every document, and the counts of those that it selected."""


@dataclass(frozen=True)
class _Whole(Batched):
    corpus: Corpus

    def batches(self) -> Iterable[Corpus]:
        return [self.corpus]

    def sift(self, query: Query) -> tuple[Sieve, Array]:
        announce(f"Matching names and counting terms in {plural(len(self.corpus), 'document')}")
        return sifted(query, self.corpus)


def sifted(query: Query, batch: Corpus) -> tuple[Sieve, Array]:
    sieve = Sieve(query)
    return sieve, sieve.sift(batch)


@dataclass(frozen=True)
class Funnel:
    """How many documents each step kept.

    `in_range` counts those that meet both the date range and the condition, and `selected` those
    of them with enough names. `shape` is that of their document-term matrix, and `pruned_shape`
    and `pruned_total` describe what pruning left of it.
    """

    read: int
    in_range: int
    selected: int
    shape: tuple[int, int]
    pruned_shape: tuple[int, int]
    pruned_total: int


@dataclass(frozen=True, eq=False)
class TopicAnalysis:
    """The result of `find_topics`. Pass it to `write_report` for tables and a page to read.

    `matrix` holds the pruned counts, and `document_topics` and `topic_terms` are as in
    `TopicModel`. `top_topics` has each document's largest shares, with the pairs in `.kept`.
    `never_matched` lists the entities that no document in range mentions.
    """

    funnel: Funnel
    never_matched: list[Key]
    matrix: Array
    document_topics: Array
    topic_terms: Array
    top_topics: Array
    _sieve: Sieve
    _batches: Batches

    def __repr__(self) -> str:
        lines = (f"{n}: {' '.join(map(str, words))}" for n, words in self.words().items())
        return "\n".join([repr(self.funnel), *map(escaped, lines)])

    def words(self, count: int = 10) -> dict[Key, list[Key]]:
        """Each topic's heaviest terms, by descending weight, then ascending key."""
        return TopicModel(self.document_topics, self.topic_terms).words(count)


@operation
def find_topics(
    corpus: Any,
    *,
    start: datetime.date | str | None = None,
    end: datetime.date | str | None = None,
    date: str | None = None,
    where: "str | pl.Expr | None" = None,
    require: Iterable[tuple[Any, int]] = (),
    mentions: bool = False,
    overlapping: bool = False,
    match_case: bool | Iterable[Any] = False,
    stop_words: str | Iterable[str] | None = "english",
    tokenizer: Splitter | None = None,
    min_document_sum: float = 0,
    min_term_sum: float = 0,
    until_stable: bool = False,
    topics: int = 10,
    top: int = 3,
    method: Method = "nmf",
    seed: int = 0,
) -> TopicAnalysis:
    """The paper's Example 1: the topics of the documents that name enough entities.

    1. Keep the documents from `start` to `end`, both included, that meet the condition `where`.
       `date` names the column of dates, if it cannot be guessed.
    2. For each pair `(names, count)` in `require`, keep those that name `count` different
       entities or more, or with `mentions=True` that have as many mentions. `names` is the path
       of a list, or as in `count_names`, like `overlapping` and `match_case`.
    3. Count their terms, without the `stop_words`, and `prune` the matrix.
    4. Fit a `topic_model`, and find each document's `top` topics.

    A step that leaves nothing is an error that names the step and its counts.
    """
    if isinstance(match_case, str) or not isinstance(match_case, bool | Iterable):
        raise InvalidArgument(f"match_case must be a bool or names, not {brief(match_case)}.")
    require_no_frame(stop_words, "stop_words")
    if isinstance(stop_words, Iterable) and not isinstance(stop_words, str):
        stop_words = sorted(stop_words, key=repr)
    query = Query(
        start=_day(start, "The start of the range"),
        end=_day(end, "The end of the range", last=True),
        date=date,
        where=where,
        require=requirements(require),
        mentions=mentions,
        overlapping=overlapping,
        match_case=match_case if isinstance(match_case, bool) else frozenset(match_case),
        stop_words=stop_words,
        tokenizer=tokenizer,
        min_document_sum=min_document_sum,
        min_term_sum=min_term_sum,
        until_stable=until_stable,
        topics=topics,
        top=top,
        method=method,
        seed=seed,
    )
    return analyse(corpus if isinstance(corpus, Batched) else _Whole(as_corpus(corpus)), query)


def _day(given: object, what: str, *, last: bool = False) -> datetime.date | None:
    if given is None:
        return None
    from taa._files.values.dates import range_end

    return range_end(given, what, last=last)


def analyse(corpus: Batched, query: Query) -> TopicAnalysis:
    """The result does not depend on where the batches are cut."""
    sieve, counts = corpus.sift(query)
    _require_documents(sieve)
    if not counts.columns:
        raise InvalidArgument(
            f"Counting terms left nothing: the {plural(counts.shape[0], 'selected document')} "
            "hold only stop words, or no text."
        )
    announce("Pruning")
    matrix = pruned(counts, query.min_document_sum, query.min_term_sum, query.until_stable)
    total = ops.sum(matrix, over="both")[UNIT, UNIT]
    if not total:
        thresholds = query.min_document_sum, query.min_term_sum
        raise InvalidArgument(nothing_left(counts, matrix, *thresholds))
    funnel = Funnel(sieve.read, sieve.in_range, counts.shape[0], counts.shape, matrix.shape, total)
    absent = {entity for tally in sieve.tallies for entity in tally.never_matched}
    model = topic_model(matrix, query.topics, method=query.method, seed=query.seed)
    top = ops.top_k(model.document_topics, query.top, over="columns")
    return TopicAnalysis(
        funnel, sorted(absent, key=canonical), matrix, *model, top, sieve, corpus.batches
    )


def stages(sieve: Sieve) -> list[tuple[str, int]]:
    """Each step of the selection, and the documents that remained after it."""
    query = sieve.query
    steps = [("Read", sieve.read)]
    if query.has_range:
        steps.append((f"Dated {query.describe_range()}", sieve.dated))
    if query.where is not None:
        steps.append((f"Where {query.where}", sieve.in_range))
    return steps + [(f"With {query.describe(t.requirement)}", t.remaining) for t in sieve.tallies]


def _require_documents(sieve: Sieve) -> None:
    if sieve.undated:
        note(f"Left out {plural(sieve.undated, 'document')} with no date.")
    if sieve.undecided:
        count = plural(sieve.undecided, "document")
        note(f"Left out {count} where the condition met a missing value.")
    if not sieve.read:
        raise InvalidArgument("The corpus has no documents.")
    steps = stages(sieve)
    for number, (step, remaining) in enumerate(steps):
        if not remaining:
            funnel = "".join(f"\n{count:>12,}  {name}" for name, count in steps[: number + 1])
            raise InvalidArgument(none_left(step, steps[number - 1][1]) + funnel)


def none_left(step: str, before: int) -> str:
    return f'No document is left: the step "{step}" kept 0 of {before:,}.'
