"""`transform` and `coherence`, which apply a fitted model to other documents."""

import random
from functools import cache
from itertools import combinations
from math import log

import numpy as np
import polars as pl
import pytest
from scipy.special import digamma
from sklearn.decomposition import NMF, LatentDirichletAllocation
from sklearn.preprocessing import normalize

import taa
from plan_support import assert_identical, assert_same_run, tiny_batches, write_parts
from taa._analyses import inference
from taa._analyses.topic_models import fitted
from taa._plans.engines.schedule import Schedule
from taa._plans.graph.facts import Facts
from taa._plans.optimizer import optimized
from taa._primitives.batches import Whole

METHODS = pytest.mark.parametrize("method", ["nmf", "lda"])
THEMES = ["oil gas barrel price trade", "corn wheat farm price", "bank rate loan trade price"]


def texts(seed, count):
    """Each text mixes two themes, and the themes share words."""
    dice = random.Random(seed)
    themes = (" ".join(dice.choices(THEMES, k=2)).split() for _ in range(count))
    return [" ".join(dice.choices(words, k=dice.randint(3, 15))) for words in themes]


OLD = taa.document_term_matrix(texts(0, 40))
NEW = taa.document_term_matrix([f"{text} unseen" for text in texts(1, 12)])
NEW_COUNTS = taa.reindex(NEW, columns=OLD.columns).to_numpy()


@cache
def model_of(method):
    return taa.topic_model(OLD, 3, method=method)


def streams_in_one_pass(plan):
    schedule = Schedule(Facts(optimized(plan._node)[0]))
    is_whole = any(isinstance(way, Whole) for way in schedule.ways.values())
    return set(schedule.passes.values()) == {0} and not is_whole


def test_nmf_agrees_with_scikit_learn_on_the_fitted_idf():
    idf = np.log(40 / (OLD.to_numpy() > 0).sum(axis=0))
    peer = NMF(3, init="nndsvda", max_iter=500, random_state=0).fit(normalize(OLD.to_numpy() * idf))
    weights = peer.set_params(tol=1e-12).transform(normalize(NEW_COUNTS * idf))
    expected = normalize(weights * peer.components_.sum(axis=1), "l1")
    model = model_of("nmf")
    order = (model.topic_terms.to_numpy() @ normalize(peer.components_).T).argmax(axis=1)
    assert model.transform(NEW).to_numpy() == pytest.approx(expected[:, order], abs=1e-8)


def test_lda_agrees_with_scikit_learn_on_the_same_topics_and_prior():
    peer = LatentDirichletAllocation(3, doc_topic_prior=0.3, max_iter=2, random_state=0)
    peer.fit(OLD.to_scipy())
    model = model_of("lda")
    peer.exp_dirichlet_component_ = model.topic_terms.to_numpy()
    prior = taa.from_numpy(np.full((1, 3), 0.3), columns=model.topic_terms.rows)
    found = fitted(*model, "lda", prior).transform(NEW).to_numpy()
    assert found == pytest.approx(peer.transform(NEW_COUNTS), abs=1e-5)


def test_lda_uses_the_prior_that_was_fitted_for_each_topic(monkeypatch):
    monkeypatch.setattr(inference, "SETTLED", 1e-9)
    monkeypatch.setattr(inference, "MOST_ROUNDS", 5000)
    model = model_of("lda")
    prior, terms = model._fit.parameters.to_numpy()[0], model.topic_terms.to_numpy()
    # In fitting, a topic with none of a document's tokens has the share prior / (length + priors).
    masses = model.document_topics.to_numpy() * (OLD.to_numpy().sum(axis=1)[:, None] + prior.sum())
    assert masses - prior == pytest.approx(np.round(masses - prior), abs=1e-4)
    for counts, shares in zip(NEW_COUNTS, model.transform(NEW).to_numpy(), strict=True):
        gamma = shares * (counts.sum() + prior.sum())
        assignments = normalize(terms.T * np.exp(digamma(gamma)), "l1")
        assert gamma == pytest.approx(prior + counts @ assignments, abs=1e-6)


def test_the_documents_of_an_nmf_model_get_their_own_topics_back():
    model = model_of("nmf")
    assert model.transform(OLD).to_numpy() == pytest.approx(model[0].to_numpy(), abs=0.01)


@pytest.mark.filterwarnings("ignore::taa.AlgebraWarning")
@pytest.mark.parametrize("given", [["a b", "a b", "c d"], ["a a b", "a b b"], ["a"]])
def test_a_degenerate_model_still_gives_shares(given):
    m = taa.document_term_matrix(given)
    assert taa.topic_model(m, 3).transform(m).to_numpy().sum(axis=1) == pytest.approx(1)


