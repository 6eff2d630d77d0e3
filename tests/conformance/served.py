"""Serves the reference over JSON lines: `served.py [MISBEHAVIOUR]`.

A misbehaviour strikes only the transpose of an array with no rows.
"""

import json
import os
import sys
import time

import taa_reference
from taa_conformance._cases.codec import compact, decode_step, encode_grid
from taa_conformance._cases.operators import OPERATORS
from taa_conformance._cases.oracle import evaluate
from taa_conformance._cases.semirings import SEMIRINGS


def answer(request):
    if "protocol" in request:
        names = {"operators": OPERATORS, "semirings": SEMIRINGS}
        return {"protocol": 1, "name": "served", "integer_bits": None, **names}
    try:
        return {"id": request["id"], "array": encode_grid(evaluate(decode_step(request)))}
    except taa_reference.AlgebraError as error:
        return {"id": request["id"], "error": error.code, "message": str(error)}


def flood(stream, text):
    while True:
        stream.write(text)


def die(reply):
    print("out of cheese", file=sys.stderr, flush=True)
    os._exit(3)


MISBEHAVIOURS = {
    "hang": lambda reply: time.sleep(600),
    "die": die,
    "flood": lambda reply: flood(sys.stdout, "x" * 10_000),
    "flood-lines": lambda reply: flood(sys.stdout, "log\n"),
    "flood-errors": lambda reply: flood(sys.stderr, "log\n" * 1000),
    "garbage": lambda reply: os.write(1, b"\xff\x1b[2J<b>\n"),
    "deep": lambda reply: print("[" * 100_000),
    "wrong-id": lambda reply: reply.update(id=0),
    "no-array": lambda reply: reply.pop("array"),
    "ragged": lambda reply: reply["array"].update(values=[[1], [], [2, 3]]),
    "bad-number": lambda reply: reply["array"].update(rows=[{"rational": "1/0"}]),
    "own-error": lambda reply: reply.update(error="panic") or reply.pop("array"),
}

if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        reply = answer(request)
        if sys.argv[1:] and "operator" in request:
            is_struck = request["operator"] == "transpose" and not request["arguments"]["a"]["rows"]
            if is_struck:
                MISBEHAVIOURS[sys.argv[1]](reply)
        print(compact(reply), flush=True)
