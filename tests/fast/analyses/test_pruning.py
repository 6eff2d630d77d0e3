import polars as pl
import pytest

import taa


def test_both_sums_come_from_the_unpruned_matrix():
    m = taa.document_term_matrix(["a a b", "a c"])
    assert taa.prune(m, min_document_sum=2, min_term_sum=2) == taa.array({(0, "a"): 2, (1, "a"): 1})


def test_until_stable_leaves_no_sum_below_its_threshold():
    m = taa.document_term_matrix(["a a b", "a c"])
    stable = taa.prune(m, min_document_sum=2, min_term_sum=2, until_stable=True)
    assert stable == taa.array({(0, "a"): 2})


def test_metadata_lines_up_when_the_middle_document_is_pruned():
    corpus = taa.Corpus(pl.DataFrame({"year": [1, 2, 3], "text": ["a a", "a", "a b"]}), text="text")
    rows = taa.prune(taa.document_term_matrix(corpus), min_document_sum=2).rows
    assert (list(rows), rows.metadata["year"].to_list()) == ([0, 2], [1, 3])


def test_pruning_everything_names_the_threshold_and_the_counts():
    with pytest.warns(
        taa.AlgebraWarning, match=r"(?s)0 of 1 document .* is 9 and the largest is 2"
    ):
        assert taa.prune(taa.document_term_matrix(["a b"]), min_document_sum=9).shape == (0, 2)


@pytest.mark.parametrize("threshold", [-1, "3", True, float("nan")])
def test_a_threshold_must_be_a_number(threshold):
    with pytest.raises(taa.InvalidArgument, match="min_term_sum must be a number"):
        taa.prune(taa.document_term_matrix(["a"]), min_term_sum=threshold)
