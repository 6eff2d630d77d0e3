"""Keyness, groups that overlap and limits on document frequency, against definitions and peers."""

import random
import re

import polars as pl
import pytest
from scipy.stats import chi2_contingency
from sklearn.feature_extraction.text import CountVectorizer

import taa
import taa_reference
from plan_programs import library
from plan_support import assert_same_run, tiny_batches, write_parts
from taa_reference import analyses

quietly = pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")

TABLE = library().with_columns(tags=pl.col("text").str.head(5).str.strip_chars())
CORPUS = taa.Corpus(TABLE, id="id", text="text")
M = taa.document_term_matrix(CORPUS)
TAGS = pl.col("tags").str.split(" ")


def drawn(seed):
    """Counts in taa and in the reference. One term is in no document."""
    m = taa.document_term_matrix(taa.Corpus(library(seed, size=8), id="id", text="text"))
    m = taa.reindex(m, columns=["zz", *m.columns])
    return m, taa_reference.array(dict(m.items()), rows=list(m.rows), columns=list(m.columns))


def assert_equal(actual, expected):
    assert (set(actual.rows), set(actual.columns)) == (set(expected.rows), set(expected.columns))
    assert {cell: actual[cell] for cell in expected.cells} == dict(expected.cells)


@pytest.mark.parametrize("seed", range(10))
def test_keyness_is_its_definition(seed):
    m, same = drawn(seed)
    target = random.Random(seed).sample(list(m.rows), 1 + seed % 7)
    expected, frame = analyses.keyness(taa_reference, same, target), taa.keyness(m, target)
    assert frame.columns == ["term", "count", "other_count", "log_likelihood", "log_ratio"]
    assert {term: tuple(rest) for term, *rest in frame.rows()} == {
        term: pytest.approx(row) for term, row in expected.items()
    }
    assert frame.equals(frame.sort("log_likelihood", "term", descending=[True, False]))


def test_the_log_likelihood_is_scipys_g_test():
    frame = taa.keyness(M, "key < 50")
    n, other_n = frame["count"].sum(), frame["other_count"].sum()
    for _, a, b, strength, _ in frame.rows():
        table = [[a, b], [n - a, other_n - b]]
        test = chi2_contingency(table, correction=False, lambda_="log-likelihood")
        assert strength == pytest.approx(test.statistic)


def test_the_log_ratio_counts_doublings_and_takes_half_for_an_absent_term():
    frame = taa.keyness(taa.document_term_matrix(["a a b c", "a b b b"]), pl.col("key") == 0)
    assert dict(frame["term", "log_ratio"].rows()) == pytest.approx(
        {"a": 1, "b": -1.585, "c": 1}, abs=1e-3
    )


@pytest.mark.parametrize(("target", "sign"), [(0, -1), (1, 1)])
def test_a_term_that_the_small_side_lacks_is_commoner_on_the_large_side(target, sign):
    frame = taa.keyness(taa.document_term_matrix(["a " * 10, "a " * 1000 + "b"]), [target])
    assert frame.filter(term="b")["log_ratio"].item() == sign


def test_a_row_with_a_missing_value_is_among_the_others():
    with pytest.warns(taa.AlgebraWarning, match="counts those among the other rows"):
        frame = taa.keyness(M, "party = 'x'")
    assert frame.equals(taa.keyness(M, TABLE.filter(party="x")["id"]))


def test_keyness_tells_of_keys_that_are_no_rows_and_of_weights():
    first = TABLE["id"][0]
    with pytest.warns(taa.AlgebraWarning, match="no row for 1 key"):
        assert taa.keyness(M, [first, first, "nowhere"]).equals(taa.keyness(M, [first]))
    with pytest.warns(taa.AlgebraWarning, match="not whole numbers"):
        taa.keyness(taa.tfidf(M), [first])


