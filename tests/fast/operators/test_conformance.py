"""`taa` gives the reference's answers, in the reference's order, down every path."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import taa
import taa_conformance as suite
from paths import SMALLEST_LIMITS, forced, paths, quick
from taa._arrays import bodies
from taa._arrays.cells import Cells
from taa._keys import composite, explicit, positions
from taa._keys.columns import column_of


def test_the_default_paths_pass_the_suite():
    counts = suite.assert_conforms(taa, sources=["frozen", "live", "example"], ordered=True)
    assert counts["unsupported"] == 0


def test_the_paths_of_large_inputs_pass_the_frozen_cases():
    with forced(SMALLEST_LIMITS):
        suite.assert_conforms(taa, sources=["frozen"], ordered=True)


@pytest.mark.parametrize("last", ["matmul", "union", "sum", "filter", "merge", "unflatten"])
@quick
@given(st.data())
def test_programs_agree_on_any_mix_of_paths(last, data):
    case = data.draw(suite.programs(last))
    with forced(data.draw(paths)):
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
    return taa.Array(a.rows, a.columns, bodies.normal_form(a._body.carrier, kept, fill))


def on_stripes(a):
    values, cells = whole(a)
    carrier = a._body.carrier
    body = bodies.Stored(carrier, cells.where(np.arange(cells.count) >= a.shape[1]), carrier.zero)
    body = bodies.normal_form(carrier, body.cells, carrier.zero, values[0].copy())
    return taa.Array(a.rows, a.columns, body)


def on_flipped_stripes(a):
    return on_stripes(a.T).T


def on_lazy_keys(a):
    keys = list(a.rows)
    parts = [explicit.Coded(column_of(keys[:1])), explicit.listed(keys[1:])]
    wider = explicit.Coded(column_of([("extra", "key"), *a.columns]))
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
