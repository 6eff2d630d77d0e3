"""The outcomes of a run on one backend."""

from collections import Counter
from dataclasses import dataclass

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
    """`note` says what is unsupported, or why a failure is known. `inputs` counts those run."""

    item: Item
    outcome: str
    inputs: int = 0
    note: str = ""
    failure: Failure | None = None
    shrunk: bool = False
    replay: str = ""

    @property
    def operator(self) -> str | None:
        """The operator at fault, which in a program need not be the last."""
        if self.failure is None:
            return self.item.operator
        return self.failure.case.steps[self.failure.step].operator

    @property
    def rule(self) -> str:
        if self.item.source == "frozen":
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
class Report:
    """`errors` are what is wrong with the run as a whole, such as a stale known failure."""

    declaration: Declaration
    seed: int
    profile: str
    narrowed: bool
    verdicts: tuple[Verdict, ...]
    errors: tuple[str, ...]
    seconds: float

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
        """What the backend does not declare. It is complete if that is nothing."""
        declared = self.declaration
        lacking = {
            "operators": [name for name in OPERATORS if name not in declared.operators],
            "semirings": [name for name in SEMIRINGS if name not in declared.semirings],
            "keys": [name for name in KEY_KINDS if name not in declared.key_kinds],
        }
        return {kind: names for kind, names in lacking.items() if names}
