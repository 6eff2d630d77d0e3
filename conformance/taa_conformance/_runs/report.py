"""The outcomes of a run on one backend."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from taa_conformance._backends.backend import Declaration
from taa_conformance._cases.grid import KEY_KINDS
from taa_conformance._cases.operators import OPERATORS, SIGNATURES, TITLES
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._runs.judge import Failure
from taa_conformance._runs.plan import Item

OUTCOMES = ("passed", "failed", "crashed", "unsupported", "known_failure", "unexpected_pass")
BAD_OUTCOMES = ("failed", "crashed", "unexpected_pass")


@dataclass(frozen=True)
class Verdict:
    """The outcome of one item.

    `inputs` counts the cases that were run. `note` says what is unsupported, or why a failure is
    known. `found` is the failure as it was first met, and `failure` is the one to show, which may
    have been shrunk. `replay` is the command that repeats it.
    """

    item: Item
    outcome: str
    inputs: int = 0
    note: str = ""
    failure: Failure | None = None
    shrunk: bool = False
    replay: str = ""
    found: Failure | None = None

    @property
    def operator(self) -> str | None:
        """The operator at fault, which in a program need not be the last."""
        if self.failure is None:
            return self.item.operator
        return self.failure.operator

    @property
    def rule(self) -> str:
        """The number of the definition that was tested, or the id of a law or an example."""
        if self.item.source == "frozen" and self.operator == self.item.operator:
            return self.item.id.partition("/")[0]
        return SIGNATURES[self.operator].rule if self.operator else self.item.id

    @property
    def rule_text(self) -> str:
        if self.operator is None:
            return self.rule
        return f"Definition {self.rule} ({TITLES[self.rule]})"

    @property
    def message(self) -> str:
        return self.note if self.failure is None else self.failure.difference.message


@dataclass(frozen=True)
class Fault:
    """A group of failures with one cause.

    `explained` holds the verdicts of them all. `failure` is the smallest case that was found, and
    `source` is the verdict that it was shrunk from. `needs` lists the traits of the input that the
    fault depends on. `passes_alone` is the id of a case that failed in the run but not when it was
    tried alone, or is empty.
    """

    source: Verdict
    failure: Failure
    symptom: str
    needs: tuple[str, ...]
    explained: tuple[Verdict, ...]
    semirings: frozenset[str]
    passes_alone: str
    replay: str

    @property
    def operator(self) -> str:
        return self.failure.operator

    @property
    def shown(self) -> Verdict:
        """The smallest failure, under the id that it came from."""
        outcome = "crashed" if self.failure.crashed else "failed"
        return replace(self.source, outcome=outcome, failure=self.failure, replay=self.replay)

    @property
    def operators(self) -> list[str]:
        """The operators of the cases that it explains."""
        failed = {verdict.operator for verdict in self.explained}
        return [name for name in OPERATORS if name in failed]

    @property
    def title(self) -> str:
        needs = f", given {' and '.join(self.needs)}" if self.needs else ""
        return f"{self.operator} {self.symptom}{needs}"


@dataclass(frozen=True)
class Report:
    """The result of a run on one backend.

    `errors` are problems of the run as a whole, such as a stale known failure. `part` says which
    part of the suite was run, and is empty if all of it was. `skips` counts, by reason, the inputs
    that were not sent or that the backend declined.
    """

    declaration: Declaration
    seed: int
    profile: str
    level: str
    part: str
    verdicts: tuple[Verdict, ...]
    errors: tuple[str, ...]
    seconds: float
    faults: tuple[Fault, ...]
    skips: Mapping[str, int]

    @property
    def counts(self) -> dict[str, int]:
        counts = Counter(verdict.outcome for verdict in self.verdicts)
        return {outcome: counts[outcome] for outcome in OUTCOMES}

    @property
    def failures(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.outcome in ("failed", "crashed")]

    @property
    def ok(self) -> bool:
        return not self.errors and not any(self.counts[outcome] for outcome in BAD_OUTCOMES)

    @property
    def lacking(self) -> dict[str, list[str]]:
        """What the backend does not declare, by kind. It is empty for a complete backend."""
        declared = self.declaration
        own = {name for name in declared.operators if not declared.is_computed_by_kit(name)}
        lacking = {
            "operators": [name for name in OPERATORS if name not in own],
            "semirings": [name for name in SEMIRINGS if name not in declared.semirings],
            "keys": [name for name in KEY_KINDS if name not in declared.key_kinds],
            "operator_semirings": [
                f"{operator} on {semiring}"
                for operator, claimed in declared.operator_semirings.items()
                for semiring in SEMIRINGS
                if operator in own and semiring in declared.semirings - claimed
            ],
        }
        return {kind: names for kind, names in lacking.items() if names}
