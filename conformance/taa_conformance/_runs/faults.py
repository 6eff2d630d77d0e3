"""Grouping the failures of a run, so that each fault is reported once."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from typing import NamedTuple

from taa_conformance._cases.operators import OPERATORS
from taa_conformance._runs.causes import (
    WRAPS,
    WRONG_RESULT,
    WRONG_TYPE,
    Cause,
    Diagnosis,
    failing_step,
    traits_of,
)
from taa_conformance._runs.claims import step_semiring
from taa_conformance._runs.judge import Failure
from taa_conformance._runs.report import Fault, Verdict
from taa_conformance._runs.traits import EMPTY, WITHOUT, ZERO

# Failures that need a trait are reported as a separate fault if they outnumber those that do not.
# They are also if there are at least this many, and at least half as many as the others.
FEWEST_TO_SPLIT = 5
# At most this many failures of a group are tried again without a trait.
MOST_RETRIED = 60
# The end of the symptom of a backend that refuses invalid inputs without an error code.
UNCODED = "on an invalid input, where an error code is due"
STATEFUL = Cause(None, "fails only after other calls, or by chance")


class Member(NamedTuple):
    """A failed case, the failure that it is blamed on, and what is known of that one's input."""

    verdict: Verdict
    failure: Failure
    semiring: str
    traits: frozenset[str]
    size: int


class Group(NamedTuple):
    """The failures of one fault, and the traits that their inputs have in common."""

    cause: Cause
    traits: frozenset[str]
    members: list[Member]


class Grouping:
    """Sorts failures into faults: first by cause, and then by the traits of their inputs.

    `restart` gives the backend a new process. `replay` makes the command that repeats a failure.
    """

    def __init__(
        self,
        diagnosis: Diagnosis,
        restart: Callable[[], None],
        replay: Callable[[Verdict, Failure], str],
    ) -> None:
        self.diagnosis, self.restart, self.replay = diagnosis, restart, replay

    def faults(self, failed: Iterable[Verdict]) -> tuple[Fault, ...]:
        """The faults, with the one that explains the most cases first."""
        faults: list[Fault] = []
        stateful: list[Member] = []
        for cause, members in self._by_cause(failed).items():
            passing = self._semirings_that_pass_afresh(members)
            stateful += [member for member in members if member.semiring in passing]
            repeatable = [member for member in members if member.semiring not in passing]
            for group in self._by_traits(cause, repeatable):
                if fault := self._confirmed(group):
                    faults.append(fault)
                else:
                    stateful += group.members
        # State that a backend keeps between calls has many symptoms, so they are all reported as
        # one fault. Its case is not shrunk: whether a smaller one fails would depend on earlier
        # calls.
        if stateful:
            first = stateful[0].verdict
            assert first.found is not None
            group = Group(STATEFUL, frozenset(), stateful)
            faults.append(self._fault(group, first, first.found, passes_alone=first.item.id))
        return tuple(sorted(faults, key=lambda fault: -len(fault.explained)))

    def _by_cause(self, failed: Iterable[Verdict]) -> dict[Cause, list[Member]]:
        found: dict[Cause, list[Member]] = defaultdict(list)
        members = [_member(v, self.diagnosis.blame(v.failure)) for v in failed if v.failure]
        for member in sorted(members, key=lambda member: member.failure.step > 0):
            cause = self.diagnosis.cause(member.failure)
            # An earlier step may leave a flaw that its own result cannot show, such as a wrong type
            # in an array without cells. If that step's operator is already known to have the same
            # symptom, the failure is blamed on it.
            earlier = member.failure.case.steps[: member.failure.step]
            suspects = (cause._replace(part=self.diagnosis.part(step.operator)) for step in earlier)
            found[next((other for other in suspects if other in found), cause)].append(member)
        merged: dict[Cause, list[Member]] = defaultdict(list)
        for cause, members in found.items():
            merged[_wider_cause(cause, members, found.keys())] += members
        return merged

    def _semirings_that_pass_afresh(self, members: Sequence[Member]) -> set[str]:
        """The semirings whose failures go away in a new process, and so come from kept state.

        The first failure of each semiring is tried again, all in one new process. This separates
        kept state from a real wrong result in the same operator, so that neither hides the other.
        If all of them pass there is nothing to separate, and the set is empty.
        """
        firsts: dict[str, Failure] = {}
        for member in members:
            found = member.verdict.found
            if found and len(found.case.steps) == 1 and not found.crashed:
                firsts.setdefault(member.semiring, found)
        if len(firsts) < 2:
            return set()
        self.restart()
        passing = {name for name, found in firsts.items() if not self.diagnosis.recurs(found)}
        return passing if len(passing) < len(firsts) else set()

    def _fails_alone(self, failure: Failure) -> bool:
        """Whether the case fails as the first call of a new process."""
        self.restart()
        return self.diagnosis.recurs(failure)

    def _by_traits(self, cause: Cause, members: Sequence[Member]) -> list[Group]:
        """Splits off the failures that pass once a trait of their input is taken away."""
        groups, rest = [], list(members)
        # A cause without an operator, such as one line that raises, is never split.
        for trait in WITHOUT if cause.part else ():
            having = [member for member in rest if trait in member.traits]
            # Only every `stride`-th failure is retried. The others are assumed to need the trait.
            stride = len(having) // MOST_RETRIED + 1
            answers = [
                None if place % stride else self.diagnosis.needs(member.failure, trait)
                for place, member in enumerate(having)
            ]
            needing, others = answers.count(True), answers.count(False)
            # A fault that depends on the values may pass by chance on a few changed inputs.
            if needing > others or (needing >= FEWEST_TO_SPLIT and 2 * needing >= others):
                taken = [m for m, needs in zip(having, answers, strict=True) if needs is not False]
                groups.append(Group(cause, frozenset([trait]), taken))
                ids = {member.verdict.item.id for member in taken}
                rest = [member for member in rest if member.verdict.item.id not in ids]
        if rest:
            shared = frozenset.intersection(*(member.traits for member in rest))
            groups.append(Group(cause, shared, rest))
        return groups

    def _confirmed(self, group: Group) -> Fault | None:
        """The fault, with a small case that fails in a new process. None if none is found."""
        # Later operators are often made of earlier ones, so the earliest is nearest to the cause.
        members = sorted(
            group.members,
            key=lambda m: (
                m.failure.step > 0,
                OPERATORS.index(m.failure.operator),
                len(m.traits),
                m.size,
            ),
        )
        first = members[0]
        if first.failure.difference.kind == "hang":
            return self._fault(group, first.verdict, first.failure)
        if self._fails_alone(smallest := self.diagnosis.shrink(first.failure)):
            return self._fault(group, first.verdict, smallest)
        # The shrunk case may have failed only by kept state, so the original is tried. So are
        # cases of several calls, which can set up that state themselves.
        originals = [(m.verdict, m.verdict.found) for m in members if m.verdict.found is not None]
        several = [pair for pair in originals if len(pair[1].case.steps) > 1]
        several.sort(key=lambda pair: pair[0].item.source != "stress")
        passes_alone = ""
        for verdict, failure in (originals[0], *several[:2]):
            if self._fails_alone(failure):
                return self._fault(group, verdict, failure, passes_alone=passes_alone)
            passes_alone = passes_alone or verdict.item.id
        return None

    def _fault(
        self, group: Group, verdict: Verdict, failure: Failure, *, passes_alone: str = ""
    ) -> Fault:
        needs = {
            trait
            for trait in group.traits & traits_of(failure)
            if trait not in WITHOUT or self.diagnosis.needs(failure, trait) is not False
        }
        return Fault(
            verdict,
            failure,
            _symptom(group.cause, failure),
            tuple(sorted(needs - {ZERO} if EMPTY in needs else needs)),
            tuple(member.verdict for member in group.members),
            frozenset(member.semiring for member in group.members),
            passes_alone,
            self.replay(verdict, failure),
        )


