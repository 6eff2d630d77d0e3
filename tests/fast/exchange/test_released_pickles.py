"""Version 0.1.0 wrote these pickles. Never regenerate them."""

import pickle
from pathlib import Path

import pytest

import taa

FOLDER = Path(__file__).parents[2] / "data" / "pickles"
TEXTS = ["a sunny day", "a rainy day today"]


def test_a_pickled_matrix_of_bigrams_opens():
    old = pickle.loads((FOLDER / "bigrams.pickle").read_bytes())
    assert old == taa.document_term_matrix(TEXTS, ngram_range=(1, 2))


@pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")
def test_a_pickled_vectorizer_transforms():
    old = pickle.loads((FOLDER / "vectorizer.pickle").read_bytes())
    new = taa.Vectorizer(ngram_range=(1, 2), weighting="tfidf").fit(TEXTS)
    found = old.transform(["sunny day"]).toarray()
    assert found.any()
    assert (found == new.transform(["sunny day"]).toarray()).all()
