"""Example 1 of the paper: select documents by date and by names, prune, and find topics."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from taa import _operators as ops
from taa._analyses.pruning import nothing_left, pruned
from taa._analyses.selection import Selection, selected
from taa._analyses.topic_models import Method, TopicModel, topic_model
from taa._analyses.topic_settings import TopicSettings, requirements
from taa._arrays import Array
from taa._base.dispatch import Deferred, composition
from taa._base.errors import InvalidArgument, brief
from taa._base.labels import escaped
from taa._base.notes import note, plural
from taa._base.progress import announce
from taa._files.paths import Place
from taa._keys import UNIT, Key
from taa._keys.key import canonical
from taa._primitives.batches import Kind, Whole
from taa._primitives.declaration import primitive
from taa._text.corpus import Corpus, CorpusLike, as_corpus
from taa._text.matrices import document_term_matrix
from taa._text.name_lists import Names
from taa._text.ngrams import require_range
from taa._text.phrases import require_no_frame
from taa._text.selecting import batches_of
from taa._text.tokenizer import Splitter

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True)
class Funnel:
    """How many documents each step kept.

    `in_range` counts those that meet the date range, the condition and the query, and `selected`
    those of them with enough names. `shape` is that of their document-term matrix, and
    `pruned_shape` and `pruned_total` describe what pruning left of it.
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
    _model: TopicModel
    _selection: Selection
    _batches: Callable[[], Iterable[Corpus]]

    def __repr__(self) -> str:
        lines = (f"{n}: {terms_as_text(words)}" for n, words in self.words().items())
        return "\n".join([repr(self.funnel), *map(escaped, lines)])

    @property
    def model(self) -> TopicModel:
        """The fitted model, for `transform`, `coherence` and `taa.save`."""
        return self._model

    def words(self, count: int = 10) -> dict[Key, list[Key]]:
        """Each topic's heaviest terms, by descending weight, then ascending key."""
        return TopicModel(self.document_topics, self.topic_terms).words(count)


def term_as_text(term: Key) -> str:
    """An n-gram as its words, with spaces between them."""
    return " ".join(map(str, term)) if isinstance(term, tuple) else str(term)


def terms_as_text(terms: list[Key]) -> str:
    """Terms in one line, separated by spaces, or by commas if one of them is an n-gram."""
    separator = ", " if any(isinstance(term, tuple) for term in terms) else " "
    return separator.join(map(term_as_text, terms))


@composition
def find_topics(
    corpus: CorpusLike,
    *,
    start: datetime.date | str | None = None,
    end: datetime.date | str | None = None,
    date: str | None = None,
    where: "str | pl.Expr | None" = None,
    matching: str | None = None,
    require: Iterable[tuple[Names | Place, int]] = (),
    mentions: bool = False,
    overlapping: bool = False,
    match_case: bool | Iterable[Key] = False,
    wildcards: bool = False,
    stop_words: str | Iterable[str] | None = "english",
    tokenizer: Splitter | None = None,
    ngram_range: tuple[int, int] = (1, 1),
    min_document_sum: float = 0,
    min_term_sum: float = 0,
    min_df: float = 0,
    max_df: float = 1.0,
    until_stable: bool = False,
    topics: int = 10,
    top: int = 3,
    method: Method = "nmf",
    seed: int = 0,
) -> TopicAnalysis:
    """The paper's Example 1: the topics of the documents that name enough entities.

    1. Keep the documents from `start` to `end`, both included, that meet the condition `where`
       and the query `matching`. `date` names the column of dates, if it cannot be guessed.
    2. For each pair `(names, count)` in `require`, keep those that name `count` different
       entities or more, or with `mentions=True` that have as many mentions. `names` is the path
       of a list, or as in `count_names`, like `overlapping`, `match_case` and `wildcards`.
    3. Count their terms as `document_term_matrix` does, and `prune` the matrix. For stems, pass
       a `Tokenizer(stem=...)`.
    4. Fit a `topic_model`, and find each document's `top` topics.

    A step that leaves nothing is an error that names the step and its counts.
    """
    if isinstance(match_case, str) or not isinstance(match_case, bool | Iterable):
        raise InvalidArgument(f"match_case must be a bool or names, not {brief(match_case)}.")
    require_no_frame(stop_words, "stop_words")
    if isinstance(stop_words, Iterable) and not isinstance(stop_words, str):
        stop_words = sorted(stop_words, key=repr)
    settings = TopicSettings(
        start=_day(start, "The start of the range"),
        end=_day(end, "The end of the range", last=True),
        date=date,
        where=where,
        matching=matching,
        require=requirements(require),
        mentions=mentions,
        overlapping=overlapping,
        match_case=match_case if isinstance(match_case, bool) else frozenset(match_case),
        wildcards=wildcards,
        stop_words=stop_words,
        tokenizer=tokenizer,
        ngram_range=require_range(ngram_range),
        min_document_sum=min_document_sum,
        min_term_sum=min_term_sum,
        min_df=min_df,
        max_df=max_df,
        until_stable=until_stable,
        topics=topics,
        top=top,
        method=method,
        seed=seed,
    )
    everything = cast(Corpus, corpus) if isinstance(corpus, Deferred) else as_corpus(corpus)
    documents, selection = selected(everything, settings)
    counts: Array = document_term_matrix(
        documents, ngram_range=settings.ngram_range, stop_words=stop_words, tokenizer=tokenizer
    )
    return _modelled(counts, selection, batches_of(everything))


