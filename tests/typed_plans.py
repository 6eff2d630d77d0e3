"""What a type checker makes of plans. `mypy` checks this file, and nothing runs it."""

from typing import assert_type

import polars as pl

import taa
from taa import Array, Corpus, KeySet, Plan

news = taa.scan_corpus("news.csv")
m = taa.document_term_matrix(news.where("year > 2000"))

assert_type(news, Plan[Corpus])
assert_type(taa.tfidf(m).T, Plan[Array])
assert_type(m.rows & news.ids, Plan[KeySet])
assert_type(taa.search(taa.bm25(m), "oil").collect(), pl.DataFrame)
assert_type(taa.collect(m, m.columns), tuple[Array, KeySet])
assert_type(m.collect().lazy(), Plan[Array])
assert_type(taa.tfidf(m.collect()), Array)
assert_type(taa.extract(m.collect(), rows=news.ids), Plan[Array])
model = taa.topic_model(m).collect()
assert_type(model.transform(["oil prices"]), Array)
assert_type(model.transform(news), Plan[Array])
assert_type(model.coherence(m.collect()), float)
assert_type(model.coherence(m), Plan[float])

# Under --strict, an ignore that is not needed is an error itself.
_ = m.ids  # type: ignore[misc]
