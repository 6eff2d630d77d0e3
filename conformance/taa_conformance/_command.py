"""The `taa-conformance` command."""

import argparse
import gc
import json
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from pathlib import Path

from taa_conformance._backends.backend import UsageError
from taa_conformance._backends.words import split_command
from taa_conformance._cases.case import Case
from taa_conformance._cases.codec import decode_case
from taa_conformance._cases.frozen import FOLDER
from taa_conformance._cases.oracle import expect
from taa_conformance._checks import DEFAULT_TIMEOUT, open_backend, select
from taa_conformance._proofs import command as proofs
from taa_conformance._reports.data import JUNIT_START, json_text, junit_text
from taa_conformance._reports.exhibits import printable
from taa_conformance._reports.files import Output
from taa_conformance._reports.page import HTML_START, html_text
from taa_conformance._reports.text import report_text, summary_text
from taa_conformance._runs.known import HEADING, known_failures_text, read_known_failures
from taa_conformance._runs.plan import PROFILES, SOURCES, Item
from taa_conformance._runs.report import Report
from taa_conformance._runs.runner import LEVELS, Options, Runner


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    command: Callable[[argparse.Namespace], int] = options.handler
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return command(options)
    except UsageError as error:
        print(f"taa-conformance: {printable(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="taa-conformance",
        description="Check a backend of the algebra of text associative arrays.",
    )
    parser.add_argument("--version", action="version", version=version("text-algebra"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    run = commands.add_parser("run", help="compare backends with the reference")
    run.set_defaults(handler=_run)
    _add_run_arguments(run)
    prove = commands.add_parser("prove", help="prove the laws up to a bound, or check a backend")
    prove.set_defaults(handler=proofs.main)
    proofs.add_arguments(prove)
    cases = commands.add_parser("cases", help="print the folder of the frozen JSON cases")
    cases.set_defaults(handler=_print_folder)
    return parser


def _add_run_arguments(run: argparse.ArgumentParser) -> None:
    add = run.add_argument
    many = partial(add, action="append", default=[])
    add("modules", nargs="*", metavar="MODULE", help="a Python backend: its name or its path")
    many("--exec", metavar="COMMAND", help="a program that speaks JSON lines")
    many(
        "--operator",
        metavar="NAME",
        help="only this operator, without laws and examples; may be repeated",
    )
    many("--semiring", metavar="NAME", type=str.upper, help="only this semiring; may be repeated")
    many("--source", choices=SOURCES, help="only cases from this source; may be repeated")
    many("--id", metavar="PATTERN", help="only this id, in which * is any text; may be repeated")
    add("--case", metavar="JSON", help="only this input, as a failure's replay command gives it")
    add("--seed", type=int, default=0, metavar="S", help="the seed of the draws (default: 0)")
    add("--profile", choices=PROFILES, default="default", help="how many inputs are drawn")
    add("--known-failures", type=Path, metavar="FILE", help="ids that are expected to fail")
    add(
        "--write-known-failures",
        type=Path,
        metavar="FILE",
        help="write this run's failures as a baseline for --known-failures",
    )
    add(
        "--level",
        choices=LEVELS,
        default="strict",
        help="with values, types and error codes are not judged (default: %(default)s)",
    )
    add("--ordered", action="store_true", help="also require the reference's order of keys")
    add("--fail-fast", action="store_true", help="stop at the first failure")
    add(
        "--timeout",
        type=float,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help="the longest wait for one answer (default: %(default)g)",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("--junit", type=Path, metavar="FILE.xml", help="write JUnit XML")
    add("--report", type=Path, metavar="FILE.html", help="write a self-contained HTML report")


def _print_folder(options: argparse.Namespace) -> int:
    print(FOLDER)
    return 0


def _run(options: argparse.Namespace) -> int:
    backends = [*options.modules, *map(split_command, options.exec)]
    if not backends:
        raise UsageError("Name a backend: run MODULE, or run --exec COMMAND.")
    if not 0 < options.timeout < math.inf:
        raise UsageError(f"--timeout must be a positive number of seconds, not {options.timeout}.")
    files = _outputs(options)
    reports = _reports(backends, options)
    try:
        if options.json:
            print(*map(summary_text, reports), sep="\n", file=sys.stderr)
        print(json_text(reports) if options.json else "\n\n".join(map(report_text, reports)))
    except BrokenPipeError:
        raise
    except OSError as error:
        raise UsageError(f"Cannot write to standard output: {error.strerror}.") from None
    finally:  # The files are written even if the output is closed early, as by `head`.
        for file in files:
            file.write(reports)
    return 0 if all(report.ok for report in reports) else 1


def _reports(backends: Sequence[str | list[str]], given: argparse.Namespace) -> list[Report]:
    """Runs the suite on each backend in turn. A list is the command of a program."""
    selection = select(given.operator, given.semiring, given.source, given.id)
    case = None if given.case is None else _given_case(given.case)
    flags = given.ordered, given.fail_fast, case, given.level
    shared = Options((), selection, given.seed, given.profile, (), *flags)
    reports = []
    with ExitStack() as stack:
        stack.callback(gc.set_threshold, *gc.get_threshold())
        # Cases make many small tuples and no cycles, so frequent collections would waste time.
        gc.set_threshold(50_000)
        runners = []
        # All backends are started before any is run, so that a wrong name is reported at once.
        for backend in backends:
            opened, target = open_backend(backend, min(given.timeout, 1e6))
            stack.enter_context(closing(opened))
            name, path = opened.declaration.name, given.known_failures
            known = read_known_failures(path, name) if path else []
            options = replace(shared, target=target, known_failures=known)
            runners.append((name, Runner(opened, options)))
        for name, runner in runners:
            reports.append(runner.run(partial(_progress, printable(name))))
    return reports


def _outputs(options: argparse.Namespace) -> list[Output]:
    """The files to write. They are checked before the run, so that a mistake costs no time."""
    baseline = options.write_known_failures
    if baseline is not None and (options.fail_fast or options.case is not None):
        raise UsageError("--write-known-failures goes with neither --fail-fast nor --case.")
    files = [
        Output(options.junit, "JUnit report", JUNIT_START, junit_text),
        Output(options.report, "HTML report", HTML_START, html_text),
        Output(baseline, "list of known failures", HEADING, partial(known_failures_text, baseline)),
    ]
    files = [file for file in files if file.path is not None]
    for file in files:
        file.check()
    if len({file.path.resolve() for file in files}) < len(files):
        raise UsageError("Two of the files to write are the same. Give each its own name.")
    return files


def _given_case(text: str) -> Case:
    """Parses the JSON of `--case`, and checks that the reference can evaluate it."""
    try:
        data = json.loads(text)
        case = decode_case(data if isinstance(data, list) else [data])
        if not case.steps:
            raise ValueError("it has no step")
        expect(case)
    except Exception as error:
        problem = f"{type(error).__name__}: {error}"
        raise UsageError(
            f"--case is not a request of the protocol, or a list of them ({problem})."
        ) from None
    return case


def _progress(name: str, items: Sequence[Item]) -> Iterator[Item]:
    """Yields the items, and shows progress: a bar on a terminal, or else a line per source."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import track

        yield from track(items, escape(name), console=Console(stderr=True), transient=True)
        return
    for done, item in enumerate(items):
        if done == 0 or item.source != items[done - 1].source:
            print(f"{name}: {item.source} cases ({done}/{len(items)} done)", file=sys.stderr)
        yield item