def _day(given: object, what: str, *, last: bool = False) -> datetime.date | None:
    if given is None:
        return None
    from taa._files.values.dates import range_end

    return range_end(given, what, last=last)


@primitive(
    Kind.ARRAY,
    Kind.OTHER,
    on_batches=lambda call, batches: Whole("the model needs all the selected documents' counts"),
)
def _modelled(
    counts: Array, selection: Selection, batches: Callable[[], Iterable[Corpus]]
) -> TopicAnalysis:
    """Prune the selected documents' counts, and fit the model. The report rereads `batches`."""
    settings = selection.settings
    _require_documents(selection)
    if not counts.columns:
        shortest = settings.ngram_range[0]
        cause = f"no {shortest} words in a row between stop words" if shortest > 1 else ""
        raise InvalidArgument(
            f"Counting terms left nothing: the {plural(counts.shape[0], 'selected document')} "
            f"hold {cause or 'only stop words, or no text'}."
        )
    announce("Pruning")
    sums, limits = (
        (settings.min_document_sum, settings.min_term_sum),
        (settings.min_df, settings.max_df),
    )
    matrix = pruned(counts, *sums, settings.until_stable, *limits)
    total = ops.sum(matrix, over="both")[UNIT, UNIT]
    if not total:
        raise InvalidArgument(nothing_left(counts, matrix, *sums, *limits))
    funnel = Funnel(
        selection.read, selection.in_range, counts.shape[0], counts.shape, matrix.shape, total
    )
    absent = {entity for tally in selection.tallies for entity in tally.never_matched}
    model = topic_model(matrix, settings.topics, method=settings.method, seed=settings.seed)
    top = ops.top_k(model.document_topics, settings.top, over="columns")
    return TopicAnalysis(
        funnel, sorted(absent, key=canonical), matrix, *model, top, model, selection, batches
    )


def stages(selection: Selection) -> list[tuple[str, int]]:
    """Each step of the selection, and the documents that remained after it."""
    settings = selection.settings
    steps = [("Read", selection.read)]
    if settings.has_range:
        steps.append((f"Dated {settings.describe_range()}", selection.dated))
    if settings.where is not None:
        steps.append((f"Where {settings.where}", selection.meeting))
    if settings.matching is not None:
        steps.append((f"Matching {settings.matching}", selection.in_range))
    return steps + [
        (f"With {settings.describe(t.requirement)}", t.remaining) for t in selection.tallies
    ]


def _require_documents(selection: Selection) -> None:
    """Warn of documents left out for missing values, and refuse a selection that is empty."""
    if selection.undated:
        note(f"Left out {plural(selection.undated, 'document')} with no date.")
    if selection.undecided:
        count = plural(selection.undecided, "document")
        note(f"Left out {count} where the condition met a missing value.")
    if not selection.read:
        raise InvalidArgument("The corpus has no documents.")
    steps = stages(selection)
    for number, (step, remaining) in enumerate(steps):
        if not remaining:
            funnel = "".join(f"\n{count:>12,}  {name}" for name, count in steps[: number + 1])
            raise InvalidArgument(none_left(step, steps[number - 1][1]) + funnel)


def none_left(step: str, before: int) -> str:
    return f'No document is left: the step "{step}" kept 0 of {before:,}.'
