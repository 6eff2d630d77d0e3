"""`taa-conformance prove`: one line for each claim, with its method, bound and number of cases."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from fnmatch import fnmatchcase
from importlib.util import find_spec
from textwrap import fill, indent
from typing import Any

from taa_conformance._backends.backend import UsageError
from taa_conformance._backends.worker import import_backend
from taa_conformance._proofs import operators, patterns, reference
from taa_conformance._proofs.conclusions import Conclusion, MissingName
from taa_conformance._proofs.polynomials import Polynomial, free_semiring
from taa_conformance._reports.exhibits import printable
from taa_reference.laws import LAWS, Law
from taa_reference.laws._draw import MOST_DOCUMENTS

BACKEND_BOUND = 2
LARGEST_BOUND = 8
MOST_CASES = 100
BOUND = (
    "A bound is the most keys in any key set that is drawn; there are at most "
    f"{MOST_DOCUMENTS} documents, and shifts and texts run to one past the bound."
)
OF_THE_REFERENCE = (
    f"{BOUND} A law that is proved holds in every semiring that meets its conditions, at every "
    "shape within its bound, and nothing is claimed beyond it. Key sets overlap in every way, up "
    "to the lower bound where one is shown. Keys that are positions, pairs or the unit key, and "
    "other orders of the keys, are only sampled. A law that is checked holds on "
    "the values named. Z3's proofs have no bound, and say nothing of rounding or overflow."
)
OF_A_BACKEND = (
    f"{BOUND} Nothing here is proved: the backend was checked on these patterns, over a semiring "
    "of polynomials. Each cell is zero, one or a fresh variable. An input of up to "
    f"{patterns.MOST_CELLS} cells has every pattern; a larger one has all variables and "
    f"{patterns.SAMPLES} seeded patterns. A sample is seeded, and has no empty key set. Code that "
    "serves only built-in semirings, or only large arrays, is not reached by the patterns."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("module", nargs="?", metavar="MODULE", help="check this Python backend, by name or path")
    add("--bound", type=int, metavar="N", help="the most keys in a key set (default: by law)")
    add(
        "--cases",
        type=int,
        default=MOST_CASES,
        metavar="N",
        help="on a backend, sample a law that has more patterns than this (default: %(default)s)",
    )
    add(
        "--id",
        action="append",
        metavar="PATTERN",
        help="only these laws, or a backend's operators; * is any text",
    )


def main(options: argparse.Namespace) -> int:
    for flag, number, most in [
        ("--bound", options.bound, LARGEST_BOUND),
        ("--cases", options.cases, 10**9),
    ]:
        if number is not None and not 1 <= number <= most:
            raise UsageError(f"{flag} must be from 1 to {most:,}, not {number}.")
    names = [*LAWS, *(operators.ARGUMENTS if options.module else ())]
    ids = chosen(names, options.id or ["*"])
    laws = [LAWS[name] for name in ids if name in LAWS]
    if options.module is None:
        if not options.id and not find_spec("z3"):
            raise UsageError('prove needs Z3. In a clone of text-algebra: pip install ".[prove]"')
        conclusions = reference_conclusions(laws, options.bound, axioms=not options.id)
    else:
        conclusions = backend_conclusions(ModuleUnderCheck.of(options.module), ids, options)
    print(line("", "method", "bound", "cases", "claim"))
    tally: Counter[str] = Counter()
    for found in conclusions:
        tally[found.status] += 1
        print(
            line(
                found.status,
                found.method,
                str(found.bound or "-"),
                f"{found.cases:,}",
                found.subject,
            ),
            flush=True,
        )
        if found.detail:
            print(indent("\n".join(map(printable, found.detail.splitlines())), " " * 12))
    if tally:
        print("\n" + ", ".join(f"{count} {status}" for status, count in tally.items()) + ".")
    if set(tally) <= {"unsupported"}:
        print("Nothing was checked: the backend supports none of those chosen.")
        return 1
    print(fill(OF_A_BACKEND if options.module else OF_THE_REFERENCE, 100))
    return 1 if tally["FAILED"] else 0


def line(status: str, method: str, bound: str, cases: str, subject: str) -> str:
    return f"{status:<11} {method:<26} {bound:>5} {cases:>7}  {subject}"


def chosen(names: list[str], ids: list[str]) -> list[str]:
    """The names that match any of the patterns. A pattern that matches none is an error."""
    for pattern in ids:
        if not any(fnmatchcase(name, pattern) for name in names):
            raise UsageError(f"No law has the id {pattern!r}. The ids are in spec/laws.md.")
    return [name for name in names if any(fnmatchcase(name, pattern) for pattern in ids)]


def reference_conclusions(
    laws: list[Law], bound: int | None, *, axioms: bool
) -> Iterator[Conclusion]:
    if axioms:
        from taa_conformance._proofs.carriers import carrier_conclusions

        yield from carrier_conclusions()
    for law in laws:
        if law.true:
            yield reference.prove(law, bound or law.bound)
        yield from reference.refutations(law)


def backend_conclusions(
    ops: Any, ids: list[str], options: argparse.Namespace
) -> Iterator[Conclusion]:
    bound = options.bound or BACKEND_BOUND
    for name in operators.ARGUMENTS:
        if name in ids:
            yield operators.check_operator(ops, name, bound)
    for law in LAWS.values():
        if law.true and law.id in ids:
            yield patterns.check_law(ops, law, bound, options.cases)


class ModuleUnderCheck:
    """A backend module whose missing names raise `MissingName`, so they count as unsupported."""

    def __init__(self, module: Any) -> None:
        self.module = module

    def __getattr__(self, name: str) -> Any:
        if not hasattr(self.module, name):
            raise MissingName(f"the backend has no {name}")
        return getattr(self.module, name)

    @classmethod
    def of(cls, name: str) -> "ModuleUnderCheck":
        """Imports the module, and checks that it accepts a semiring of polynomials."""
        try:
            ops = cls(import_backend(name, sys.path))
        except Exception as error:
            raise UsageError(f"Cannot import {name}: {error}") from None
        try:
            semiring = free_semiring(ops, Polynomial, commutative=False)
            ops.array({(1, 1): Polynomial.variable("x")}, semiring=semiring)
        except Exception as error:
            raise UsageError(
                f"prove needs a backend that accepts a custom Semiring, and {name} does not "
                f"({error}). Use `taa-conformance run` for it."
            ) from None
        return ops