@METHODS
def test_terms_are_matched_by_key_and_a_document_of_unknown_terms_is_told(method):
    model = model_of(method)
    shuffled = taa.extract(NEW, columns=list(NEW.columns)[::-1])
    assert model.transform(shuffled) == model.transform(NEW)
    with pytest.warns(taa.AlgebraWarning, match="any term of 1 of 2 documents"):
        shares = model.transform({"x": "unseen", "y": "oil"})
    assert taa.sum(shares, over="columns").to_numpy()[:, 0] == pytest.approx([0, 1])


@METHODS
@pytest.mark.parametrize("counted", [False, True])
def test_batches_give_the_same_bits_and_warnings(method, counted, tmp_path, monkeypatch):
    table = pl.DataFrame({"id": range(11), "text": [*texts(2, 10), "unseen"], "year": 2000})
    corpus, model = taa.Corpus(table, id="id", text="text"), model_of(method)
    scan = taa.scan_corpus(write_parts(tmp_path, "parquet", table, 4), id="id", text="text")

    def program(documents):
        return model.transform(taa.document_term_matrix(documents) if counted else documents)

    monkeypatch.setattr(inference, "NUMBERS_PER_BLOCK", 40)
    with tiny_batches():
        assert streams_in_one_pass(program(scan))
        assert_same_run(program, corpus, scan)
        assert_same_run(program, corpus, corpus.lazy())


@METHODS
def test_a_saved_model_counts_new_text_as_its_own_was_counted(method, tmp_path):
    # The stop word "other" is also the stem of "others", so the stop words must be remembered.
    options = {"tokenizer": taa.Tokenizer(stem="english"), "ngram_range": (1, 2)}
    options["stop_words"] = ["other"]
    old = ["Oil prices rise", "oil priced", "others farm corn", "farming corn"]
    model = taa.find_topics(old, topics=2, method=method, **options).model
    taa.save(model, tmp_path / "model.taa")
    new = ["The other OIL PRICE", "farms corn, oil"]
    expected = model.transform(taa.document_term_matrix(new, **options))
    assert_identical(taa.load(tmp_path / "model.taa").transform(new), expected)
    with pytest.warns(taa.AlgebraWarning, match=r"ngram_range=\(1, 2\)"):
        model.transform(taa.document_term_matrix(new, tokenizer=options["tokenizer"]))
    with pytest.warns(taa.AlgebraWarning, match="different tokenizers"):
        model.transform(taa.document_term_matrix(new, ngram_range=(1, 2)))


def test_a_users_tokenizer_serves_until_the_model_is_saved(tmp_path):
    m = taa.document_term_matrix(["a-b c", "a-b", "d"], tokenizer=str.split)
    model = taa.topic_model(m, 2)
    assert model.transform(["a-b c", "a-b", "d"]) == model.transform(m)
    taa.save(model, tmp_path / "model.taa")
    loaded = taa.load(tmp_path / "model.taa")
    assert loaded.transform(m) == model.transform(m)
    with pytest.raises(taa.InvalidArgument, match=r"your own, str\.split.*\nCount the new"):
        loaded.transform(["a-b"])


@pytest.mark.parametrize(("method", "value"), [("nmf", -1.0), ("lda", 0.5)])
def test_what_is_no_count_is_refused(method, value):
    with pytest.raises(taa.InvalidValue, match="counts"):
        model_of(method).transform(taa.array({(0, "oil"): value}, semiring=taa.REAL))


def test_a_matrix_without_keys_is_refused():
    with pytest.raises(taa.InvalidArgument, match="from_scipy"):
        model_of("nmf").transform(OLD.to_scipy())


def test_coherence_is_the_mean_npmi_of_each_topics_ten_words(tmp_path):
    documents = [set(text.split()) for text in texts(0, 40)]

    def share(*words):
        return sum(document >= set(words) for document in documents) / len(documents)

    def npmi(a, b):
        return log(share(a, b) / share(a) / share(b)) / -log(share(a, b)) if share(a, b) else -1

    model = model_of("nmf")
    topics = [[npmi(*pair) for pair in combinations(words, 2)] for words in model.words().values()]
    assert model.coherence(OLD) == pytest.approx(np.mean(list(map(np.mean, topics))))
    files = write_parts(tmp_path, "parquet", pl.DataFrame({"text": texts(0, 40)}), 15)
    with tiny_batches(400):
        plan = model.coherence(taa.document_term_matrix(taa.scan_corpus(files, text="text")))
        assert streams_in_one_pass(plan)
        assert plan.collect() == model.coherence(OLD)


def test_coherence_at_its_limits():
    weights = taa.array({(1, "a"): 0.5, (1, "b"): 0.5}, semiring=taa.REAL)

    def coherence(*given):
        return taa.TopicModel(None, weights).coherence(taa.document_term_matrix(list(given)))

    assert (coherence("a b", "c"), coherence("a b"), coherence("a", "b")) == (1, 0, -1)
    with pytest.warns(taa.AlgebraWarning, match="No document has 'b'"):
        assert coherence("a") == -1
    with pytest.raises(taa.InvalidArgument, match="no row has any of the topics' words"):
        coherence("c")
