import pickle
import random
import sys

import pytest

import taa

THEMES = [{"apple", "pear", "plum", "fig"}, {"oak", "elm", "ash", "yew"}]
METHODS = pytest.mark.parametrize("method", ["nmf", "lda"])


@pytest.fixture
def planted():
    """Twenty documents of the first theme, ten of the second, and an empty one."""
    words = random.Random(0).choices
    texts = [" ".join(words(sorted(THEMES[number >= 20]), k=12)) for number in range(30)]
    return taa.document_term_matrix([*texts, ""])


@METHODS
def test_planted_topics_are_found_largest_first(planted, method):
    model = taa.topic_model(planted, 2, method=method)
    assert [set(words) for words in model.words(4).values()] == THEMES
    assert model.document_topics.to_numpy()[:30].argmax(axis=1).tolist() == [0] * 20 + [1] * 10
    assert model.document_topics.to_numpy().sum(axis=1) == pytest.approx([1] * 30 + [0])
    assert model.topic_terms.to_numpy().sum(axis=1) == pytest.approx([1, 1])


@METHODS
def test_the_same_seed_gives_the_same_model(planted, method):
    first, second = (taa.topic_model(planted, 3, method=method, seed=7) for _ in range(2))
    assert first == second


@pytest.mark.filterwarnings("ignore:The model has no weight")
def test_a_model_is_still_a_named_tuple_of_two_arrays(planted):
    model = taa.topic_model(planted, 2)
    shares, weights = model
    assert model == (shares, weights) == taa.TopicModel(shares, topic_terms=weights)
    assert model._asdict() == {"document_topics": shares, "topic_terms": weights}
    assert model._replace(document_topics=None).words() == model.words()
    assert repr(model).startswith("TopicModel(document_topics=")
    assert pickle.loads(pickle.dumps(model)).transform(planted.lazy()).collect().shape == (31, 2)
    with pytest.raises(taa.InvalidArgument, match="put together from two arrays"):
        taa.TopicModel(*model).transform(planted)


def test_the_seed_reaches_the_sampler(planted):
    first, second = (taa.topic_model(planted, 3, method="lda", seed=seed) for seed in (1, 2))
    assert first != second


@METHODS
def test_a_term_with_no_occurrences_does_no_harm(planted, method):
    m = taa.reindex(planted, columns=["absent", *planted.columns])
    terms = taa.topic_model(m, 2, method=method).topic_terms
    assert (list(terms.columns), terms[1, "absent"]) == (list(m.columns), 0)


@pytest.mark.filterwarnings("ignore:Every term")
@METHODS
def test_a_single_document_has_a_single_topic(method):
    with pytest.warns(taa.AlgebraWarning, match="10 topics are too many for 1 document"):
        model = taa.topic_model(taa.document_term_matrix(["b a b"]), method=method)
    assert model.words() == {1: ["b", "a"]}


@pytest.mark.parametrize(
    ("value", "options", "cause"),
    [
        (0.0, {}, "is zero"),
        (-1.0, {}, "negative value"),
        (0.5, {"method": "lda"}, "whole counts"),
        (1.0, {"method": "lsa"}, "'nmf' or 'lda'"),
        (1.0, {"seed": -1}, "seed must be"),
    ],
)
def test_what_cannot_be_fitted_is_refused(value, options, cause):
    with pytest.raises(taa.AlgebraError, match=cause):
        taa.topic_model(taa.array({(0, "a"): value}, semiring=taa.REAL), 1, **options)


def test_a_missing_extra_gives_its_install_command(planted, monkeypatch):
    monkeypatch.setitem(sys.modules, "tomotopy", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[lda\]"'):
        taa.topic_model(planted, method="lda")
