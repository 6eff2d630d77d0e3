"""`taa` gives the reference's answers, in the reference's order, down every path."""

from contextlib import ExitStack, contextmanager
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
import taa_conformance as suite
from taa._arrays import bodies
from taa._arrays.cells import Cells
from taa._base import threads
from taa._keys import base, blocks, composite, explicit, positions, ranking
from taa._keys.columns import column_of
from taa._operators import sparse_product
from text_support import quick

# Each limit, with values that send tiny inputs down the path of large ones.
LIMITS = {
    (positions, "WIDEST_MACHINE_SIZE"): [2, 8],
    (positions, "TABLE_SLOTS_PER_VALUE"): [0],
    (positions, "SORT_NEEDLES_FROM"): [0],
    (ranking, "WIDEST_CODE"): [0],
    (base, "KEYS_PER_CHUNK"): [2],
    (base, "DICTIONARY_UP_TO"): [0],
    (blocks, "BLOCK_LENGTH"): [2],
    (bodies, "CELLS_PER_BLOCK"): [2],
    (bodies, "FOLD_UP_TO_PARTS"): [0],
    (threads, "WORK_PER_THREAD"): [1],
    (sparse_product, "SCAN_FROM_TERMS_PER_COLUMN"): [1000, 0],
    (sparse_product, "PYTHON_TERMS_PER_BLOCK"): [2],
}


@contextmanager
def forced(values):
    with ExitStack() as stack:
        stack.enter_context(taa.configure(threads=3))
        for limit, value in zip(LIMITS, values, strict=True):
            stack.enter_context(patch.object(*limit, value))
        yield


def test_the_default_paths_pass_the_suite():
    counts = suite.assert_conforms(taa, sources=["frozen", "live", "example"], ordered=True)
    assert counts["unsupported"] == 0


def test_the_paths_of_large_inputs_pass_the_frozen_cases():
    with forced(values[0] for values in LIMITS.values()):
        suite.assert_conforms(taa, sources=["frozen"], ordered=True)


@pytest.mark.parametrize("last", ["matmul", "union", "sum", "filter", "merge", "unflatten"])
@quick
@given(st.data())
def test_programs_agree_on_any_mix_of_paths(last, data):
    choices = (st.sampled_from([getattr(*limit), *values]) for limit, values in LIMITS.items())
    case = data.draw(suite.programs(last))
    with forced(data.draw(st.tuples(*choices))):
        suite.assert_agrees(taa, case, ordered=True)


def whole(a):
    rows, columns = (positions.every(size) for size in a.shape)
    values = a._body.block(rows, columns)
    return values, Cells.grid(a.shape, rows, columns, values)


def on_a_fill(a):
    values, cells = whole(a)
    fill = values[-1:, -1].item()
    kept = cells.where(a._body.carrier.differ(cells.values, a._body.carrier.full(1, fill)))
    # Only the lines with a cell count as used, so that others show the fill.
    kept = Cells.at(a.shape, *kept.coordinates(), kept.values)
    return taa.Array(a.rows, a.columns, bodies.settle(a._body.carrier, kept, fill))


def on_stripes(a):
    values, cells = whole(a)
    carrier = a._body.carrier
    body = bodies.Stored(carrier, cells.where(np.arange(cells.count) >= a.shape[1]), carrier.zero)
    body = bodies.settle(carrier, body.cells, carrier.zero, values[0].copy())
    return taa.Array(a.rows, a.columns, body)


def on_flipped_stripes(a):
    return on_stripes(a.T).T


def on_lazy_keys(a):
    keys = list(a.rows)
    parts = [explicit.Table(column_of(keys[:1])), explicit.listed(keys[1:])]
    wider = explicit.Table(column_of([("extra", "key"), *a.columns]))
    columns = composite.without(wider, np.array([0]))
    return taa.Array(composite.Concatenation(parts), columns, a._body)


@pytest.mark.parametrize("disguise", [on_a_fill, on_stripes, on_flipped_stripes, on_lazy_keys])
def test_the_way_an_operand_is_held_changes_no_answer(disguise):
    def array(*arguments, **options):
        a = taa.array(*arguments, **options)
        return a if 0 in a.shape else disguise(a)

    names = {
        name: getattr(taa, name) for name in (*suite.OPERATORS, *dir(taa)) if name in vars(taa)
    }
    backend = SimpleNamespace(**names | {"array": array})
    suite.assert_conforms(backend, sources=["frozen"], ordered=True)
