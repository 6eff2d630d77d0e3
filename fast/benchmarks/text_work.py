"""The text work as each contender does it: from a list of strings to sorted CSR and its terms."""

import random
import re
from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

import taa
from benchmarks import answers
from benchmarks.case import Answer, Contender

# A SciPy matrix, and the keys of its columns.
Result: TypeAlias = tuple[Any, Any]


def contender(
    name: str, work: Callable[..., Result], corpus: Callable[[bool], list[str]], **options: Any
) -> Contender:
    """An option that is a function is called on the texts first, untimed."""

    def prepare(small: bool) -> Callable[[], Result]:
        texts = corpus(small)
        given = {key: value(texts) if callable(value) else value for key, value in options.items()}
        return partial(work, texts, **given)

    return Contender(name, prepare, _answer)


def _answer(result: Result) -> Answer:
    matrix, terms = result
    if matrix.format != "csr" or not matrix.has_sorted_indices:
        raise ValueError("A contender must give CSR with sorted indices.")
    return answers.of_matrix(matrix, terms)


def some_names(texts: list[str]) -> list[str]:
    """2,000 phrases of one to three words, taken at random places, so many are very common."""
    chooser = random.Random(0)
    names: set[str] = set()
    while len(names) < 2000:
        words = re.findall(r"\w+", chooser.choice(texts).lower())
        if words:
            start = chooser.randrange(len(words))
            names.add(" ".join(words[start : start + chooser.randint(1, 3)]))
    return sorted(names)


def taa_counts(texts: list[str], longest: int = 1, tfidf: bool = False) -> Result:
    matrix = taa.document_term_matrix(texts, ngram_range=(1, longest))
    return (taa.tfidf(matrix) if tfidf else matrix).to_scipy(), matrix.columns


def taa_names(texts: list[str], names: list[str]) -> Result:
    return taa.count_names(texts, names, overlapping=True).to_scipy(), names


def sklearn_counts(
    texts: list[str], longest: int = 1, tfidf: bool = False, names: list[str] | None = None
) -> Result:
    from sklearn.feature_extraction.text import CountVectorizer

    vectorizer = CountVectorizer(token_pattern=r"\w+", ngram_range=(1, longest), vocabulary=names)
    matrix = vectorizer.fit_transform(texts)
    matrix.sort_indices()
    return _weighted(matrix) if tfidf else matrix, _in_order(vectorizer.vocabulary_)


def _in_order(columns: dict[str, int]) -> Any:
    """A generator, so that the listing is not timed."""
    yield from sorted(columns, key=columns.__getitem__)


def _weighted(counts: Any) -> Any:
    """count × ln(documents / df). scikit-learn's own transformer adds 1 to the idf."""
    idf = np.log(counts.shape[0] / np.bincount(counts.indices, minlength=counts.shape[1]))
    counts.data = counts.data * idf[counts.indices]
    return counts


def polars_counts(texts: list[str], longest: int = 1, tfidf: bool = False) -> Result:
    import polars as pl

    words = pl.col("text").str.to_lowercase().str.extract_all(r"\w+")
    kind = pl.Categorical(pl.Categories.random())
    found = _polars_rows(texts, words, kind)
    terms = found["term"].unique().cast(pl.String).sort()
    ranks = np.argsort(terms.cast(kind).to_physical().to_numpy()).astype(np.int32)
    cells = found.select("row", column=ranks[found["term"].to_physical().to_numpy()])
    pairs = pl.Series(dtype=pl.Int64)
    if longest == 2:
        pair = pl.col("column").cast(pl.Int64) * len(terms) + pl.col("column").shift(-1)
        bigrams = cells.with_columns(pair).filter(pl.col("row") == pl.col("row").shift(-1))
        pairs = bigrams["column"].unique().sort()
        numbers = pairs.to_frame().with_row_index("number", offset=len(terms))
        numbered = bigrams.join(numbers, on="column", maintain_order="left")
        cells = pl.concat([cells, numbered.select("row", column=pl.col("number").cast(pl.Int32))])
    matrix = _counted(cells, (len(texts), len(terms) + len(pairs)))
    return _weighted(matrix) if tfidf else matrix, _polars_labels(terms, pairs)


def _polars_labels(terms: Any, pairs: Any) -> Any:
    """A generator: like ours, these bigrams are integers until someone asks for their words."""
    yield from terms
    yield from terms[pairs // len(terms)] + " " + terms[pairs % len(terms)]


def polars_names(texts: list[str], names: list[str]) -> Result:
    """Aho-Corasick, on the words with single spaces around them."""
    import polars as pl

    words = pl.col("text").str.to_lowercase().str.extract_all(r"\w+").list.join(" ")
    spaced = [f" {name} " for name in names]
    matches = (" " + words + " ").str.extract_many(spaced, overlapping=True)
    found = _polars_rows(texts, matches, pl.Enum(spaced))
    cells = found.select("row", column=pl.col("term").to_physical())
    return _counted(cells, (len(texts), len(names))), names


def _polars_rows(texts: list[str], terms: Any, kind: Any) -> Any:
    import polars as pl

    listed = pl.LazyFrame({"text": texts}).with_row_index("row").select("row", term=terms)
    rows = listed.explode("term", empty_as_null=False).cast({"term": kind})
    return rows.collect(engine="streaming")


def _counted(cells: Any, shape: tuple[int, int]) -> Any:
    """SciPy adds up the repeats faster than a `group_by` does."""
    from scipy.sparse import csr_array

    places = cells["row"].to_numpy(), cells["column"].to_numpy()
    return csr_array((np.ones(len(cells), np.int64), places), shape=shape)
