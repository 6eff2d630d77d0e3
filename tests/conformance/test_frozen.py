import hashlib
import json
from collections import Counter
from pathlib import Path

import jsonschema
import pytest

import taa_conformance as tc
from taa_conformance._cases.codec import compact
from taa_conformance._cases.frozen import freeze, frozen_lines, thaw
from taa_conformance._cases.operators import ERROR_CODES
from taa_conformance._cases.oracle import expect

LINES = [line for operator in tc.OPERATORS for line in frozen_lines(operator)]
SCHEMA = json.loads((Path(__file__).parents[2] / "spec/protocol.schema.json").read_text())

# Cases are only ever appended to a file, so its first lines must keep their ids and inputs.
RELEASED = json.loads(Path(__file__).with_name("released_cases.json").read_text())


def test_there_are_three_thousand_distinct_cases():
    assert len({line["id"] for line in LINES}) == len(LINES)
    assert len({compact([line["operator"], line["arguments"]]) for line in LINES}) >= 3000


def test_every_definition_and_every_error_code_has_cases():
    assert {line["id"].split("/")[0] for line in LINES} == {f"2.{n}" for n in range(1, 24)}
    codes = {line["expected"].get("error") for line in LINES}
    assert codes == {None, *ERROR_CODES} - {"too_large"}


def test_every_operator_has_cases_in_every_semiring():
    counts = Counter(tuple(line["id"].split("/")[1:3]) for line in LINES)
    assert min(counts[o, s.lower()] for o in tc.OPERATORS for s in tc.SEMIRINGS) >= 4


@pytest.mark.parametrize("operator", tc.OPERATORS)
def test_no_case_is_stale(operator):
    for line in frozen_lines(operator):
        case, _ = thaw(line)
        assert compact(freeze(line["id"], case, expect(case))) == compact(line)


@pytest.mark.parametrize("operator", RELEASED)
def test_a_released_id_keeps_its_input(operator):
    count, digest = RELEASED[operator]
    inputs = [[line["id"], line["arguments"]] for line in frozen_lines(operator)[:count]]
    assert hashlib.sha256(compact(inputs).encode()).hexdigest()[:16] == digest


def test_an_invalid_case_cannot_also_overflow_an_integer():
    assert not [line["id"] for line in LINES if "error" in line["expected"] and "bits" in line]


def test_cases_of_every_shape_fit_the_schema():
    validator = jsonschema.Draft202012Validator(
        {**SCHEMA, "anyOf": [{"$ref": "#/$defs/frozen_case"}]}
    )
    shapes = {
        (line["operator"], *line, line["expected"].get("error")): line for line in reversed(LINES)
    }
    for line in [*shapes.values(), *LINES[::50]]:
        validator.validate(line)
