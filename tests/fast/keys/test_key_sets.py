"""Every kind of key set behaves like the list of its keys."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taa
from paths import quick
from taa._keys import Product, key_set, locate, pick, union_of, without
from taa._keys.columns import column_of
from taa._keys.explicit import Coded
from taa._keys.key import canonical
from taa._keys.per_document import DocumentPairs, by_document
from taa._keys.positions import every

atoms = st.sampled_from([0, 1, 2, -(2**70), "", "a", "b"])
keys = st.recursive(atoms, lambda parts: st.lists(parts, max_size=3).map(tuple), max_leaves=4)
lists = st.lists(keys, unique=True, max_size=4)
pairs = st.lists(st.tuples(st.sampled_from([1, "a"]), atoms), unique=True, max_size=4)


def grouped(rows):
    rows = sorted(rows, key=lambda row: canonical(row[0]))
    return by_document(key_set(rows), "")[0], rows


def joined(left, right):
    rows = [(d, (s, t)) for d, s in left[1] for e, t in right[1] if d == e]
    return DocumentPairs(left[0], right[0]), rows


def product(left, right):
    return Product(left[0], right[0]), [(x, y) for x in left[1] for y in right[1]]


def united(*parts):
    listing = dict.fromkeys(key for _, listing in parts for key in listing)
    return union_of([keys for keys, _ in parts]), list(listing)


def odd_ones(given):
    return without(given[0], np.arange(0, given[0].size, 2)), given[1][1::2]


def backwards(given):
    return pick(given[0], np.arange(given[0].size)[::-1]), given[1][::-1]


documents = st.recursive(
    pairs.map(grouped), lambda sets: st.builds(joined, sets, sets), max_leaves=3
)
described = st.recursive(
    lists.map(lambda listing: (key_set(listing), listing))
    | lists.map(lambda listing: (Coded(column_of(listing)), listing))
    | st.builds(range, st.integers(-1, 2), st.integers(0, 4)).map(lambda r: (key_set(r), list(r)))
    | documents,
    lambda sets: (
        st.builds(product, sets, sets)
        | st.lists(sets, min_size=2, max_size=5).map(lambda parts: united(*parts))
        | sets.map(odd_ones)
        | sets.map(backwards)
    ),
    max_leaves=4,
)


@settings(quick, max_examples=400)
@given(described, described)
def test_key_sets_agree_with_lists(first, second):
    (a, left), (b, right) = first, second
    assert list(a) == left
    assert list(a & b) == [key for key in left if key in right]
    assert list(a - b) == [key for key in left if key not in right]
    assert list(a | b) == list(dict.fromkeys(left + right))
    assert (a == b) == (set(left) == set(right)) == (a == set(right))
    assert [key in a for key in right] == [key in left for key in right]
    found = locate(a, b, every(b.size)).tolist()
    assert found == [left.index(key) if key in left else -1 for key in right]
    assert a._keys(a._at_ranks(every(a.size))) == sorted(left, key=canonical)
    assert a._ranks(a._at_ranks(every(a.size))).tolist() == list(range(a.size))


@quick
@given(documents, documents)
def test_the_rows_of_two_unions_are_compared_without_listing_them(first, second):
    (a, left), (b, right) = first, second
    with taa.configure(max_listed_keys=1):
        assert (a <= b) == (set(left) <= set(right))


def test_huge_ranges_combine_without_being_listed():
    low, high = key_set(range(10**30)), key_set(range(10**29, 10**31))
    assert [keys.size for keys in (low & high, low - high, low | high)] == [
        9 * 10**29,
        10**29,
        10**31,
    ]
    assert (low - [5]).size == 10**30 - 1
    assert low - [5] | [5] == low


def test_a_python_set_may_stand_on_either_side():
    keys = key_set(["b", "a"])
    assert list({"a", "z"} & keys) == ["a"]
    assert list({"a", "z"} - keys) == ["z"]
    assert list({"z"} | keys) == ["z", "b", "a"]
    assert {"a"} <= keys


@pytest.mark.parametrize("stranger", [True, 1.0, None, [1]])
def test_what_python_takes_for_one_is_not_the_key_one(stranger):
    assert stranger not in key_set([1])
    assert np.int8(1) in key_set([1])


def test_a_numpy_vector_may_stand_on_the_left_but_a_scalar_is_no_key_set():
    assert list(np.array(["a", "z"]) & key_set(["b", "a"])) == ["a"]
    with pytest.raises(taa.InvalidArgument, match="collection of keys"):
        key_set(np.array("a"))


def test_keys_may_be_taken_away_one_by_one():
    keys = key_set(range(10**30))
    for key in range(0, 2200, 2):
        keys = keys - [key]
    assert (keys.size, next(iter(keys)), 2198 in keys) == (10**30 - 1100, 1, False)


def test_a_repeat_does_no_harm_in_an_operand():
    a = taa.ones(["b", "a"], [1])
    assert list(a.rows - ["a", "a"]) == list((a.lazy().rows - ["a", "a"]).collect()) == ["b"]
    assert list(a.rows | iter("zz")) == ["b", "a", "z"]
