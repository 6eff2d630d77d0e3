"""Sort is a view. Whatever is done with it must equal doing that with the ranks written out."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import taa
import taa_conformance as suite
import taa_reference as reference
from paths import forced, paths, quick
from taa._keys.key import canonical

grids = suite.grids(semirings=["NATURAL", "INTEGER", "RATIONAL", "MIN_PLUS"])
axes = st.sampled_from(["rows", "columns"])

USES = {
    "sum": lambda ops, s: ops.sum(s, over="both"),
    "row sums": lambda ops, s: ops.sum(s, over="columns"),
    "product": lambda ops, s: ops.matmul(s, ops.transpose(s)),
    "square": lambda ops, s: ops.hadamard(s, s),
    "sort": lambda ops, s: ops.sort(s, over="columns"),
    "part": lambda ops, s: ops.extract(s, rows=list(s.rows)[::-2], columns=list(s.columns)[1:]),
    "rows": lambda ops, s: ops.extract(s, rows=list(s.rows)[::-2]),
    "columns": lambda ops, s: ops.extract(s, columns=list(s.columns)[::-2]),
    "masked": lambda ops, s: ops.hadamard(ops.identity(s.rows, s.columns), s),
    "padding": lambda ops, s: ops.reindex(s, rows=["new row", *s.rows]),
    "indicator": lambda ops, s: ops.apply(s, lambda rank: rank == 2),
    "table": lambda ops, s: ops.flatten(ops.apply(s, lambda rank: rank // 2)),
    "odd ranks": lambda ops, s: ops.filter(
        ops.apply(s, lambda rank: rank - 1), lambda x: x % 2 == 0
    ),
}


@quick
@given(grids, axes)
def test_every_use_of_a_sort_agrees_with_the_reference(grid, over):
    ours, theirs = (ops.sort(suite.build(ops, grid), over=over) for ops in (taa, reference))
    for use in USES.values():
        result, expected = use(taa, ours), use(reference, theirs)
        suite.assert_same(result, expected, ordered=True)
        assert result.nnz == sum(value != 0 for value in expected.cells.values())


@quick
@given(grids, axes, st.integers(0, 4))
def test_top_k_goes_by_descending_value_then_ascending_key(grid, over, k):
    check_top_k(suite.build(taa, grid), over, k)


def check_top_k(a, over, k):
    lines, expected = (a.T if over == "rows" else a), []
    for line in lines.rows:
        best = sorted(lines.columns, key=canonical)
        best.sort(key=lambda key, line=line: lines[line, key], reverse=True)
        expected += [(key, line) if over == "rows" else (line, key) for key in best[:k]]
    top = taa.top_k(a, k, over=over)
    assert list(top.kept) == expected
    assert top.rows == {row for row, _ in expected}
    assert dict(top.items()) == {cell: a[cell] for cell in expected if a[cell] != a.semiring.zero}


small = st.integers(-2, 2)


@settings(quick, max_examples=60)
@given(
    st.dictionaries(st.tuples(st.integers(0, 2), st.integers(0, 7)), small),
    st.dictionaries(st.tuples(st.just(()), st.integers(0, 7)), small),
    st.just(range(8)) | st.permutations(range(8)),
    st.sampled_from([taa.INTEGER, taa.RATIONAL]),
    st.integers(1, 4),
    paths,
)
def test_ranks_with_shifted_or_lazy_columns_are_those_of_the_cells_written_out(
    cells, shifts, columns, semiring, k, path
):
    with forced(path):
        box = {"columns": columns, "semiring": semiring}
        vector = taa.array(shifts, rows=[()], **box)
        a = taa.expand(taa.add, vector, taa.array(cells, rows=range(3), **box))
        plain = taa.array(dict(a.items()), rows=range(3), **box)
        for over in ("rows", "columns"):
            check_top_k(a, over, k)
            assert taa.sort(a, over=over) == taa.sort(plain, over=over)


def test_top_k_of_a_centred_matrix_sees_the_unstored_cells():
    counts = taa.array({("d", "a"): 1, ("e", "b"): 5}, semiring=taa.INTEGER)
    shifts = taa.array({((), "a"): -3, ((), "b"): -1}, semiring=taa.INTEGER)
    top = taa.top_k(taa.expand(taa.add, shifts, counts), 1, over="columns")
    assert dict(top.items()) == {("d", "b"): -1, ("e", "b"): 4}


@pytest.mark.parametrize("texts", [["pear fig", "kiwi date"], ["kiwi date", "pear fig"]])
def test_tied_top_terms_do_not_depend_on_the_order_of_documents(texts):
    assert list(taa.top_terms(taa.document_term_matrix(texts), 2).columns) == ["date", "fig"]


def test_top_terms_come_by_descending_sum():
    m = taa.document_term_matrix(["a c c", "c b b"])
    assert list(taa.top_terms(m, 5).columns) == ["c", "b", "a"]


@pytest.mark.parametrize("k", [-1, 1.5, True, "2"])
def test_k_must_be_a_count(k):
    with pytest.raises(taa.InvalidArgument, match="k must be an integer, 0 or more"):
        taa.top_k(taa.ones([1], [1]), k, over="rows")
