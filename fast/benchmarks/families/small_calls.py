"""One document or one query, beside a large vocabulary or corpus."""

from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks import answers
from benchmarks.case import Answer, Case, Contender
from benchmarks.corpora import dictionary

# One call is too short to time, so each contender makes this many, on different inputs.
CALLS = 200
PATTERN = r"(?u)\w+"


def _transforming(name: str, make: Callable[[int], Any], longest: int) -> Contender:
    """Fits on half of the dictionary, then transforms documents of the other half one by one."""

    def prepare(small: bool) -> Callable[[], Any]:
        texts = dictionary(small)
        vectorizer, unseen = make(longest).fit(texts[::2]), texts[1::2]
        new = unseen[:: max(1, len(unseen) // CALLS)][:CALLS]
        vectorizer.transform(new[:1])
        return lambda: ([vectorizer.transform([text]) for text in new], vectorizer)

    return Contender(name, prepare, _of_rows)


def _our_vectorizer(longest: int) -> Any:
    import taa

    return taa.Vectorizer(ngram_range=(1, longest))


def _count_vectorizer(longest: int) -> Any:
    from sklearn.feature_extraction.text import CountVectorizer

    return CountVectorizer(ngram_range=(1, longest), token_pattern=PATTERN)


def _of_rows(result: tuple[list[Any], Any]) -> Answer:
    from scipy.sparse import vstack

    rows, vectorizer = result
    return answers.of_matrix(vstack(rows).tocsr(), vectorizer.get_feature_names_out())


def _queries(texts: list[str]) -> list[str]:
    """Three words in a row from the middle of documents, so common words are as common here."""
    import taa

    documents = map(taa.Tokenizer(), texts[:: len(texts) // CALLS + 1])
    return [" ".join(words[len(words) // 2 - 1 :][:3]) for words in documents if len(words) > 3]


def _search(small: bool) -> Callable[[], list[Any]]:
    import taa

    texts = dictionary(small)
    weights, queries = taa.bm25(taa.document_term_matrix(texts)), _queries(texts)
    taa.search(weights, queries[0])
    return lambda: [taa.search(weights, query)["score"] for query in queries]


def _bm25s(small: bool) -> Callable[[], list[Any]]:
    import bm25s

    import taa

    texts, split = dictionary(small), taa.Tokenizer()
    index = bm25s.BM25(method="lucene", k1=1.2, b=0.75, dtype="float64")
    index.index(list(map(split, texts)), show_progress=False)
    retrieve, queries = partial(index.retrieve, k=10, show_progress=False), _queries(texts)
    return lambda: [retrieve([split(query)]).scores[0] for query in queries]


def _of_scores(results: list[Any]) -> Answer:
    """Each score is weighted by its query and its rank. Ties make the documents differ."""
    weighted = (
        number * rank * score
        for number, scores in enumerate(results, 1)
        for rank, score in enumerate(scores, 1)
    )
    return {"queries": len(results), "weighted": float(f"{sum(weighted):.6g}")}


CASES = [
    *(
        Case(
            name,
            f"`Vectorizer.transform` of one document, {terms}, {CALLS} times",
            [
                _transforming("taa", _our_vectorizer, longest),
                _transforming("scikit-learn", _count_vectorizer, longest),
            ],
            time_targets={"scikit-learn": 1},
            has_memory=False,
        )
        for name, terms, longest in [("words", "words", 1), ("bigrams", "words and bigrams", 2)]
    ),
    Case(
        "query",
        f"The ten best for a BM25 query of three words, {CALLS} times",
        [Contender("taa", _search, _of_scores), Contender("bm25s", _bm25s, _of_scores)],
        time_targets={"bm25s": 1},
        has_memory=False,
    ),
]
