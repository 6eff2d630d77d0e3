"""The command `taa-steps`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from taa_reference._errors import AlgebraError
from taa_reference.figures import Query
from taa_reference.stepper._notes import TITLES
from taa_reference.stepper._sentences import SAMPLE_QUERY
from taa_reference.stepper._walk import Walk, walk

NAMES = {"organizations": "--organization", "persons": "--person"}
THRESHOLDS = {
    "min_organizations": "c₁: 1 if an organization is given, else 0",
    "min_persons": "c₂: 1 if a person is given, else 0",
    "min_document_sum": "θ₁: the fewest words that a document may have",
    "min_term_sum": "θ₂: the fewest times that a word may occur",
}


def parser() -> argparse.ArgumentParser:
    command = argparse.ArgumentParser(
        prog="taa-steps",
        description="Walk an example of the paper, a step at a time, on your own sentences.",
        epilog='Try: taa-steps figure-1 "a rose is a rose" --html steps.html',
        allow_abbrev=False,
    )
    command.add_argument("figure", choices=TITLES, help="; ".join(TITLES.values()))
    command.add_argument(
        "sentences", nargs="*", default=[], metavar="SENTENCE", help="in quotes; samples if none"
    )
    output = command.add_mutually_exclusive_group()
    output.add_argument("--html", metavar="FILE", help="write a page with next and back")
    output.add_argument("--pause", action="store_true", help="wait for Enter before each step")
    command.add_argument_group("figure-2").add_argument(
        "--top", type=int, metavar="k", help="keep the k rarest words (1000)"
    )
    group = command.add_argument_group("figure-3")
    for name, flag in NAMES.items():
        group.add_argument(flag, dest=name, action="append", metavar="NAME", help="may be repeated")
    for name, meaning in THRESHOLDS.items():
        group.add_argument(f"--{name.replace('_', '-')}", type=int, metavar="N", help=meaning)
    return command


def query_from(options: argparse.Namespace) -> Query | None:
    values = {name: getattr(options, name) for name in (*NAMES, *THRESHOLDS)}
    given = {name: value for name, value in values.items() if value is not None}
    implied: dict[str, Any] = {f"min_{name}": 1 for name in NAMES if name in given}
    start = Query() if options.sentences else SAMPLE_QUERY
    return replace(start, **implied | given) if given else None


def show(steps: Walk, *, pause: bool) -> None:
    heading, *slides = steps._parts()
    print(heading)
    for slide in slides:
        if pause:
            print("\nPress Enter for the next step.", end="", flush=True)
            sys.stdin.readline()
        print(f"\n\n{slide}", flush=True)


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # The formulas fit no legacy code page.
    options = parser().parse_intermixed_args(arguments)
    try:
        sentences = options.sentences or None
        steps = walk(options.figure, sentences, k=options.top, query=query_from(options))
        if options.html is None:
            show(steps, pause=options.pause)
        else:
            steps.save(options.html)
            print(f"Wrote {options.html}. Open it in a browser.")
    except BrokenPipeError:  # The reader has seen enough; Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (AlgebraError, OSError) as error:
        print(f"taa-steps: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
