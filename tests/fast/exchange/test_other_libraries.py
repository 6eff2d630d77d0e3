import gzip
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import io, sparse

import taa

TEXTS = {"d1": "a sunny sunny day", "d2": "", "d3": "a rainy day"}
KEYS = [
    ["x", "%y\n1 1 1", "水"],
    [3, -1, 2],
    ["a", ("a", "b"), taa.UNIT],
    [("d", 1), ("d", 2), ("e", 1)],
    [("a",), ("b",), ("c",)],
    [(0, ("a", "b")), (0, "a"), (1, "b")],
    [1, "1", (1,)],
    [2**70, 0, 1],
    ["\ud83d", "a", "b"],
]
VALUES = [
    (taa.NATURAL, [1, 2**63 - 1, 3]),
    (taa.INTEGER, [-(2**63), 2, 3]),
    (taa.REAL, [0.1 + 0.2, -5e-324, 1e308]),
    (taa.BOOLEAN, [True, True, True]),
]


def diagonal(keys, semiring=taa.NATURAL, values=(1, 2, 3)):
    return taa.array({(k, k): v for k, v in zip(keys, values, strict=True)}, semiring=semiring)


def through_matrix_market(a, folder):
    taa.write_matrix_market(a, folder / "a.mtx")
    return taa.read_matrix_market(folder / "a.mtx")


ROUTES = {
    "scipy": lambda a, _: taa.from_scipy(a.to_scipy(), rows=a.rows, columns=a.columns),
    "numpy": lambda a, _: taa.from_numpy(a.to_numpy(), rows=a.rows, columns=a.columns),
    "polars": lambda a, _: taa.from_frame(a.to_polars()),
    "pandas": lambda a, _: taa.from_frame(a.to_pandas()),
    "gensim": lambda a, _: taa.from_gensim(*a.to_gensim(), rows=a.rows),
    "matrix market": through_matrix_market,
}


@pytest.mark.parametrize("route", ROUTES)
def test_keys_and_values_of_every_kind_come_back(route, tmp_path):
    arrays = [diagonal(keys) for keys in KEYS] + [diagonal(KEYS[0], *each) for each in VALUES]
    for a in [*arrays, taa.zeros([], [])]:
        found = ROUTES[route](a, tmp_path)
        assert (list(found.items()), found.semiring) == (list(a.items()), a.semiring)


@pytest.mark.parametrize("route", ["numpy", "polars", "pandas"])
def test_fractions_stay_exact(route):
    a = diagonal(KEYS[0], taa.RATIONAL, [Fraction(1, 3), 2, 10**30])
    assert ROUTES[route](a, None) == a


def test_a_stored_zero_adds_nothing_to_df_or_nnz():
    m = taa.from_scipy(sparse.csr_array(([1, 0], [0, 0], [0, 1, 2]), shape=(2, 1)))
    assert m.nnz == 1
    assert taa.idf(m)[taa.UNIT, 0] == np.log(2)


def test_narrow_integers_do_not_wrap():
    narrow = np.array([[50_000]], dtype=np.int32)
    for m in (taa.from_scipy(sparse.csr_array(narrow)), taa.from_numpy(narrow)):
        assert (m @ m)[0, 0] == (m * m)[0, 0] == 2_500_000_000


def test_repeated_scipy_entries_add_up_exactly_and_the_input_is_left_alone():
    entries = sparse.coo_array((np.int8([100, 1, 100, -1]), ([1, 0, 1, 0], [0, 1, 0, 1])))
    assert dict(taa.from_scipy(entries).items()) == {(1, 0): 200}
    assert entries.data.tolist() == [100, 1, 100, -1]
    with pytest.raises(taa.Overflow):
        taa.from_scipy(sparse.coo_array(([2**62, 2**62], ([0, 0], [0, 0]))))


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
def test_an_array_shares_no_memory_with_any_sparse_format(form):
    matrix = sparse.coo_matrix([[0, 2], [3, 0]]).asformat(form)
    a = taa.from_scipy(matrix)
    matrix *= 2
    assert a.to_numpy().tolist() == [[0, 2], [3, 0]]