def test_keyness_of_booleans_counts_documents():
    present = taa.apply(taa.document_term_matrix(["a a", "a", "a b"]), bool, semiring=taa.BOOLEAN)
    assert taa.keyness(present, [0, 1])[:, :3].sort("term").rows() == [("a", 2, 1), ("b", 0, 1)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: taa.keyness(M, "key < 0"), "has 0 of 14 rows"),
        (lambda: taa.keyness(M, M.rows), "the others hold none"),
        (lambda: taa.keyness(M, CORPUS), "Pass a corpus's .ids"),
        (lambda: taa.keyness(M, 3), "a collection of keys"),
        (lambda: taa.keyness(M, ["nowhere"]), "None of the target's 1 key"),
        (lambda: taa.group(M, rows=TAGS, explode="yes"), "True or False"),
        (lambda: taa.prune(M, max_df=50.0), "a share from 0.0 to 1.0"),
        (lambda: taa.prune(M, min_df=-1), "min_df must be"),
        (lambda: taa.prune(M, min_df=float("nan")), "min_df must be"),
        (lambda: taa.prune(M, min_df=3, max_df=2), "more than max_df"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(taa.InvalidArgument, match=message):
        call()


@quietly
@pytest.mark.parametrize("seed", range(10))
def test_exploded_groups_are_their_definition(seed):
    (m, same), dice = drawn(seed), random.Random(seed)
    lists = [dice.choices(["u", "v", "w", None], k=dice.randint(0, 4)) for _ in m.rows]
    lists[seed % 8] = None
    table = pl.DataFrame({"key": list(m.rows), "in": pl.Series(lists, dtype=pl.List(pl.String))})
    grouped = taa.group(taa.with_metadata(m, rows=table), rows="in", explode=True)
    groups = {d: set(names or ()) - {None} for d, names in table.rows()}
    assert_equal(grouped, analyses.group(taa_reference, same, groups))
    sizes = [sum(g in names for names in groups.values()) for g in grouped.rows]
    assert grouped.rows.metadata["size"].to_list() == sizes


def test_several_lists_explode_into_every_combination():
    table = pl.DataFrame({"x": [[1, 2], []], "y": [["p", "q"], ["p"]], "z": 7, "text": "a"})
    m = taa.document_term_matrix(taa.Corpus(table, text="text"))
    with pytest.warns(taa.AlgebraWarning, match=r"1 column whose group is .* an empty list"):
        grouped = taa.group(m.T, columns=["x", "z", "y"], explode=True)
    assert list(grouped.columns) == [(1, 7, "p"), (1, 7, "q"), (2, 7, "p"), (2, 7, "q")]


def test_exploding_a_text_says_to_split_it():
    with pytest.warns(taa.AlgebraWarning, match=r"str\.split"):
        assert taa.group(M, rows="tags", explode=True) == taa.group(M, rows="tags")


LIMITS = [(0, 0.5), (2, 1.0), (0.25, 6), (1, 1), (0.3, 0.75), (3, 5)]


@quietly
@pytest.mark.parametrize(("min_df", "max_df"), [*LIMITS, (0, 0), (1.0, 1.0)])
def test_limits_on_document_frequency_are_their_definition(min_df, max_df):
    for m, same in map(drawn, range(3)):
        expected = analyses.prune(taa_reference, same, min_df=min_df, max_df=max_df)
        assert_equal(taa.prune(m, min_df=min_df, max_df=max_df), expected)


@pytest.mark.parametrize(("min_df", "max_df"), LIMITS)
def test_limits_on_document_frequency_keep_scikit_learns_terms(min_df, max_df):
    texts = [*library(size=11)["text"], "rare"]
    peer = CountVectorizer(analyzer=str.split, min_df=min_df or 0.0, max_df=max_df).fit(texts)
    kept = taa.prune(taa.document_term_matrix(texts), min_df=min_df, max_df=max_df).columns
    assert list(kept) == list(peer.get_feature_names_out())


def test_a_term_exactly_at_a_share_stays():
    m = taa.document_term_matrix(["a"] * 29 + ["b"] * 71)
    assert list(taa.prune(m, max_df=0.29).columns) == ["a"]


def test_until_stable_drops_the_documents_that_max_df_empties():
    m = taa.document_term_matrix(["a", "a", "a b"])
    rest = taa.prune(m, max_df=0.5, min_document_sum=1, until_stable=True)
    assert rest == taa.array({(2, "b"): 1})


@quietly
def test_a_plan_tells_one_document_from_all_of_them():
    one, everything = taa.collect(*(taa.prune(M.lazy(), min_df=limit) for limit in (1, 1.0)))
    assert (one.shape[1], everything.shape[1]) == (M.shape[1], 0)


STREAMED = {
    "keyness": (lambda c, m: taa.keyness(m, "party = 'x'"), 1),
    "keyness of keys": (lambda c, m: taa.keyness(m, [*TABLE["id"][:5], -1]), 1),
    "keyness of a query": (lambda c, m: taa.keyness(m, c.matching("a <-> b").ids), 1),
    "explode": (lambda c, m: taa.group(m, rows=[TAGS, "party"], explode=True), 1),
    "max_df": (lambda c, m: taa.sum(taa.prune(m, min_df=2, max_df=0.5), over="rows"), 2),
}


@pytest.mark.parametrize(("analysis", "passes"), STREAMED.values(), ids=STREAMED)
def test_a_scan_streams_to_the_same_result(tmp_path, analysis, passes):
    def program(corpus):
        return analysis(corpus, taa.document_term_matrix(corpus))

    with tiny_batches(100):
        scan = taa.scan_corpus(write_parts(tmp_path, "parquet", TABLE, 7), id="id", text="text")
        assert_same_run(program, CORPUS, scan)
        explained = program(scan).explain()
    assert "does not stream" not in explained
    assert max(map(int, re.findall(r"[Pp]ass (\d+)", explained)), default=1) == passes
