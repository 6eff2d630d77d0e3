"""The catalogue of laws as cases. A backend must match the reference at every step of each side."""

from collections.abc import Iterable

from taa_conformance._cases.case import Case
from taa_conformance._cases.recording import Recorder
from taa_conformance._cases.semirings import REFERENCE
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.values import SMALL
from taa_reference.laws import LAWS

LAW_IDS = tuple(law.id for law in LAWS.values() if law.true)


def _values(semiring: str) -> tuple[object, ...]:
    zero = REFERENCE[semiring].zero
    return (*SMALL[semiring], zero, zero)


def law_semirings(law: str, semirings: Iterable[str]) -> list[str]:
    return [name for name in semirings if LAWS[law].holds_in(REFERENCE[name], _values(name))]


def draw_law(dice: Dice, law: str, semiring: str) -> Case:
    ops, values = Recorder(), _values(semiring)
    arguments = LAWS[law].draw(ops, REFERENCE[semiring], dice.pick, lambda: dice.pick(values))
    left, right = LAWS[law].sides(ops, **arguments)
    # Matching the reference on both sides shows the law only if the reference's sides are equal.
    if left != right:
        raise AssertionError(f"The reference breaks the law {law}:\n{ops.case()}")
    return ops.case()
