"""Running cases on a backend and giving each its outcome."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from taa_conformance._backends.backend import Backend
from taa_conformance._backends.words import command_text
from taa_conformance._cases.case import Case
from taa_conformance._cases.codec import compact, encode_case
from taa_conformance._cases.oracle import Expected
from taa_conformance._runs.causes import Diagnosis, failing_step
from taa_conformance._runs.claims import (
    reason_to_skip,
    step_semiring,
    undeclared,
    with_claimed_precision,
)
from taa_conformance._runs.faults import Grouping
from taa_conformance._runs.judge import Difference, Failure, Skip, judge
from taa_conformance._runs.known import KnownFailure
from taa_conformance._runs.plan import (
    DrawSettings,
    Item,
    Selection,
    all_items,
    given_item,
    id_prefix,
)
from taa_conformance._runs.report import Report, Verdict

LEVELS = ("strict", "values")
SHRUNK_PER_OPERATOR = 3
MOST_HANGS_IN_A_ROW = 5
LONGEST_REPLAYED_CASE = 4000
# In these sources, an id stands for one fixed call of one operator.
SINGLE_SOURCES = ("frozen", "stress")

Progress = Callable[[Sequence[Item]], Iterable[Item]]


@dataclass(frozen=True)
class Options:
    """The options of a run. `target` names the backend in the commands that replay a case."""

    target: Sequence[str]
    selection: Selection = field(default_factory=Selection)
    seed: int = 0
    profile: str = "default"
    known_failures: Sequence[KnownFailure] = ()
    ordered: bool = False
    fail_fast: bool = False
    case: Case | None = None
    level: str = "strict"


class Runner:
    """Runs items on one backend.

    `confirmed` collects the known failures that did fail. `shrunk` counts each operator's failures
    towards its budget for shrinking, and `hangs` counts its hangs in a row.
    """

    def __init__(self, backend: Backend, options: Options) -> None:
        self.backend = backend
        self.options = options
        self.draws = DrawSettings(
            options.selection.scope(backend.declaration), options.seed, options.profile
        )
        self.confirmed: set[KnownFailure] = set()
        self.shrunk: Counter[str] = Counter()
        self.hangs: Counter[str | None] = Counter()
        self.skips: Counter[str] = Counter()
        self.diagnosis = Diagnosis(backend.declaration, self._outcome)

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
                why = f"the backend supports none of those chosen (of one: {nearest})"
            errors.append(f"No case was executed: {why}.")
        failed = (verdict for verdict in verdicts if verdict.outcome in ("failed", "crashed"))
        faults = Grouping(self.diagnosis, self.backend.close, self._replay).faults(failed)
        return Report(
            self.backend.declaration,
            options.seed,
            options.profile,
            options.level,
            self._part(len(items), len(verdicts)),
            tuple(verdicts),
            tuple(errors),
            time.monotonic() - started,
            faults,
            dict((+self.skips).most_common()),
        )

    def verdict(self, item: Item) -> Verdict:
        """Runs an item's cases up to the first failure that is not a known one."""
        declaration = self.backend.declaration
        missing = {item.operator, item.semiring} - declaration.operators - declaration.semirings
        if needs := sorted(name for name in missing if name is not None):
            return Verdict(item, "unsupported", note=f"needs {', '.join(needs)}")
        if declaration.is_computed_by_kit(item.operator):
            return Verdict(item, "unsupported", note=f"needs {item.operator}")
        verdict, reason, inputs = Verdict(item, "passed"), "needs more semirings", 0
        for case, expected in item.cases(self.draws):
            failure = self._outcome_unless_hanging(item, case, expected)
            if isinstance(failure, Skip):
                reason = failure.reason
                # Undeclared operators and semirings are reported as coverage, not as skips.
                self.skips[reason] += not failure.is_undeclared
                continue
            inputs += 1
            if failure is None:
                continue
            if entries := self._entries_for(item, failure):
                self.confirmed.update(entries)
                note = entries[0].reason
                verdict = replace(verdict, outcome="known_failure", note=note, failure=failure)
            else:
                return self._failed(replace(verdict, inputs=inputs), failure)
        if not inputs:
            return Verdict(item, "unsupported", note=reason)
        return replace(verdict, inputs=inputs)

    def _outcome(self, case: Case, expected: Expected) -> Failure | Skip | None:
        """Runs one case and judges the answer. None means that it passed."""
        declaration, strict = self.backend.declaration, self.options.level == "strict"
        if lacks := undeclared(declaration, case, expected):
            return Skip(f"needs {', '.join(lacks)}", is_undeclared=True)
        if reason := reason_to_skip(declaration, case, expected, strict=strict):
            return Skip(reason)
        answer = self.backend.answer(case, expected.results)
        expected, bits = with_claimed_precision(declaration, expected), declaration.integer_bits
        failure = judge(case, expected, answer, bits, ordered=self.options.ordered, strict=strict)
        if failure is None and answer.skipped:
            return Skip(f"the backend declined: {answer.message or 'no reason given'}")
        return failure

    def _outcome_unless_hanging(
        self, item: Item, case: Case, expected: Expected
    ) -> Failure | Skip | None:
        """Like `_outcome`, but after several hangs in a row an operator's cases fail unsent."""
        group = item.operator or item.source
        is_given_up = self.hangs[group] >= MOST_HANGS_IN_A_ROW
        if is_given_up and not undeclared(self.backend.declaration, case, expected):
            message = f"not sent: the backend hung on {MOST_HANGS_IN_A_ROW} {group} cases in a row"
            wanted = expected.error or expected.results[-1]
            return Failure(case, len(case.steps) - 1, Difference("hang", message), wanted, None)
        outcome = self._outcome(case, expected)
        if not isinstance(outcome, Skip):
            hung = outcome is not None and outcome.difference.kind == "hang"
            self.hangs[group] = self.hangs[group] + 1 if hung else 0
        return outcome

    def _entries_for(self, item: Item, failure: Failure) -> list[KnownFailure]:
        """The known failures that cover a failed case.

        A random case is also covered by the /live id of the operator and semiring that failed.
        """
        names = [item.id]
        if item.source not in SINGLE_SOURCES and self.options.known_failures:
            step = failing_step(failure)
            names.append(f"{id_prefix(step.operator, step_semiring(step))}/live")
        return [entry for entry in self.options.known_failures if any(map(entry.covers, names))]

    def _failed(self, verdict: Verdict, found: Failure) -> Verdict:
        operator = found.operator
        # Only the first few fixed or targeted failures of an operator are shrunk. A stress case is
        # large and slow to shrink, so it uses up the whole budget.
        self.shrunk[operator] += SHRUNK_PER_OPERATOR if verdict.item.source == "stress" else 1
        shrunk = self.shrunk[operator] <= SHRUNK_PER_OPERATOR
        shrunk |= verdict.item.source not in (*SINGLE_SOURCES, "targeted")
        failure = self.diagnosis.shrink(found) if shrunk else found
        outcome = "crashed" if failure.crashed else "failed"
        replay = self._replay(verdict, failure)
        return Verdict(verdict.item, outcome, verdict.inputs, "", failure, shrunk, replay, found)

    def _replay(self, verdict: Verdict, failure: Failure) -> str:
        """The command that runs the failed case again."""
        command = ["taa-conformance", "run", *self.options.target]
        command += ["--ordered"] if self.options.ordered else []
        command += ["--level", self.options.level] if self.options.level != "strict" else []
        # The input is written out if it was drawn, since draws may change between releases, or if
        # the failure was blamed on a call of another operator, which has no id.
        item, case = verdict.item, compact(encode_case(failure.case))
        needs_case = item.is_drawn or item.operator not in (None, failure.operator)
        if self.options.case is not None or (needs_case and len(case) <= LONGEST_REPLAYED_CASE):
            return command_text([*command, "--case", case])
        command += ["--id", item.id]
        if item.is_drawn:  # What is drawn depends on all of these.
            command += ["--seed", str(self.options.seed), "--profile", self.options.profile]
            command += [f"--semiring={name}" for name in sorted(self.options.selection.semirings)]
        return command_text(command)

    def _part(self, chosen: int, run: int) -> str:
        """Words for the part of the suite that was run, or the empty string for all of it."""
        selection = self.options.selection
        choices = {
            "operator": sorted(selection.operators),
            "semiring": sorted(selection.semirings),
            "source": sorted(selection.sources),
            "id": selection.ids,
        }
        parts = [f"{noun} {' or '.join(names)}" for noun, names in choices.items() if names]
        parts = parts if self.options.case is None else ["one given case"]
        return "; ".join([*parts, "up to the first failure"] if run < chosen else parts)

    def _settle_known_failures(
        self, everything: Sequence[Item], verdicts: list[Verdict]
    ) -> list[str]:
        """Finds the stale known failures: entries whose cases were all run and did not fail.

        It returns an error for each, and marks their passed cases in `verdicts` as unexpected.
        """
        errors = []
        places = {verdict.item.id: place for place, verdict in enumerate(verdicts)}
        options, selection = self.options, self.options.selection
        usual_draws = options.seed == 0 and options.profile != "quick"
        usual_draws &= not selection.sources and not selection.ids
        still_failing = {
            (verdict.item.operator, verdict.item.semiring)
            for verdict in verdicts
            if verdict.outcome == "known_failure"
        }
        for entry in self.options.known_failures:
            items = [item for item in everything if entry.covers(item.id)]
            if entry in self.confirmed or any(item.id not in places for item in items):
                continue
            # Random draws can miss a fault. So an entry for random cases is stale only if the run
            # made the usual draws, and no other known failure of that operator and semiring failed.
            if items and all(item.is_drawn for item in items):
                is_still_there = any(
                    (item.operator, item.semiring) in still_failing for item in items
                )
                if is_still_there or not usual_draws:
                    continue
            why = "no case that it names fails" if items else "no case has such an id"
            errors.append(f"Stale known failure {entry.pattern} ({entry.place}): {why}.")
            for place in (places[item.id] for item in items):
                if verdicts[place].outcome == "passed":
                    note = f"passed, but is listed as a known failure ({entry.place})"
                    verdicts[place] = replace(verdicts[place], outcome="unexpected_pass", note=note)
        return errors