def _wider_cause(cause: Cause, members: Sequence[Member], causes: Container[Cause]) -> Cause:
    """The cause to report.

    A library's convention, such as wrapping integers, shows in many operators but is one fault.
    Such a cause loses its operator, so that its failures fall into one group.
    """
    are_invalid = all(isinstance(member.failure.expected, str) for member in members)
    if are_invalid and cause.symptom.startswith(("raises", "reported")):
        return Cause(None, f"raises an exception {UNCODED}")
    if cause.symptom == WRAPS:
        # An operator that wraps at fewer bits than it declares gives both of these symptoms.
        wrong = Cause(cause.part, WRONG_RESULT)
        return wrong if wrong in causes else Cause(None, WRAPS)
    if cause.symptom == WRONG_TYPE and all(EMPTY in member.traits for member in members):
        # An empty array that has lost its type is noticed by whichever operator gives it cells.
        return Cause(None, WRONG_TYPE)
    return cause


def _symptom(cause: Cause, failure: Failure) -> str:
    """The symptom to report. A refusal of a valid input gets its own wording."""
    is_refused = isinstance(failure.actual, str) and not isinstance(failure.expected, str)
    if cause.symptom == WRONG_RESULT and is_refused:
        return f"refuses a valid input with the error {failure.actual}"
    return cause.symptom


def _member(verdict: Verdict, failure: Failure) -> Member:
    semiring = step_semiring(failing_step(failure))
    return Member(verdict, failure, semiring, traits_of(failure), len(repr(failure.case)))
