"""Running cases on a backend and giving each its outcome."""

import shlex
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from taa_conformance._backends.backend import Backend
from taa_conformance._cases.case import Case
from taa_conformance._cases.codec import compact, encode_case
from taa_conformance._cases.grid import Grid
from taa_conformance._cases.oracle import Expected, lacking
from taa_conformance._runs.judge import Difference, Failure, judge
from taa_conformance._runs.known import KnownFailure
from taa_conformance._runs.plan import Draws, Item, Selection, all_items, given_item, id_prefix
from taa_conformance._runs.report import Report, Verdict
from taa_conformance._runs.shrink import shrink

SHRUNK_PER_OPERATOR = 3
MOST_HANGS_IN_A_ROW = 5
# An id of these sources is one input to one operator.
SINGLE_SOURCES = ("frozen", "stress")

Progress = Callable[[Sequence[Item]], Iterable[Item]]


@dataclass(frozen=True)
class Options:
    """`target` is the backend as the command line names it, for the commands that replay."""

    target: Sequence[str]
    selection: Selection = field(default_factory=Selection)
    seed: int = 0
    profile: str = "default"
    known_failures: Sequence[KnownFailure] = ()
    ordered: bool = False
    fail_fast: bool = False
    case: Case | None = None


class Runner:
    def __init__(self, backend: Backend, options: Options) -> None:
        self.backend = backend
        self.options = options
        self.draws = Draws(
            options.selection.scope(backend.declaration), options.seed, options.profile
        )
        self.confirmed: set[KnownFailure] = set()
        self.shrunk: Counter[str] = Counter()
        self.hangs: Counter[str | None] = Counter()

    def run(self, progress: Progress = iter) -> Report:
        started, options = time.monotonic(), self.options
        everything = all_items()
        if options.case is None:
            items = [item for item in everything if options.selection.allows(item)]
        else:
            items = [given_item(options.case)]
        verdicts = []
        for item in progress(items):
            verdicts.append(self.verdict(item))
            if options.fail_fast and verdicts[-1].outcome in ("failed", "crashed"):
                break
        errors = self._settle_known_failures(everything, verdicts)
        if not any(verdict.inputs for verdict in verdicts):
            why = "none matches the choice"
            if verdicts:
                nearest = min((verdict.note for verdict in verdicts), key=len)
                why = f"the backend supports none of those chosen (one {nearest})"
            errors.append(f"No case was executed: {why}.")
        narrowed = len(verdicts) < len(everything) or bool(options.selection.semirings)
        return Report(
            self.backend.declaration,
            options.seed,
            options.profile,
            narrowed,
            tuple(verdicts),
            tuple(errors),
            time.monotonic() - started,
        )

    def verdict(self, item: Item) -> Verdict:
        declaration = self.backend.declaration
        missing = {item.operator, item.semiring} - declaration.operators - declaration.semirings
        needs = sorted(name for name in missing if name is not None)
        verdict = Verdict(item, "passed")
        for case, expected in () if needs else item.cases(self.draws):
            if lacks := lacking(declaration, case, expected):
                needs = lacks
                continue
            verdict = replace(verdict, inputs=verdict.inputs + 1)
            failure = self._attempt_unless_hanging(item, case, expected)
            if failure is None:
                continue
            if entries := self._entries_for(item, failure, expected):
                self.confirmed.update(entries)
                note = entries[0].reason
                verdict = replace(verdict, outcome="known_failure", note=note, failure=failure)
            else:
                return self._failed(verdict, failure)
        if not verdict.inputs:
            return Verdict(
                item, "unsupported", note=f"needs {', '.join(needs) or 'more semirings'}"
            )
        return verdict

    def attempt(self, case: Case, expected: Expected) -> Failure | None:
        if lacking(self.backend.declaration, case, expected):
            return None
        answer = self.backend.answer(case, expected.results)
        bits = self.backend.declaration.integer_bits
        return judge(case, expected, answer, bits, ordered=self.options.ordered)

    def _attempt_unless_hanging(self, item: Item, case: Case, expected: Expected) -> Failure | None:
        group = item.operator or item.source
        if self.hangs[group] >= MOST_HANGS_IN_A_ROW:
            message = f"not sent: the backend hung on {MOST_HANGS_IN_A_ROW} {group} cases in a row"
            wanted = expected.error or expected.results[-1]
            return Failure(case, len(case.steps) - 1, Difference("hang", message), wanted, None)
        failure = self.attempt(case, expected)
        hung = failure is not None and failure.difference.kind == "hang"
        self.hangs[group] = self.hangs[group] + 1 if hung else 0
        return failure

    def _entries_for(self, item: Item, failure: Failure, expected: Expected) -> list[KnownFailure]:
        """In a program, a law or an example, a step also goes by its operator's live id."""
        names = [item.id]
        if item.source not in SINGLE_SOURCES:
            step = failure.case.steps[failure.step].resolved(dict(enumerate(expected.results)))
            operands = (part.semiring for part in step.parts() if isinstance(part, Grid))
            semiring = next(operands, step.arguments.get("semiring", "NATURAL"))
            names.append(f"{id_prefix(step.operator, semiring)}/live")
        return [entry for entry in self.options.known_failures if any(map(entry.covers, names))]

    def _failed(self, verdict: Verdict, failure: Failure) -> Verdict:
        operator = failure.case.steps[failure.step].operator
        # Shrinking a large input is slow, so it takes all of an operator's turns.
        self.shrunk[operator] += SHRUNK_PER_OPERATOR if verdict.item.source == "stress" else 1
        shrunk = self.shrunk[operator] <= SHRUNK_PER_OPERATOR
        shrunk |= verdict.item.source not in SINGLE_SOURCES
        if shrunk:
            failure = shrink(failure, self.attempt)
        command = ["taa-conformance", "run", *self.options.target]
        command += ["--ordered"] if self.options.ordered else []
        if verdict.item.is_drawn:  # The input itself, since draws change with Hypothesis's version.
            command += ["--case", compact(encode_case(failure.case))]
        else:
            command += ["--id", verdict.item.id]
        outcome = "crashed" if failure.crashed else "failed"
        return Verdict(
            verdict.item, outcome, verdict.inputs, "", failure, shrunk, shlex.join(command)
        )

    def _settle_known_failures(
        self, everything: Sequence[Item], verdicts: list[Verdict]
    ) -> list[str]:
        """An error for each stale entry. Its cases that passed become unexpected passes."""
        errors = []
        places = {verdict.item.id: place for place, verdict in enumerate(verdicts)}
        options, selection = self.options, self.options.selection
        usual_draws = options.seed == 0 and options.profile != "quick"
        usual_draws &= not selection.sources and not selection.ids
        standing = {
            (verdict.item.operator, verdict.item.semiring)
            for verdict in verdicts
            if verdict.outcome == "known_failure"
        }
        for entry in self.options.known_failures:
            items = [item for item in everything if entry.covers(item.id)]
            if entry in self.confirmed or any(item.id not in places for item in items):
                continue
            # Draws may miss a fault. They count only if they are the usual ones, and no frozen
            # case shows that the fault is still there.
            if items and all(item.is_drawn for item in items):
                is_still_there = any((item.operator, item.semiring) in standing for item in items)
                if is_still_there or not usual_draws:
                    continue
            why = "no case that it names fails" if items else "no case has such an id"
            errors.append(f"Stale known failure {entry.pattern} ({entry.place}): {why}.")
            for place in (places[item.id] for item in items):
                if verdicts[place].outcome == "passed":
                    note = f"passed, but is listed as a known failure ({entry.place})"
                    verdicts[place] = replace(verdicts[place], outcome="unexpected_pass", note=note)
        return errors