@pytest.mark.parametrize(
    ("matrix", "options", "error"),
    [
        ([[1.0, np.nan]], {}, taa.InvalidValue),
        ([["1"]], {}, taa.InvalidValue),
        (np.array([[1]], "m8[ns]"), {}, taa.InvalidValue),
        (np.array([[1j]]), {}, taa.InvalidValue),
        (np.ma.masked_equal([[1, 2]], 2), {}, taa.InvalidValue),
        (np.uint64([[2**63]]), {}, taa.Overflow),
        ([[0.5]], {"semiring": taa.NATURAL}, taa.InvalidValue),
        ([1, 2], {}, taa.WrongShape),
        ([[1, 2], [3]], {}, taa.WrongShape),
        ([[1, 2]], {"columns": ["a"]}, taa.WrongShape),
        ([[1, 2]], {"columns": ["a", "a"]}, taa.DuplicateKey),
        ([[1, 2]], {"columns": {"b": 1, "a": 0}}, taa.InvalidArgument),
        (sparse.eye(2), {}, taa.InvalidArgument),
    ],
)
def test_a_matrix_that_is_no_array_is_refused(matrix, options, error):
    with pytest.raises(error):
        taa.from_numpy(matrix, **options)


def test_long_form_has_a_row_to_a_cell_and_ngrams_as_lists():
    m = taa.document_term_matrix({"d": "a a"}, ngram_range=(1, 2))
    assert m.to_polars().rows() == [("d", ["a"], 2), ("d", ["a", "a"], 1)]
    assert m.to_pandas().to_numpy().tolist() == [["d", "a", 2], ["d", ("a", "a"), 1]]
    assert taa.from_frame(m.to_polars().to_pandas()) == m
    assert taa.from_frame(m.to_polars().to_arrow()) == m


@pytest.mark.parametrize("make", [pl.DataFrame, pd.DataFrame])
def test_a_frame_with_its_own_names_keeps_empty_rows_when_told_of_them(make):
    frame = make({"doc": ["b", "a", "b"], "term": ["x", "x", "y"], "n": [1, 0, 2]})
    m = taa.from_frame(frame, row="doc", column="term", value="n", rows=["a", "b", "c"])
    assert m.to_numpy().tolist() == [[0, 0], [1, 2], [0, 0]]


@pytest.mark.parametrize("make", [pl.DataFrame, pd.DataFrame])
@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"row": ["a", "a"]}, taa.DuplicateKey, r"\('a', 'x'\) twice, at positions 0 and 1"),
        ({"row": ["a", None]}, taa.InvalidValue, "'row' has a missing value at position 1"),
        ({"value": [1, None]}, taa.InvalidValue, "'value' has a missing value"),
        ({"value": ["1", "2"]}, taa.InvalidValue, "not '1'"),
        ({"value": np.array([1, 2], "M8[ns]")}, taa.InvalidValue, "not datetime"),
        ({"row": [0.5, 1.5]}, taa.InvalidKey, "0.5"),
    ],
)
def test_a_faulty_frame_is_refused(make, change, error, message):
    with pytest.raises(error, match=message):
        taa.from_frame(make({"row": ["a", "b"], "column": ["x", "x"], "value": [1, 2]} | change))


def test_scipy_reads_our_matrix_market_and_we_read_its(tmp_path):
    m, path = taa.document_term_matrix(TEXTS), tmp_path / "m.mtx"
    assert through_matrix_market(m, tmp_path) == m
    assert io.mmread(tmp_path / "a.mtx", spmatrix=False).toarray().tolist() == m.to_numpy().tolist()
    square = np.array([[1, -2], [-2, 0]])
    for matrix in (square, sparse.coo_array(square), square / 4):
        io.mmwrite(path, matrix, symmetry="symmetric")
        path.write_bytes(gzip.compress(path.read_bytes()))
        assert taa.read_matrix_market(path).to_numpy()[0, 1] / matrix.max() == -2


def test_a_pattern_file_holds_ones(tmp_path):
    (path := tmp_path / "m").write_text(
        "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1"
    )
    assert dict(taa.read_matrix_market(path).items()) == {(1, 0): 1}


