"""Both ways in which a fitted Vectorizer counts give what the operators give."""

import pickle
import warnings
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
from paths import quick
from taa._exchange import fitted_terms

WORDS = ["oil", "Oil", "prices", "price", "the", "won't", "of", "18", "é", "İs", ",", "crude"]
texts = st.lists(st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join), min_size=1, max_size=4)
tokenizers = st.sampled_from(
    [
        None,
        str.split,
        taa.Tokenizer(keep_case=True),
        taa.Tokenizer(pattern=r"[\w']+"),
        taa.Tokenizer(stem="english", numbers=False, compounds=["crude oil"]),
    ]
)


@quick
@given(
    texts,
    texts,
    st.sampled_from([(1, 1), (1, 2), (2, 3)]),
    st.sampled_from([None, ["the", "won't"], ["of the", "crude oil", "prices"]]),
    tokenizers,
    st.sampled_from(["count", "tfidf"]),
    st.sampled_from([0, 1000]),
)
def test_transform_is_reindex(old, new, ngram_range, stop_words, tokenizer, weighting, limit):
    options = {"ngram_range": ngram_range, "stop_words": stop_words, "tokenizer": tokenizer}
    with warnings.catch_warnings(action="ignore"):
        fitted = taa.Vectorizer(**options, weighting=weighting).fit([*old, *new[1:], "a b c"])
        with patch.object(fitted_terms, "LOOP_UP_TO_CHARACTERS", limit):
            found = fitted.transform(new)
        counts = taa.reindex(taa.document_term_matrix(new, **options), columns=fitted.terms_)
    expected = counts.to_numpy() * fitted.idf_ if weighting == "tfidf" else counts.to_numpy()
    assert found.dtype == expected.dtype
    assert np.array_equal(found.toarray(), expected)
    assert found.indices.tolist() == expected.nonzero()[1].tolist()


def test_what_is_kept_follows_the_settings_and_is_not_pickled():
    stop_words = ["a"]
    fitted = taa.Vectorizer(stop_words=stop_words).fit(["a b c"])
    size = len(pickle.dumps(fitted))
    assert fitted.transform(["b c c"]).toarray().tolist() == [[1, 2]]
    assert len(pickle.dumps(fitted)) == size
    stop_words.append("c")
    assert fitted.transform(["b c c"]).toarray().tolist() == [[1, 0]]
    assert fitted.fit(["z"]).transform(["b z"]).toarray().tolist() == [[1]]


@pytest.mark.parametrize(
    ("text", "warning"),
    [("b<br>", "HTML tags"), ("b &amp;", "entities"), ("ﬁsh", "ligatures"), ("字" * 12, "spaces")],
)
def test_one_document_gets_the_warnings_of_a_corpus(text, warning):
    with pytest.warns(taa.AlgebraWarning, match=warning):
        taa.Vectorizer().fit(["b"]).transform([text])
