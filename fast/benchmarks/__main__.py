"""The benchmark command."""

import argparse
import sys

from benchmarks import report
from benchmarks.families import all_cases
from benchmarks.measure import Failure, measure


def main(arguments: list[str] | None = None) -> int:
    cases = all_cases()
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Time taa against its peers, and check that all give the same answer.",
        epilog=f"cases: {', '.join(cases)}",
    )
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help="a family or a case (default: all)"
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--write", action="store_true", help="update docs/performance.md")
    mode.add_argument("--small", action="store_true", help="only try the cases, on tiny inputs")
    options = parser.parse_args(arguments)
    chosen = {} if options.names else cases
    for name in options.names:
        named = {full: case for full, case in cases.items() if name in (full, *full.split("/"))}
        if not named:
            parser.error(f"there is no family or case {name!r}; --help lists them")
        chosen.update(named)
    results = {}
    for name in chosen:
        print(f"{name} ...", file=sys.stderr)
        try:
            results[name] = measure(name, small=options.small)
        except Failure as failure:
            print(failure, file=sys.stderr)
            continue
        for who, figure in results[name].items():
            peak = "" if figure.mebibytes is None else f", {figure.mebibytes:,.0f} MiB"
            print(f"  {who}: {figure.seconds:.3g} s{peak}", file=sys.stderr)
        if options.write:
            report.write({name: results[name]})
    print(report.table(results))
    return 0 if len(results) == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main())
