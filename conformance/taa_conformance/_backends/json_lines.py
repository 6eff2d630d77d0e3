"""Any program as a backend, through JSON lines (spec/protocol.md)."""

import json
import shlex
from collections.abc import Sequence
from itertools import count
from typing import Any, NoReturn

from taa_conformance._backends.backend import Answer, Declaration, Unsupported, UsageError, declare
from taa_conformance._backends.child import Child, ChildFailed, TimeLimit
from taa_conformance._backends.process import ProcessBackend, crash
from taa_conformance._cases.case import Case, Step
from taa_conformance._cases.codec import compact, decode_grid, encode_step
from taa_conformance._cases.grid import KEY_KINDS, Grid
from taa_conformance._cases.operators import ERROR_CODES
from taa_conformance._cases.scalars import Json

PROTOCOL = 1


class JsonLinesBackend(ProcessBackend):
    def __init__(self, command: Sequence[str], timeout: float) -> None:
        if not command:
            raise UsageError("The backend's command is empty.")
        self.request_ids = count(1)
        self.is_sparse = False
        super().__init__(shlex.join(command), command, timeout)

    def greet(self, child: Child, time_limit: TimeLimit) -> Declaration:
        reply = _exchange(child, {"protocol": PROTOCOL}, time_limit)
        if reply.get("protocol") != PROTOCOL:
            found = reply.get("protocol")
            raise ChildFailed(
                f'its greeting has "protocol": {found!r}; this suite speaks {PROTOCOL}.'
            )
        self.is_sparse = reply.get("sparse") is True
        try:
            return declare(
                str(reply["name"]),
                reply["operators"],
                reply["semirings"],
                reply.get("keys", KEY_KINDS),
                reply.get,
                python=False,
            )
        except KeyError as error:
            raise ChildFailed(f'its greeting lacks "{error.args[0]}".') from None
        except UsageError as error:
            raise ChildFailed(f"its greeting is wrong. {error}") from None

    def ask(self, child: Child, case: Case, expected: Sequence[Grid]) -> Answer:
        results: dict[int, Grid] = {}
        for number, step in enumerate(case.steps):
            try:
                # Operands are the reference's results, so a wrong step cannot fail later ones.
                reply = self._request(child, step.resolved(dict(enumerate(expected))))
            except ChildFailed as error:
                return crash(error, number)
            if isinstance(reply, Grid):
                results[number] = reply
                continue
            code, message = reply["error"], str(reply.get("message", ""))
            if code == Unsupported.code:
                return Answer(results, number, skipped=True, message=message)
            if code in ERROR_CODES:
                return Answer(results, number, error=code, message=message)
            message = f"the backend reported {code!r}, which is no error code: {message}"
            return Answer(results, number, crashed=True, raised=True, message=message)
        return Answer(results)

    def _request(self, child: Child, step: Step) -> Grid | dict[str, Any]:
        request = {"id": next(self.request_ids), **encode_step(step, sparse=self.is_sparse)}
        # The forms of arguments apply only to Python backends.
        request.pop("python", None)
        reply = _exchange(child, request, self.time_limit)
        if reply.get("id") != request["id"]:
            raise child.failed(
                f"answered request {request['id']} with the id {reply.get('id')!r}. "
                "Each request gets exactly one line, which repeats its id."
            )
        if ("error" in reply) == ("array" in reply):
            raise child.failed('must answer with either "array" or "error".')
        try:
            return reply if "error" in reply else decode_grid(reply["array"])
        except (ValueError, ArithmeticError, RecursionError) as error:
            raise child.failed(f"answered with a malformed array: {str(error)[:200]}.") from None


def _exchange(child: Child, request: Json, time_limit: TimeLimit) -> dict[str, Any]:
    line = child.exchange(compact(request).encode(), time_limit)
    try:
        reply = json.loads(line.decode(), parse_constant=_refuse)
    except (ValueError, RecursionError):
        reply = None
    if not isinstance(reply, dict):
        shown = line[:200].decode(errors="replace").rstrip()
        raise child.failed(
            f"wrote a line that is no JSON object: {shown!r}. Logs belong on standard error."
        )
    return reply


def _refuse(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is not JSON")
