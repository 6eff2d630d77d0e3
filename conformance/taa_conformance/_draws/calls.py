"""Drawing one call, valid or with one fault."""

from contextlib import suppress

from taa_conformance._cases.case import Case, Step
from taa_conformance._draws.dice import Dice
from taa_conformance._draws.drawer import Drawer, Scope, Unsuitable
from taa_conformance._draws.invalid import FAULTS, FaultInjector
from taa_conformance._draws.valid import VALID


def draw_step(drawer: Drawer, operator: str, fault: FaultInjector | None = None) -> Step:
    arguments = VALID[operator](drawer)
    if fault is not None:
        arguments |= fault(drawer, arguments)
    return drawer.step(operator, arguments)


def draw_step_perhaps_invalid(drawer: Drawer, operator: str) -> Step:
    """A call with one fault, or a valid call if that fault cannot be put into its arguments."""
    arguments = VALID[operator](drawer)
    forms = dict(drawer.forms)
    with suppress(Unsuitable):
        _, fault = drawer.dice.pick(FAULTS[operator])
        return drawer.step(operator, arguments | fault(drawer, arguments))
    drawer.forms = forms
    return drawer.step(operator, arguments)


def draw_call(dice: Dice, operator: str, semiring: str, scope: Scope) -> Case:
    invalid = dice.one_in(4)
    # Very large values in an invalid call could overflow, which would be a second fault.
    drawer = Drawer(dice, semiring, scope, wide=not invalid)
    return Case(((draw_step_perhaps_invalid if invalid else draw_step)(drawer, operator),))
