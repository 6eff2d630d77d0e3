import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
import taa_reference
from paths import forced, paths, quick
from text_support import awkward_texts, cells


def assert_same(ours, reference):
    assert list(ours.rows) == list(reference.rows)
    assert list(ours.columns) == list(reference.columns)
    assert cells(ours) == cells(reference)


@given(awkward_texts, st.sampled_from([None, str.split]))
@quick
def test_tokenize_is_the_references(text, tokenizer):
    ours = taa.tokenize(("d", 1), text, tokenizer=tokenizer)
    assert_same(ours, taa_reference.tokenize(("d", 1), text, tokenizer=tokenizer))


@given(st.lists(awkward_texts, min_size=1, max_size=4), paths)
@quick
def test_term_index_is_the_merge_of_each_documents_matrix(texts, path):
    with forced(path):
        ours = taa.term_index(texts)
    each = [taa_reference.tokenize(document, text) for document, text in enumerate(texts)]
    assert_same(ours, taa_reference.merge(*each))


def test_the_indicator_is_the_semirings_one():
    n = taa.tokenize("d", "a b", semiring=taa.MIN_PLUS)
    assert (n[("d", "a"), 1], n[("d", "a"), 2]) == (0.0, float("inf"))


def test_documents_may_arrive_as_tokens():
    n = taa.term_index({"d": ["New York", "!", "New York"]})
    assert set(cells(n)) == {(("d", "New York"), 1), (("d", "!"), 2), (("d", "New York"), 3)}


@pytest.mark.parametrize(
    ("arguments", "options", "error"),
    [
        (("d", None), {}, taa.InvalidArgument),
        (("d", ["a"]), {}, taa.InvalidArgument),
        ((1.5, "a"), {}, taa.InvalidKey),
        (("d", "a"), {"semiring": "NATURAL"}, taa.InvalidArgument),
    ],
)
def test_bad_arguments_are_refused(arguments, options, error):
    with pytest.raises(error):
        taa.tokenize(*arguments, **options)
