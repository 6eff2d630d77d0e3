import os
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings

import taa
import taa_conformance as tc
from saved_support import SETS, assert_identical, specimens, specimens_of_version_two, unpacked

FIRST_VERSION = Path(__file__).parents[2] / "data" / "format-1"
SECOND_VERSION = FIRST_VERSION.with_name("format-2")
NAMES = ["counts", "stripes", "ranks", "top", "union", "huge", "product", "rational", "sets"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "array.taa"


def reloaded(a, path):
    taa.save(a, path)
    return taa.load(path, semiring=a.semiring)


@pytest.mark.parametrize("name", NAMES)
def test_an_array_comes_back_as_it_was(name, path):
    a = specimens()[name]
    assert_identical(reloaded(a, path), a)


@pytest.mark.parametrize("name", NAMES)
def test_files_of_version_one_still_load(name):
    found = taa.load(FIRST_VERSION / f"{name}.taa", semiring=SETS if name == "sets" else None)
    assert_identical(found, specimens()[name])


@pytest.mark.parametrize("name", ["stems", "nmf", "lda", "two-arrays"])
def test_files_of_version_two_load_and_are_written_again_alike(name, path):
    expected = specimens_of_version_two()[name]
    taa.save(expected, path)
    assert unpacked(path)[0]["version"] == 2
    for found in (taa.load(path), taa.load(SECOND_VERSION / f"{name}.taa")):
        assert_identical(found, expected)
        ours, theirs = (
            (a if name == "stems" else a.topic_terms).columns for a in (found, expected)
        )
        assert ours._tokenization == theirs._tokenization
        assert ours._tokenization.stop_words == theirs._tokenization.stop_words


def test_a_model_from_a_file_of_version_two_finds_the_topics_of_new_documents():
    nmf, lda = (taa.load(SECOND_VERSION / f"{name}.taa") for name in ("nmf", "lda"))
    # Each topic is one term. Topic 1 has crude_oil, with an idf of 3, and topic 2 has corn.
    assert nmf.transform(["CRUDE OILS and corn"]).to_numpy()[0] == pytest.approx([0.75, 0.25])
    # The priors are 0.5 and 1.5, and each topic explains the tokens of its own term.
    assert lda.transform([["oil", "oil"]]).to_numpy()[0] == pytest.approx([2.5 / 4, 1.5 / 4])


@pytest.mark.parametrize("tokenizer", [None, taa.Tokenizer(keep_case=True, clean=True), str.split])
def test_an_array_that_the_first_release_can_use_is_written_as_version_one(tokenizer, path):
    m = taa.document_term_matrix(["Oil prices"], tokenizer=tokenizer, stop_words="english")
    remembered = reloaded(m.T, path).rows._tokenization
    assert (remembered, remembered.stop_words) == (m.columns._tokenization, "english")
    assert unpacked(path)[0]["version"] == 1


class Saving:
    """A backend that saves and loads the result of every operator."""

    def __init__(self, path):
        self.path = path

    def __getattr__(self, name):
        found = getattr(taa, name)
        if name not in tc.OPERATORS:
            return found
        return lambda *arguments, **options: reloaded(found(*arguments, **options), self.path)


def test_loaded_arrays_of_any_make_conform_in_later_operators(path, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)

    @settings(max_examples=150, derandomize=True, deadline=None, database=None)
    @given(tc.programs())
    def check(case):
        tc.assert_agrees(Saving(path), case, ordered=True)

    check()


def test_astronomical_rows_of_a_union_chain_are_not_listed(path):
    n = chain = taa.term_index([" ".join(f"w{at}" for at in range(300))])
    for shift in range(1, 9):
        chain = taa.union(chain, taa.left_shift(n, shift))
    found = reloaded(chain, path)
    assert found.shape == (300**9, 300)
    assert list(found.items()) == list(chain.items())
    assert found == chain
    assert path.stat().st_size < 30_000


def test_a_fill_stripes_and_a_sort_take_no_room(path):
    wide = taa.array({(1, 2): 5}, rows=range(10**9), columns=range(10**9))
    shifted = taa.expand(taa.add, taa.sum(wide, over="rows"), wide)
    for a, value in [(shifted, 5), (taa.sort(wide, over="columns"), 3)]:
        assert reloaded(a, path)[7, 2] == value
        assert path.stat().st_size < 3_000


def test_a_renamed_sort_keeps_its_ties_and_an_applied_one_its_values(path):
    ranks = taa.sort(taa.zeros([0], ["a", "b", "c"]), over="columns")
    halves = taa.apply(ranks, lambda rank: rank / 2, semiring=taa.REAL)
    found = reloaded(taa.rename(halves, columns={"a": "z", "b": "y", "c": "x"}), path)
    assert dict(found.items()) == {(0, "z"): 0.5, (0, "y"): 1.0, (0, "x"): 1.5}


def test_metadata_on_a_few_of_astronomically_many_keys_is_kept(path):
    counts = specimens()["counts"]
    found = reloaded(taa.reindex(counts, rows=range(10**30)), path)
    assert taa.extract(found, rows=[3, 4]).rows.metadata["c0"].to_list() == [False, None]


def test_keys_that_were_dropped_are_not_in_the_file(path):
    m = taa.document_term_matrix({"public": "open words", "private": "secret words"})
    taa.save(taa.extract(m, rows=["public"], columns=["open", "words"]), path)
    assert b"open" in path.read_bytes()
    assert b"secret" not in path.read_bytes()
    assert b"private" not in path.read_bytes()


def test_saving_twice_gives_the_same_bytes(path):
    taa.save(specimens()["counts"], path)
    first = path.read_bytes()
    taa.save(specimens()["counts"], path)
    assert path.read_bytes() == first


@pytest.mark.parametrize(
    "other", [None, taa.REAL, taa.Semiring(name="sets", add=max, multiply=min, zero=0, one=1)]
)
def test_a_users_semiring_must_be_passed_again(other):
    with pytest.raises(taa.SemiringMismatch, match="your own semiring 'sets'"):
        taa.load(FIRST_VERSION / "sets.taa", semiring=other)


def test_a_built_in_semiring_is_not_converted_in_silence():
    with pytest.raises(taa.SemiringMismatch, match="over NATURAL, not REAL"):
        taa.load(FIRST_VERSION / "counts.taa", semiring=taa.REAL)


def test_a_failed_save_leaves_the_earlier_file_and_nothing_else(path):
    taa.save(taa.ones([1], [2]), path)
    with pytest.raises(taa.InvalidValue, match="of type range"):
        taa.save(taa.array({(0, 0): frozenset([range(3)])}, semiring=SETS), path)
    assert taa.load(path) == taa.ones([1], [2])
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")
def test_saving_through_a_link_keeps_the_link_and_the_permissions(path):
    path.touch(0o600)
    link = path.with_name("link")
    link.symlink_to(path)
    taa.save(taa.ones([1], [2]), link)
    assert link.is_symlink()
    assert path.stat().st_mode & 0o777 == 0o600
    assert taa.load(path).shape == (1, 1)


def test_a_path_that_cannot_be_used_is_named(path):
    for target in (path.parent, path / "below"):
        with pytest.raises(taa.InvalidArgument, match="Cannot write"):
            taa.save(taa.ones([1], [2]), target)
    with pytest.raises(taa.InvalidArgument, match=r"Cannot read .*array\.taa"):
        taa.load(path)


def test_python_objects_in_metadata_and_numpy_scalars_in_values_are_kept(path):
    a = taa.array({(1, 0): frozenset([np.int8(3)]), ("x", 0): SETS.one}, semiring=SETS)
    table = pl.Series("key", [1, "x"], pl.Object).to_frame()
    found = reloaded(taa.with_metadata(a, rows=table), path)
    assert found == a
    assert found.rows.metadata["key"].to_list() == [1, "x"]


@pytest.mark.parametrize("write", [taa.save, taa.write_matrix_market])
def test_writing_a_plan_is_refused_rather_than_put_off(write, path):
    with pytest.raises(taa.InvalidArgument, match=r"needs a taa array, not .*Plan"):
        write(taa.ones([1], [2]).lazy(), path)