@pytest.mark.parametrize(
    "body",
    [
        "2 2 2\n1 1 5\n",
        "2 2 1\n1 1 5\n2 2 5\n",
        "2 2 1\n3 1 5\n",
        "2 2 1\n0 1 5\n",
        "2 2 1\n1 1 1.5\n",
        "2 2 1\n1 1 1,5\n",
        "2 2 1\n1 1 99999999999999999999\n",
        "2 2 99999999999\n1 1 5\n",
        '%taa row "only"\n2 2 1\n1 1 5\n',
        '%taa row "a"\n1 1 1\n1 1 5',
        "",
    ],
)
def test_a_faulty_matrix_market_file_is_refused(body, tmp_path):
    path = tmp_path / "m.mtx"
    path.write_text(f"%%MatrixMarket matrix coordinate integer general\n{body}")
    with pytest.raises(taa.AlgebraError, match=r"m\.mtx"):
        taa.read_matrix_market(path)


def test_gensim_counts_alike_and_trains_on_our_corpus():
    gensim = pytest.importorskip("gensim")
    m, documents = taa.document_term_matrix(TEXTS), [text.split() for text in TEXTS.values()]
    dictionary = gensim.corpora.Dictionary(documents)
    assert taa.from_gensim(map(dictionary.doc2bow, documents), dictionary, rows=list(TEXTS)) == m
    corpus, id2word = m.to_gensim()
    model = gensim.models.LdaModel(corpus, id2word=id2word, num_topics=2, passes=2, random_state=0)
    assert {word for word, _ in model.show_topic(0)} == set(m.columns)
    assert len(list(model[corpus])) == 3


@pytest.mark.parametrize(
    ("bag", "error"),
    [([(5, 1)], taa.UnknownKey), ([(0, 1), (0, 2)], taa.DuplicateKey), ([0], taa.InvalidArgument)],
)
def test_a_faulty_bag_names_its_document(bag, error):
    with pytest.raises(error, match="Document 1"):
        taa.from_gensim([[], bag], {0: "a"})


