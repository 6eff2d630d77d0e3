import json
import math
import re
import sys
from fractions import Fraction
from pathlib import Path

import jsonschema
import pytest

import taa_conformance as tc
from conformance import served
from taa_conformance._cases.frozen import frozen_lines
from taa_conformance._cases.functions import MAPS, TESTS
from taa_conformance._cases.scalars import decode, encode
from taa_conformance._command import main

SPEC = Path(__file__).parents[2] / "spec"
SCHEMA = json.loads((SPEC / "protocol.schema.json").read_text())
PAGE = (SPEC / "protocol.md").read_text(encoding="utf-8")
SERVED = [sys.executable, served.__file__]


def command(*words):
    return " ".join(f'"{word}"' for word in words)


@pytest.mark.parametrize(
    "item",
    [
        *(0, 2**53 - 1, 2**53, -(2**200), Fraction(-1, 3), Fraction(1, 2**70), True, None),
        *(0.1, 2.0, 1e100, 5e-324, math.inf, -math.inf, math.nan, "1", "\0\U0001f600"),
        ((), (1, "1"), ((2**64,),)),
    ],
)
def test_an_item_survives_a_reader_that_has_only_doubles(item):
    text = json.dumps(encode(item), allow_nan=False)
    assert repr(decode(json.loads(text, parse_int=float))) == repr(item)


def test_the_session_on_the_page_is_what_the_reference_says():
    lines = [json.loads(line) for line in re.findall(r"^[→←] (.*)", PAGE, re.MULTILINE)]
    for line in lines:
        jsonschema.validate(line, SCHEMA, cls=jsonschema.Draft202012Validator)
    assert served.answer(lines[2]) == lines[3]
    assert served.answer(lines[4])["error"] == lines[5]["error"]


@pytest.mark.parametrize(
    "message",
    [
        {"id": 1},
        {"id": 1, "error": "panic"},
        {"id": 1, "operator": "add", "arguments": {}},
        {"id": 1, "array": {"semiring": "REAL", "rows": [0.5], "columns": [], "values": [[]]}},
        {"protocol": 1, "name": "mine"},
    ],
)
def test_the_schema_refuses(message):
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid(message)


def test_the_page_and_the_schema_name_all_that_the_suite_sends():
    assert SCHEMA["$defs"]["operator"]["enum"] == list(tc.OPERATORS)
    assert SCHEMA["$defs"]["semiring"]["enum"] == list(tc.SEMIRINGS)
    for name in (*tc.OPERATORS, *MAPS, *TESTS, "table"):
        assert f"`{name}`" in PAGE
        assert f'"{name}"' in json.dumps(SCHEMA)


def test_the_reference_passes_over_json_lines():
    ids = ["*/001", "*/real/5*", "*/apply/program", "law/applies-fuse", "example/4/worked"]
    counts = tc.assert_conforms(SERVED, ids=ids, profile="quick")
    assert counts["passed"] > 300
    assert counts["unsupported"] == 0


@pytest.mark.parametrize(
    ("misbehaviour", "message"),
    [
        ("hang", "gave no answer within 2 s"),
        ("flood-errors", "gave no answer within 2 s"),
        ("die", "(?s)exited with status 3 .*out of cheese"),
        ("flood", "a line of over 4,000,000 bytes"),
        ("flood-lines", "no JSON object: 'log'"),
        ("garbage", r"no JSON object: '.\\x1b"),
        ("deep", "no JSON object"),
        ("wrong-id", "with the id 0"),
        ("no-array", 'either "array" or "error"'),
        ("ragged", '"values" must be'),
        ("bad-number", "malformed array"),
        ("own-error", "'panic', which is no error code"),
    ],
)
def test_misbehaviour_costs_one_case(misbehaviour, message, capsys, monkeypatch):
    monkeypatch.setattr("taa_conformance._runs.shrink.MOST_ATTEMPTS", 0)
    lines = frozen_lines("transpose")
    struck = next(n for n, line in enumerate(lines) if not line["arguments"]["a"]["rows"])
    spared = next(line for line in lines[struck:] if line["arguments"]["a"]["rows"])
    narrowing = ["--id", lines[struck]["id"], "--id", spared["id"]]
    timeout = ["--timeout", "2"] if "no answer" in message else []
    backend = ["--exec", command(*SERVED, misbehaviour)]
    assert main(["run", *backend, *narrowing, *timeout, "--json"]) == 1
    report = json.loads(capsys.readouterr().out)
    assert (report["crashed"], report["passed"], report["failed"]) == (1, 1, 0)
    assert re.search(message, report["failures"][0]["message"])


@pytest.mark.parametrize(
    ("greeting", "message"),
    [
        ("", "no JSON object"),
        ({"protocol": 2}, "this suite speaks 1"),
        ({"protocol": 1, "name": "x"}, 'lacks "operators"'),
        ({"protocol": 1, "name": "x", "operators": ["mul"], "semirings": []}, "no operator 'mul'"),
        ({"protocol": 1, "name": "x", "operators": 3, "semirings": []}, "a list of operators"),
    ],
)
def test_a_bad_greeting_is_a_usage_error(greeting, message):
    with pytest.raises(ValueError, match=message):
        tc.assert_conforms([sys.executable, "-c", f"print({json.dumps(greeting)!r})"])
