"""The sparse form of an array, and the spellings of a number."""

import json
from math import inf
from pathlib import Path

import jsonschema
import pytest

from taa_conformance._cases.codec import decode_grid, encode_grid
from taa_conformance._cases.grid import Grid
from taa_conformance._cases.scalars import decode

SCHEMA = json.loads((Path(__file__).parents[2] / "spec/protocol.schema.json").read_text())
BOX = {"semiring": "MIN_PLUS", "rows": ["d1", "d2"], "columns": ["day", "sun"]}
GRID = Grid("MIN_PLUS", ("d1", "d2"), ("day", "sun"), ((inf, 0.0), (2.5, inf)))


def test_the_sparse_form_leaves_out_the_semirings_zero_and_not_the_number_0():
    sparse = encode_grid(GRID, sparse=True)
    assert sparse == BOX | {"entries": [[0, 1, 0], [1, 0, 2.5]]}
    jsonschema.validate({"id": 1, "array": sparse}, SCHEMA)


def test_an_answer_may_list_entries_in_any_order_and_with_zeros():
    entries = [[1, 0, 2.5], [0, 0, {"float": "Infinity"}], [0, 1, 0]]
    assert decode_grid(BOX | {"entries": entries}) == GRID


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"entries": [[0, 2, 1]]}, "outside 2 × 2"),
        ({"entries": [[-1, 0, 1]]}, "outside 2 × 2"),
        ({"entries": [["d1", "day", 1]]}, "outside 2 × 2"),
        ({"entries": [[0, 1]]}, "an entry is"),
        ({"entries": [[0, 1, 1], [0, 1, 1]]}, "two entries"),
        ({"entries": [], "semiring": "MINE"}, "no semiring"),
        ({"entries": [], "rows": [*range(2000)], "columns": [*range(2000)]}, "too many"),
    ],
)
def test_malformed_entries_are_refused(change, message):
    with pytest.raises(ValueError, match=message):
        decode_grid(BOX | change)


def test_a_bare_number_counts_by_its_value():
    read = decode(json.loads('[2.0, 1e3, -0.0, 1e16, 2.5, {"float": "2.0"}]'))
    assert repr(read) == "(2, 1000, 0, 1e+16, 2.5, 2.0)"
