"""Runs as JSON and as JUnit XML."""

import json
from collections.abc import Sequence
from xml.etree import ElementTree

from taa_conformance._cases.codec import encode_case, encode_grid
from taa_conformance._cases.grid import Grid
from taa_conformance._cases.scalars import Json
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._reports.exhibits import printable
from taa_conformance._reports.text import verdict_text
from taa_conformance._runs.report import OUTCOMES, Fault, Report, Verdict

JUNIT_START = '<testsuites name="taa-conformance"'
_JUNIT_TAGS = {
    "failed": "failure",
    "unexpected_pass": "failure",
    "crashed": "error",
    "unsupported": "skipped",
    "known_failure": "skipped",
}


def json_text(reports: Sequence[Report]) -> str:
    data = {
        "ok": all(report.ok for report in reports),
        **{name: sum(report.counts[name] for report in reports) for name in OUTCOMES},
        "seed": reports[0].seed,
        "profile": reports[0].profile,
        "level": reports[0].level,
        "faults": [_fault(report, fault) for report in reports for fault in report.faults],
        "errors": [error for report in reports for error in report.errors],
        "backends": [_backend(report) for report in reports],
        "failures": [_failure(r, verdict) for r in reports for verdict in r.failures],
    }
    return json.dumps(data, allow_nan=False, default=repr)


def _backend(report: Report) -> Json:
    return {
        "name": report.declaration.name,
        "ok": report.ok,
        **report.counts,
        "complete": not report.lacking,
        "lacking": report.lacking,
        "integer_bits": report.declaration.integer_bits,
        "float_bits": report.declaration.float_bits,
        "checks_overflow": report.declaration.checks_overflow,
        "kit": report.declaration.kit or None,
        "skipped": {printable(reason): count for reason, count in report.skips.items()},
        "narrowed": bool(report.part),
        "inputs": sum(verdict.inputs for verdict in report.verdicts),
    }


def _fault(report: Report, fault: Fault) -> Json:
    smallest = _failure(report, fault.shown)
    del smallest["shrunk"]
    return {
        "title": printable(fault.title),
        **smallest,
        "count": len(fault.explained),
        "ids": [verdict.item.id for verdict in fault.explained],
        "operators": fault.operators,
        "semirings": [name for name in SEMIRINGS if name in fault.semirings],
        "recurs_alone": not fault.passes_alone,
    }


def _failure(report: Report, verdict: Verdict) -> Json:
    def side(result: Grid | str | None) -> Json:
        if isinstance(result, Grid):
            return {"array": encode_grid(result)}
        return None if result is None else {"error": result}

    assert verdict.failure is not None
    return {
        "backend": report.declaration.name,
        "id": verdict.item.id,
        "outcome": verdict.outcome,
        "rule": verdict.rule,
        "operator": verdict.operator,
        "message": printable(verdict.message),
        "case": encode_case(verdict.failure.case),
        "shrunk": verdict.shrunk,
        "step": verdict.failure.step,
        "expected": side(verdict.failure.expected),
        "actual": side(verdict.failure.actual),
        "replay": verdict.replay,
    }


def junit_text(reports: Sequence[Report]) -> str:
    root = ElementTree.Element("testsuites", name="taa-conformance")
    for report in reports:
        name = printable(report.declaration.name)
        suite = ElementTree.SubElement(root, "testsuite", name=name, time=f"{report.seconds:.3f}")
        for verdict in report.verdicts:
            group = f"{name}.{verdict.item.operator or verdict.item.source}"
            case = ElementTree.SubElement(suite, "testcase", classname=group, name=verdict.item.id)
            if tag := _JUNIT_TAGS.get(verdict.outcome):
                message = printable(verdict.note or verdict.message).partition("\n")[0]
                detail = ElementTree.SubElement(case, tag, type=verdict.outcome, message=message)
                detail.text = None if tag == "skipped" else verdict_text(verdict)
        for number, error in enumerate(report.errors, start=1):
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=f"run/{number}")
            ElementTree.SubElement(case, "error", message=printable(error))
        suite.set("tests", str(len(suite)))
        for attribute, tag in (
            ("failures", "failure"),
            ("errors", "error"),
            ("skipped", "skipped"),
        ):
            suite.set(attribute, str(len(suite.findall(f"testcase/{tag}"))))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=False) + "\n"
