"""A user's script, as a type checker sees it. `mypy` checks this file, and nothing runs it.

Under --strict an ignore that is not needed is an error itself, so each one shows that a wrong
call is caught.
"""

from fractions import Fraction
from pathlib import Path
from typing import assert_type

import numpy as np
import polars as pl

import taa
import taa_conformance
import taa_reference
from taa import Array, Corpus, KeySet, Plan

# A study in memory.
corpus = taa.read_corpus(Path("news.csv"), text=["title", "body"]).where("year > 2000")
tokenizer = taa.Tokenizer(stem="english")
counts = taa.prune(taa.document_term_matrix(corpus, tokenizer=tokenizer), min_df=2)
totals = taa.sum(counts, over="rows")
assert_type(totals, Array)
assert_type(taa.tfidf(m=counts), Array)
assert_type(taa.top_k(counts @ counts.T, 5, over="columns"), Array)
assert_type(taa.neighbours(taa.normalize(counts, norm="l1"), 5), Array)
assert_type(taa.with_metadata(counts, rows=corpus.metadata, columns={"total": totals}), Array)
assert_type(taa.score(corpus.sentences(), taa.read_lexicon("moods.dic"), negators=["not"]), Array)
assert_type(taa.count_names(corpus.tokens("lemma"), taa.read_names("names.txt")), Array)
assert_type(taa.concordance(corpus, "oil pric*", wildcards=True), pl.DataFrame)
hits = taa.search(taa.bm25(counts), "oil", among=corpus.matching("opec & !nato").ids)
assert_type(corpus.where(hits["id"]), Corpus)
taa.plot(taa.keyness(counts, pl.col("party") == "Labour")).save("keyness.svg")
analysis = taa.find_topics(corpus, require=[("names.txt", 2)], method="lda")
assert_type(taa.write_report(analysis, "report"), Path)

# Everything that may stand for a corpus.
frame = pl.DataFrame({"text": ["oil", "gas"]})
texts = ["oil", None]
tokens = {("d", 1): ["oil", "prices"]}
assert_type(taa.document_term_matrix(texts), Array)
assert_type(taa.document_term_matrix(tokens), Array)
assert_type(taa.document_term_matrix(line for line in ["oil", "gas"]), Array)
assert_type(taa.document_term_matrix(frame), Array)
assert_type(taa.document_term_matrix(frame.lazy()), Array)
assert_type(taa.document_term_matrix(frame["text"]), Array)
assert_type(taa.term_index(np.array(["oil", "gas"])), Array)
assert_type(taa.Corpus(frame, id=False), Corpus)
taa.Vectorizer(weighting="tfidf").fit(texts, [0, 1]).transform(frame)

# Other libraries, and files.
assert_type(taa.from_frame(counts.to_polars(), rows=counts.rows), Array)
assert_type(taa.from_scipy(counts.to_scipy()), Array)
assert_type(taa.from_numpy(counts.to_numpy()), Array)
assert_type(taa.from_numpy([[Fraction(1, 2), 0.5], [0, 2]]), Array)
taa.save(counts, "counts.taa")
rows: KeySet = taa.load("counts.taa").rows
weights: Array = taa.tfidf(taa.load("counts.taa"))
loaded = taa.load("model.taa")
if isinstance(loaded, taa.TopicModel):
    assert_type(loaded.transform(texts), Array)

# The same functions on plans.
news = taa.scan_corpus("news.csv")
m = taa.document_term_matrix(news.where("year > 2000"), ngram_range=(1, 2))
assert_type(news, Plan[Corpus])
assert_type(taa.tfidf(m).T, Plan[Array])
assert_type(taa.top_k(m, 5, over="columns"), Plan[Array])
assert_type(m.rows & news.ids, Plan[KeySet])
assert_type(taa.search(taa.bm25(m), "oil").collect(), pl.DataFrame)
assert_type(taa.collect(m, m.columns), tuple[Array, KeySet])
assert_type(m.collect().lazy(), Plan[Array])
assert_type(taa.tfidf(m.collect()), Array)
model = taa.topic_model(m).collect()
assert_type(model.transform(["oil prices"]), Array)
assert_type(model.transform(news), Plan[Array])
assert_type(model.coherence(counts), float)
assert_type(model.coherence(m), Plan[float])

# A plan in a later place makes the result a plan too.
assert_type(taa.add(counts, m), Plan[Array])
assert_type(taa.add(m, b=m), Plan[Array])
assert_type(taa.merge(m, counts, counts), Plan[Array])
assert_type(taa.expand(taa.hadamard, totals, m), Plan[Array])
assert_type(taa.extract(counts, rows=news.ids), Plan[Array])
assert_type(taa.zeros(rows=m.rows, columns=["oil"]), Plan[Array])
assert_type(taa.search(counts, "oil", 5, among=news.ids), Plan[pl.DataFrame])
assert_type(taa.keyness(counts, target=news.ids), Plan[pl.DataFrame])

# The reference and the suite.
small = taa_reference.array({("d", "oil"): 1})
taa_conformance.assert_same(counts, taa_reference.sum(small, over="both"))
taa_conformance.assert_conforms(taa, operators=["sum"], profile="default")

# Mistakes.
taa.sum(counts, over="row")  # type: ignore[call-overload]
taa.sum(m, over="row")  # type: ignore[call-overload]
taa.sum(m)  # type: ignore[call-overload]
taa.sort(counts, over="both")  # type: ignore[call-overload]
taa.top_k(m, "5", over="rows")  # type: ignore[call-overload]
taa.normalize(m, norm="l3")  # type: ignore[call-overload]
taa.prune(counts, mindf=2)  # type: ignore[call-overload]
taa.prune(m, mindf=2)  # type: ignore[call-overload]
taa.find_topics(news, method="lsa")  # type: ignore[call-overload]
taa.tfidf(corpus)  # type: ignore[call-overload]
taa.document_term_matrix(Path("news.csv"))  # type: ignore[call-overload]
taa.document_term_matrix(counts)  # type: ignore[call-overload]
taa.Corpus(Path("news.csv"))  # type: ignore[arg-type]
taa.from_frame({"row": [1]})  # type: ignore[arg-type]
corpus.tokens("lemmas")  # type: ignore[arg-type]
_ = m.ids  # type: ignore[misc]
_ = taa.load("counts.taa").row  # type: ignore[union-attr]
taa_reference.sum(small, over="row")  # type: ignore[arg-type]
taa_conformance.assert_conforms(taa, profile="defualt")  # type: ignore[arg-type]
