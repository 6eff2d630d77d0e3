import pickle
import warnings

import polars as pl
import pytest

import taa
from plan_support import tiny_batches, write_parts
from taa._text.remembering import tokenizer_of

STEMS = taa.Tokenizer(stem="english")
TABLE = pl.DataFrame(
    {"text": ["oil prices", "oil tanks", "corn prices", "corn", "gas"], "party": list("xxyyz")}
)
CORPUS = taa.Corpus(TABLE, text="text")
COUNTS = taa.document_term_matrix(CORPUS, tokenizer=STEMS)


@pytest.mark.parametrize(
    "step",
    [
        lambda m: m,
        taa.tfidf,
        taa.bm25,
        taa.idf,
        lambda m: taa.prune(m, min_term_sum=2, max_df=0.9),
        lambda m: taa.prune(m, min_term_sum=2, min_document_sum=1, until_stable=True),
        lambda m: taa.group(m, rows="party"),
        lambda m: taa.select(m, rows="party = 'x'", columns="key < 'p'"),
        lambda m: taa.top_terms(m, 2),
        lambda m: taa.top_k(m, 1, over="columns"),
        lambda m: taa.reindex(m, columns=["oil", "absent"]),
        lambda m: taa.extract(m, columns=["oil"]),
        lambda m: taa.filter(m, lambda x: x < 1),
        lambda m: taa.with_metadata(m, columns={"total": taa.sum(COUNTS, over="rows")}),
        lambda m: m.T @ m,
    ],
)
def test_terms_keep_their_tokenizer_in_memory_and_in_batches(step, tmp_path):
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", TABLE, 2), text="text")
    in_memory, plan = (step(taa.document_term_matrix(c, tokenizer=STEMS)) for c in (CORPUS, scan))
    with tiny_batches():
        assert tokenizer_of(in_memory.columns) == tokenizer_of(plan.collect().columns) == STEMS


@pytest.mark.parametrize("min_count", [1, 2])
def test_cooccurrences_remember_their_tokenizer_in_memory_and_in_batches(min_count, tmp_path):
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", TABLE, 2), text="text")
    near, plan = (taa.cooccurrence(c, tokenizer=STEMS, min_count=min_count) for c in (CORPUS, scan))
    with tiny_batches():
        for a in (near, plan.collect(), taa.ppmi(near)):
            assert tokenizer_of(a.rows) == tokenizer_of(a.columns) == STEMS
    vectors = taa.word_vectors(near, 1)
    with pytest.warns(taa.AlgebraWarning, match="different tokenizers"):
        taa.reindex(taa.document_term_matrix(CORPUS), columns=vectors.rows)


@pytest.mark.parametrize("columns", [None, [("oil", "price")]])
def test_counts_from_a_term_index_remember_its_tokenizer(columns, tmp_path):
    def bigrams(corpus):
        n = taa.term_index(corpus, tokenizer=STEMS)
        totals = taa.sum(taa.filter(taa.union(n, taa.left_shift(n)), bool), over="columns")
        return taa.unflatten(totals.T, rows=corpus.ids, columns=columns)

    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", TABLE, 2), text="text")
    with tiny_batches():
        for m in (bigrams(CORPUS), bigrams(scan).collect()):
            assert tokenizer_of(m.columns) == STEMS


def test_a_union_of_two_tokenizers_is_told():
    texts, joining = ["crude oil fell", "a b c"], taa.Tokenizer(compounds=["crude oil"])
    with pytest.warns(taa.AlgebraWarning, match="different tokenizers"):
        taa.union(taa.term_index(texts), taa.term_index(texts, tokenizer=joining))


def test_renamed_terms_and_given_tokens_remember_no_tokenizer():
    renamed = taa.rename(taa.document_term_matrix(CORPUS, tokenizer=STEMS), columns=str.upper)
    given = taa.document_term_matrix([["Oil"]], tokenizer=str.split)
    assert tokenizer_of(renamed.columns) == tokenizer_of(given.columns) == taa.Tokenizer()
    assert tokenizer_of(taa.document_term_matrix([["Oil"]], tokenizer=STEMS).columns) == STEMS


@pytest.mark.parametrize(
    "combine",
    [
        taa.add,
        lambda a, b: a @ b.T,
        lambda a, b: taa.merge(a, taa.rename(b, rows=str)),
        lambda a, b: taa.reindex(a, columns=b.columns),
        lambda a, b: taa.extract(b, columns=a.columns & b.columns),
        lambda a, b: tokenizer_of(a.columns, tokenizer_of(b.columns)),
    ],
)
def test_a_mix_of_tokenizers_works_and_is_told(combine):
    def counts(tokenizer):
        return taa.document_term_matrix(["oil"], tokenizer=tokenizer)

    with pytest.warns(taa.AlgebraWarning, match=r"different tokenizers.*stem='english'"):
        combine(counts(STEMS), counts(None))
    with warnings.catch_warnings(action="error"):
        combine(counts(STEMS), counts(taa.Tokenizer(stem="english")))
        combine(*(counts(lambda text: text.split()) for _ in range(2)))


def test_two_long_lists_of_compounds_are_told_apart():
    def counts(size):
        tokenizer = taa.Tokenizer(compounds=[f"phrase {n:03}" for n in range(size)])
        return taa.document_term_matrix(["oil"], tokenizer=tokenizer)

    with pytest.warns(taa.AlgebraWarning, match=r"and 97 more.*and 197 more"):
        counts(100) + counts(200)


def test_a_mismatch_of_keys_names_the_tokenizers_as_its_cause():
    with pytest.raises(taa.KeyMismatch, match="different tokenizers"):
        taa.document_term_matrix(CORPUS, tokenizer=STEMS) + taa.document_term_matrix(CORPUS)


def test_a_users_function_is_kept_in_memory_and_only_named_in_a_pickle_or_a_file(tmp_path):
    def commas(text):
        return text.split(",")

    m = taa.document_term_matrix(["a b,c"], tokenizer=commas)
    assert tokenizer_of(m.columns) is commas
    taa.save(m, tmp_path / "m.taa")
    for copy in (pickle.loads(pickle.dumps(m)), taa.load(tmp_path / "m.taa")):
        assert tokenizer_of(copy.columns, commas) is commas
        with pytest.warns(taa.AlgebraWarning, match="commas.*keeps only its name"):
            assert tokenizer_of(copy.columns) == taa.Tokenizer()


def test_totals_that_came_in_a_pickle_do_not_cost_a_batch_its_function():
    m = taa.document_term_matrix(["a b"], tokenizer=str.split)
    totals = pickle.loads(pickle.dumps(taa.sum(m, over="rows")))
    assert tokenizer_of(taa.expand(taa.hadamard, totals, m).columns) is str.split
