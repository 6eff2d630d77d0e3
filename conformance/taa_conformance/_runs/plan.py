"""The list of all the suite's items, and the selection of those that a run uses."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from taa_conformance._backends.backend import Declaration
from taa_conformance._cases.case import Case
from taa_conformance._cases.frozen import frozen_lines, thaw
from taa_conformance._cases.operators import CONSTRUCTORS, OPERATORS, SIGNATURES
from taa_conformance._cases.oracle import Expected, expect
from taa_conformance._cases.scalars import Json
from taa_conformance._cases.semirings import SEMIRINGS
from taa_conformance._draws.calls import draw_call
from taa_conformance._draws.dice import Dice, drawn
from taa_conformance._draws.drawer import Scope
from taa_conformance._draws.examples import EXAMPLES, draw_example, fixed_example
from taa_conformance._draws.laws import LAW_IDS, draw_law, law_semirings
from taa_conformance._draws.programs import draw_program
from taa_conformance._draws.stress import stress_case, stress_names
from taa_conformance._draws.targeted.kinds import KINDS, has_cases, targeted_cases

# Where cases come from. "live" is a single random call; docs/backends.md describes them all.
SOURCES = ("frozen", "live", "program", "law", "example", "stress", "targeted")

# How many random inputs each item of a source draws. For "targeted", the number is a percentage of
# the default amount.
PROFILES = {
    "quick": {"live": 1, "program": 3, "law": 1, "example": 1, "targeted": 5},
    "default": {"live": 6, "program": 12, "law": 5, "example": 6, "targeted": 100},
    "thorough": {"live": 150, "program": 600, "law": 100, "example": 100, "targeted": 1000},
}


class DrawSettings(NamedTuple):
    """Everything that decides which random inputs a run draws."""

    scope: Scope
    seed: int
    profile: str


@dataclass(frozen=True)
class Item:
    """One test of the suite, which gets one id and one outcome.

    It is a fixed case, or with `is_drawn` a series of random cases. `operator` and `semiring` are
    None where its cases have no single one.
    """

    id: str
    source: str
    operator: str | None
    semiring: str | None
    is_drawn: bool
    cases: Callable[[DrawSettings], Iterable[tuple[Case, Expected]]]


@dataclass(frozen=True)
class Selection:
    """The part of the suite that a run is limited to. An empty field allows everything."""

    operators: frozenset[str] = frozenset()
    semirings: frozenset[str] = frozenset()
    sources: frozenset[str] = frozenset()
    ids: tuple[str, ...] = ()

    def allows(self, item: Item) -> bool:
        return (
            (not self.operators or item.operator in self.operators)
            and (not self.semirings or item.semiring is None or item.semiring in self.semirings)
            and (not self.sources or item.source in self.sources)
            and (not self.ids or any(fnmatchcase(item.id, pattern) for pattern in self.ids))
        )

    def scope(self, declaration: Declaration) -> Scope:
        """The operators, semirings and kinds of key that random cases may use on this backend."""
        semirings = declaration.semirings & (self.semirings or declaration.semirings)
        return Scope(
            tuple(name for name in OPERATORS if name in declaration.operators),
            tuple(name for name in SEMIRINGS if name in semirings),
            tuple(sorted(declaration.key_kinds)),
        )


def id_prefix(operator: str, semiring: str) -> str:
    return f"{SIGNATURES[operator].rule}/{operator}/{semiring.lower()}"


@cache
def all_items() -> tuple[Item, ...]:
    return tuple(_items())


def _items() -> Iterator[Item]:
    for operator in OPERATORS:
        for line in frozen_lines(operator):
            semiring = line["id"].split("/")[2].upper()
            yield Item(line["id"], "frozen", operator, semiring, False, partial(_frozen, line))
    for operator in OPERATORS:
        for semiring in SEMIRINGS:
            make = partial(_call_maker, operator, semiring)
            yield _drawn(f"{id_prefix(operator, semiring)}/live", "live", operator, semiring, make)
    for operator in OPERATORS:
        if operator not in CONSTRUCTORS:
            name = id_prefix(operator, "program")
            yield _drawn(name, "program", operator, None, partial(_program_maker, operator))
    for law in LAW_IDS:
        yield _drawn(f"law/{law}", "law", None, None, partial(_law_maker, law))
    for number in EXAMPLES:
        name = f"example/{number}"
        yield Item(f"{name}/worked", "example", None, "NATURAL", False, partial(_worked, number))
        yield _drawn(f"{name}/live", "example", None, "NATURAL", partial(_example_maker, number))
    for operator in OPERATORS:
        for semiring, name in stress_names(operator):
            case_id = f"{id_prefix(operator, semiring)}/{name}"
            cases = partial(_stress, operator, semiring, name)
            yield Item(case_id, "stress", operator, semiring, False, cases)
    for kind, operator, semiring in product(KINDS, OPERATORS, SEMIRINGS):
        if has_cases(kind, operator, semiring):
            case_id = f"{id_prefix(operator, semiring)}/{kind}"
            draw = partial(_targeted, kind, operator, semiring)
            yield Item(case_id, "targeted", operator, semiring, True, draw)


def given_item(case: Case) -> Item:
    """The item for a case that the user supplies, as with `--case`."""
    pair = case, expect(case)
    return Item("given", "live", case.steps[-1].operator, None, True, lambda draws: [pair])


Maker = Callable[[Dice], Case]


def _drawn(
    name: str,
    source: str,
    operator: str | None,
    semiring: str | None,
    maker: Callable[[Scope], Maker | None],
) -> Item:
    """An item of random cases. `maker` gives their generator, or None if the scope has none."""

    def cases(draws: DrawSettings) -> Iterator[tuple[Case, Expected]]:
        if draws.scope.semirings and (make := maker(draws.scope)):
            for case in drawn(make, PROFILES[draws.profile][source], f"{draws.seed} {name}"):
                yield case, expect(case)

    return Item(name, source, operator, semiring, True, cases)


def _frozen(line: Json, draws: DrawSettings) -> list[tuple[Case, Expected]]:
    return [thaw(line)]


def _worked(number: int, draws: DrawSettings) -> list[tuple[Case, Expected]]:
    case = fixed_example(number)
    return [(case, expect(case))]


def _stress(
    operator: str, semiring: str, name: str, draws: DrawSettings
) -> list[tuple[Case, Expected]]:
    case = stress_case(operator, semiring, name)
    return [(case, expect(case))]


def _targeted(
    kind: str, operator: str, semiring: str, draws: DrawSettings
) -> Iterator[tuple[Case, Expected]]:
    effort = PROFILES[draws.profile]["targeted"] / 100
    for case in targeted_cases(kind, operator, semiring, draws.scope, draws.seed, effort):
        yield case, expect(case)


def _call_maker(operator: str, semiring: str, scope: Scope) -> Maker:
    return lambda dice: draw_call(dice, operator, semiring, scope)


def _program_maker(operator: str, scope: Scope) -> Maker:
    return lambda dice: draw_program(dice, operator, scope)


def _law_maker(law: str, scope: Scope) -> Maker | None:
    semirings = law_semirings(law, scope.semirings)
    return (lambda dice: draw_law(dice, law, dice.pick(semirings))) if semirings else None


def _example_maker(number: int, scope: Scope) -> Maker:
    return lambda dice: draw_example(dice, number)
