"""Work that is long, or is repeated in a loop, stops when asked and does not pile up."""

import threading
from functools import reduce

import numpy as np
import polars as pl
import pytest

import taa
from taa._arrays.cells import Cells
from taa._base import threads
from taa._kernels import algebra
from taa._keys.set_operations import MOST_PIECES, _count_pieces


@pytest.mark.parametrize("culprit", [0, 1])
def test_an_interrupt_in_one_thread_stops_the_others(culprit):
    started, ran_out = threading.Event(), []

    def stages(part):
        if part == culprit:
            started.wait()
            raise KeyboardInterrupt
        started.set()
        yield from range(10**8)
        ran_out.append(part)

    with pytest.raises(KeyboardInterrupt):
        threads.in_stages(stages, [0, 1])
    assert ran_out == []


def test_a_product_returns_to_python_between_short_runs_of_rows(monkeypatch):
    a, rows = taa.from_numpy(np.ones((40, 40)), semiring=taa.MIN_PLUS), []
    built_in, count_cells = algebra.product.over_built_in, algebra.product.count_cells

    def multiply(*operations):
        return lambda *given: rows.append(given[8] - given[7]) or built_in(*operations)(*given)

    monkeypatch.setattr(threads, "WORK_PER_CALL", 2 * 40 * 40)
    monkeypatch.setattr(algebra.product, "over_built_in", multiply)
    assert ((a @ a).to_numpy() == 2).all()
    assert (sum(rows), max(rows)) == (40, 2)

    rows.clear()
    monkeypatch.setattr(
        algebra.product,
        "count_cells",
        lambda *given: rows.append(len(given[4])) or count_cells(*given),
    )
    tall = taa.from_numpy(np.ones((400, 2)))
    with taa.configure(max_dense_cells=10_000), pytest.raises(taa.TooLarge, match="first 26 rows"):
        tall @ tall.T
    assert rows == [4] * 7


def test_a_union_past_the_limit_is_refused_without_visiting_its_pairs():
    crowded = taa.array({(("d", term), 1 + term % 2): 1 for term in range(20_000)})
    with (
        taa.configure(max_dense_cells=5000),
        pytest.raises(taa.TooLarge, match="200,000,000"),
    ):
        taa.union(crowded, crowded)


@pytest.mark.parametrize("step", [1, -1])
def test_merges_in_a_loop_keep_their_keys_in_few_pieces(step):
    parts = [taa.array({(f"d{i}", f"w{i + j}"): 1 + j for j in range(3)}) for i in range(40)]
    merged = reduce(lambda a, b: taa.merge(*(a, b)[::step]), parts)
    at_once = taa.merge(*parts[::step])
    assert list(merged.items()) == list(at_once.items())
    assert list(merged.columns) == list(at_once.columns)
    assert max(map(_count_pieces, (merged.rows, merged.columns))) <= MOST_PIECES


def test_metadata_survives_more_merges_than_python_has_frames():
    frames = (pl.DataFrame({"id": [f"d{i}"], "year": [i]}) for i in range(400))
    parts = [
        taa.with_metadata(taa.ones(frame["id"], ["w"]), rows=frame, key="id") for frame in frames
    ]
    assert reduce(taa.merge, parts).rows.metadata["year"].to_list() == list(range(400))


def test_a_transpose_in_a_loop_is_made_twice_at_most(monkeypatch):
    m, made, transposed = taa.document_term_matrix(["a b", "b", "a a"] * 5), [], Cells.transposed
    monkeypatch.setattr(Cells, "transposed", lambda cells: made.append(1) or transposed(cells))
    assert [m.T["a", document] for document in m.rows] == [1, 0, 2] * 5
    assert len(made) == 2