def test_scikit_learn_is_imported_only_with_the_vectorizer():
    code = (
        "import sys, taa; assert not {'sklearn', 'scipy', 'polars', 'pandas'} & set(sys.modules);"
        "assert 'Vectorizer' in dir(taa) and not hasattr(taa, 'Vectoriser')"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("options", [{}, {"ngram_range": (1, 2)}, {"min_df": 2}])
def test_the_vectorizer_counts_as_scikit_learns_does(options):
    from sklearn.feature_extraction.text import CountVectorizer

    ours, theirs = taa.Vectorizer(**options), CountVectorizer(token_pattern=r"\w+", **options)
    texts, unseen = list(TEXTS.values()), ["a new sunny day", "nothing"]
    found, expected = (
        [
            pd.DataFrame(matrix.toarray(), columns=each.get_feature_names_out()).to_dict()
            for matrix in (each.fit_transform(texts), each.transform(unseen))
        ]
        for each in (ours, theirs)
    )
    assert found == expected


def test_the_vectorizer_weights_new_documents_by_the_fitted_idf():
    fitted = taa.Vectorizer(weighting="tfidf", max_terms=2).fit(["b a", "b c c", "b"])
    fitted = pickle.loads(pickle.dumps(fitted))
    assert fitted.terms_ == ["b", "c"]
    for documents in (["c c b a"], np.array([["c c b a"]]), pd.Series(["c c b a"], index=[9])):
        assert fitted.transform(documents).toarray().tolist() == [[0, 2 * np.log(3)]]


def test_a_grid_search_finds_that_bigrams_tell_the_classes_apart():
    from sklearn.exceptions import NotFittedError
    from sklearn.linear_model import LogisticRegression
    from sklearn.model_selection import GridSearchCV
    from sklearn.pipeline import make_pipeline

    with pytest.raises(NotFittedError):
        taa.Vectorizer().transform(["a"])
    pipeline = make_pipeline(taa.Vectorizer(), LogisticRegression())
    search = GridSearchCV(pipeline, {"vectorizer__ngram_range": [(1, 1), (1, 2)]}, cv=2)
    search.fit(["dog bites man", "man bites dog"] * 4, [0, 1] * 4)
    assert search.cv_results_["mean_test_score"].tolist() == [0.5, 1]
    assert search.predict(["a man bites a cat"]).tolist() == [1]


def test_a_matrix_market_file_named_gz_is_compressed(tmp_path):
    m, path = taa.document_term_matrix(TEXTS), tmp_path / "m.mtx.gz"
    taa.write_matrix_market(m, path)
    assert gzip.decompress(path.read_bytes()).startswith(b"%%MatrixMarket")
    assert taa.read_matrix_market(path) == m


def test_integers_wider_than_numpys_are_read_exactly():
    frame = pl.DataFrame({"row": [0], "column": [0], "value": pl.Series([2**70], dtype=pl.Int128)})
    assert taa.from_frame(frame, semiring=taa.RATIONAL)[0, 0] == 2**70


@pytest.mark.parametrize(
    "chosen", [slice(2), slice(None, None, -2), slice(5, 9), [2, -3], np.array([1]), []]
)
def test_a_part_of_a_gensim_corpus_is_a_corpus(chosen):
    m = taa.document_term_matrix(TEXTS)
    corpus, id2word = m.to_gensim()
    rows = np.array(list(TEXTS))[chosen].tolist()
    assert taa.from_gensim(corpus[chosen], id2word, rows=rows) == taa.extract(m, rows=rows)
    with pytest.raises(taa.InvalidArgument, match="a slice or a list"):
        corpus["d1"]


@pytest.mark.filterwarnings("ignore:Guessed")
@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
class TestTheVectorizerOnFrames:
    @pytest.mark.parametrize("body", [["wet hen", "big cat"], ["wet hen " * 30, "big cat " * 30]])
    def test_two_columns_of_text_are_both_named(self, frame, body):
        both = frame({"title": ["red fox", "old dog"], "body": body})
        with pytest.raises(taa.InvalidArgument, match=r"'title', 'body'\.\nName one"):
            taa.Vectorizer().fit(both)
        assert taa.Vectorizer(text="title").fit(both).terms_ == ["dog", "fox", "old", "red"]
        fitted = taa.Vectorizer(text=["title", "body"], ngram_range=(1, 2)).fit(both)
        assert {"fox", "hen", ("red", "fox")} <= set(fitted.terms_)
        assert ("fox", "wet") not in fitted.terms_

    def test_transform_reads_the_column_that_was_fitted(self, frame):
        with pytest.warns(taa.AlgebraWarning, match="counts the column 'q', and leaves out 'r'"):
            fitted = taa.Vectorizer().fit(frame({"q": ["why is the sky so blue"], "r": ["air"]}))
        counts = fitted.transform(frame({"q": ["sky"], "r": ["the air is blue so we say"]}))
        assert [fitted.terms_[column] for column in counts.indices] == ["sky"]
        with pytest.raises(taa.InvalidArgument, match="no column 'q'"):
            fitted.transform(frame({"r": ["blue sky"], "s": ["x"]}))


def test_the_vectorizer_does_not_take_columns_of_texts_for_tokens():
    with pytest.raises(taa.InvalidArgument, match="'red fox' would be one token"):
        taa.Vectorizer().fit(np.array([["red fox", "wet hen"]]))


@pytest.mark.parametrize("output", ["pandas", "polars"])
def test_the_vectorizer_stays_sparse_whatever_output_scikit_learn_is_set_to(output):
    from sklearn import config_context
    from sklearn.pipeline import make_pipeline

    with config_context(transform_output=output):
        assert taa.Vectorizer().fit_transform(["a b a"]).toarray().tolist() == [[2, 1]]
        assert taa.Vectorizer().fit(["a b"]).transform(["b"]).toarray().tolist() == [[0, 1]]
    with pytest.warns(taa.AlgebraWarning, match="sparse matrix"):
        assert make_pipeline(taa.Vectorizer()).set_output(transform=output).fit_transform(["a"]).nnz
