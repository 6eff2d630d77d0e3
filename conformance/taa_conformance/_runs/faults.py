"""Grouping the failures of a run, so that each fault is reported once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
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

FEWEST_TO_SPLIT = 5
MOST_ASKED = 60
UNCODED = "on an invalid input, where an error code is due"
UNSTEADY = Cause(None, "fails only after other calls, or by chance")


class Member(NamedTuple):
    """A failed case, and the failure that it is blamed on."""

    verdict: Verdict
    failure: Failure
    semiring: str
    traits: frozenset[str]
    size: int


class Group(NamedTuple):
    cause: Cause
    traits: frozenset[str]
    members: list[Member]


class Grouping:
    """`alone` tries a failure again in a new process, and `replay` makes its command."""

    def __init__(
        self,
        diagnosis: Diagnosis,
        alone: Callable[[Failure], Failure | None],
        replay: Callable[[Verdict, Failure], str],
    ) -> None:
        self.diagnosis, self.alone, self.replay = diagnosis, alone, replay

    def faults(self, failed: Iterable[Verdict]) -> tuple[Fault, ...]:
        """The faults, with the one that explains the most cases first."""
        faults, unsteady = [], []
        for cause, members in self._by_cause(failed).items():
            for group in self._by_traits(cause, members):
                if fault := self._confirmed(group):
                    faults.append(fault)
                else:
                    unsteady += group.members
        if unsteady:  # Kept state shows in many ways, and none of them can be shrunk.
            first = unsteady[0].verdict
            assert first.found is not None
            group = Group(UNSTEADY, frozenset(), unsteady)
            faults.append(self._fault(group, first, first.found, passes_alone=first.item.id))
        return tuple(sorted(faults, key=lambda fault: -len(fault.explained)))

    def _by_cause(self, failed: Iterable[Verdict]) -> dict[Cause, list[Member]]:
        found: dict[Cause, list[Member]] = defaultdict(list)
        members = [_member(v, self.diagnosis.blame(v.failure)) for v in failed if v.failure]
        for member in sorted(members, key=lambda member: member.failure.step > 0):
            cause = self.diagnosis.cause(member.failure)
            # An earlier step may leave a flaw that its own result cannot show, such as the type of
            # an array without cells. If its operator has that fault anyway, it takes the blame.
            earlier = member.failure.case.steps[: member.failure.step]
            suspects = (cause._replace(part=self.diagnosis.part(step.operator)) for step in earlier)
            found[next((other for other in suspects if other in found), cause)].append(member)
        merged: dict[Cause, list[Member]] = defaultdict(list)
        for cause, members in found.items():
            are_invalid = all(isinstance(member.failure.expected, str) for member in members)
            # These come from a policy of the library, and so show in many operators.
            if are_invalid and cause.symptom.startswith(("raises", "reported")):
                cause = Cause(None, f"raises an exception {UNCODED}")
            elif cause.symptom == WRAPS:
                wrong = Cause(cause.part, WRONG_RESULT)  # A narrower wrap is among those.
                cause = wrong if wrong in found else Cause(None, WRAPS)
            elif cause.symptom == WRONG_TYPE and all(EMPTY in member.traits for member in members):
                cause = Cause(None, WRONG_TYPE)  # A lost type shows only once there are cells.
            merged[cause] += members
        return merged

    def _by_traits(self, cause: Cause, members: Sequence[Member]) -> list[Group]:
        """Splits off the failures that pass once a trait of their input is taken away."""
        groups, rest = [], list(members)
        # Without a part, the line that raised or the check that is missing is the whole cause.
        for trait in WITHOUT if cause.part else ():
            having = [member for member in rest if trait in member.traits]
            stride = len(having) // MOST_ASKED + 1  # The others go with those that are asked.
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
        """The fault with its smallest case that fails alone, if one of those tried does."""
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
        if self.alone(smallest := self.diagnosis.shrink(first.failure)):
            return self._fault(group, first.verdict, smallest)
        # Shrinking may have leant on kept state. A case of several calls brings its own.
        originals = [(m.verdict, m.verdict.found) for m in members if m.verdict.found is not None]
        several = [pair for pair in originals if len(pair[1].case.steps) > 1]
        several.sort(key=lambda pair: pair[0].item.source != "stress")
        passes_alone = ""
        for verdict, failure in (originals[0], *several[:2]):
            if self.alone(failure):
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
            group.cause.symptom,
            tuple(sorted(needs - {ZERO} if EMPTY in needs else needs)),
            tuple(member.verdict for member in group.members),
            frozenset(member.semiring for member in group.members),
            passes_alone,
            self.replay(verdict, failure),
        )


def _member(verdict: Verdict, failure: Failure) -> Member:
    semiring = step_semiring(failing_step(failure))
    return Member(verdict, failure, semiring, traits_of(failure), len(repr(failure.case)))
