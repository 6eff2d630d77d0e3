"""The kinds of targeted case, and how many of each a semiring gets."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from math import ceil
from typing import NamedTuple, TypeVar

from taa_conformance._cases.case import Case, Keys, Step
from taa_conformance._cases.codec import decode_step
from taa_conformance._cases.frozen import frozen_lines
from taa_conformance._cases.operators import CONSTRUCTORS
from taa_conformance._cases.oracle import ARITHMETIC
from taa_conformance._cases.semirings import INTEGERS, SEMIRINGS
from taa_conformance._draws.dice import Dice, seeded
from taa_conformance._draws.drawer import Scope
from taa_conformance._draws.targeted import designs, magnitudes, sizes, texts, variations
from taa_conformance._draws.targeted.drawer import Design, designed_step, families_of_kinds
from taa_conformance._draws.targeted.key_families import FAMILIES
from taa_conformance._draws.targeted.orders import OrderlyDice
from taa_conformance._draws.targeted.spreads import spreads
from taa_conformance._draws.targeted.structures import FULL, SCATTERED, STRUCTURES, Structure

T = TypeVar("T")
NUMBERS = ("INTEGER", "RATIONAL", "REAL")


class Round(NamedTuple):
    """One pass over a kind's cases. `effort` is the fraction of them to draw, at most 1."""

    dice: OrderlyDice
    operator: str
    semiring: str
    scope: Scope
    seed: str
    effort: float

    @property
    def usual_share(self) -> float:
        """The fraction of a list that this semiring usually gets.

        It is larger for operators that are likely to have separate code for each semiring.
        """
        if self.semiring == "NATURAL":
            return 1
        return 0.1 if self.operator in (*designs.KERNELS, "apply", "filter", "sort") else 0.03

    def step(self, design: Design) -> Step:
        return designed_step(self.dice, self.operator, self.semiring, self.scope, design)

    def share_of(self, items: Sequence[T], share: float) -> list[T]:
        """A fraction of the items. Each semiring starts where the last stopped, to cover more."""
        count = ceil(len(items) * min(share, 1) * self.effort)
        if count == len(items):
            return list(items)
        order = Dice(seeded(f"{self.seed} {self.operator}")).shuffled(range(len(items)))
        start = SEMIRINGS.index(self.semiring) * count
        places = (order[(start + turn) % len(items)] for turn in range(count))
        return [items[place] for place in sorted(places)]

    def calls(self, source: Callable[[Dice, str, str], Iterator[Design]], share: float) -> "Cases":
        for design in self.share_of(list(source(self.dice, self.operator, self.semiring)), share):
            yield Case((self.step(design),))


Cases = Iterator[Case]


def _structure(r: Round) -> Cases:
    if r.operator == "tokenize":
        yield from r.calls(designs.characters, r.usual_share)
        return
    is_kernel = r.operator in designs.KERNELS
    yield from r.calls(designs.relations, 1 if is_kernel else 8 * r.usual_share)
    yield from r.calls(designs.aliases, 1)
    yield from r.calls(designs.ones_and_lookalikes, 1)
    yield from r.calls(partial(designs.exact_structures, common=True), 1)
    share = 1 if is_kernel else 0.34 if r.operator in designs.READING_VALUES else 0.1
    yield from r.calls(partial(designs.exact_structures, common=False), max(share, r.usual_share))
    if r.semiring == "NATURAL":
        gets_all = r.operator in (*designs.KERNELS, "kronecker", "transpose", "sort")
        yield from r.calls(designs.more_structures, 1 if gets_all else 0.5)
    elif is_kernel:
        yield from r.calls(designs.more_structures, 0.03)
    # These are so few that even the quick profile has them all.
    for design in designs.shortened(r.dice, r.operator, r.semiring):
        yield Case((r.step(design),))


def _limits(r: Round) -> Cases:
    computes = r.operator in designs.READING_VALUES
    gets_all = r.operator == "matmul" or (computes and r.semiring in NUMBERS)
    yield from r.calls(designs.awkward_values, 1 if gets_all else 4 * r.usual_share)
    shares = {
        "NATURAL": 1 if computes else 0.5,
        "INTEGER": 0.2 if r.operator in designs.KERNELS else 0.08,
        "REAL": r.usual_share,
    }
    yield from r.calls(designs.limits, shares.get(r.semiring, r.usual_share / 4))
    yield from r.calls(spreads, 1)


def _mixed(r: Round) -> Cases:
    """Long operands. The key families are shared out among the semirings, so that all are used."""
    families = Dice(seeded(f"{r.seed} {r.operator}")).shuffled(
        families_of_kinds(r.scope.key_kinds, regular=False)
    )
    start = SEMIRINGS.index(r.semiring) * designs.FEWEST_MIXED
    valid = list(designs.mixed(r.dice, r.operator, r.semiring))
    faulty = list(designs.faulty(r.dice, r.operator, r.semiring))
    for turn, design in enumerate(r.share_of(valid + faulty, 1), start):
        is_regular = design.fault and r.dice.one_in(2)
        keys = None if is_regular else families[turn % len(families)]
        yield Case((r.step(design._replace(keys=keys)),))


def _blocks(r: Round) -> Cases:
    yield from r.calls(sizes.blocks, 1)
    if r.effort == 1:
        yield from r.calls(sizes.largest, 1)
    yield from r.calls(sizes.past_a_word_of_bits, 1)


def _confusable_keys(r: Round) -> Cases:
    return r.calls(designs.keys, 1)


def _rekeyed(r: Round) -> Cases:
    """Valid frozen cases, with their keys taken from another family."""
    lines = [
        line
        for line in frozen_lines(r.operator)
        if line["id"].split("/")[2] == r.semiring.lower() and "array" in line["expected"]
    ]
    for line in r.dice.sample(lines, ceil(len(lines) * r.effort / 15)):
        family = FAMILIES[r.dice.pick(list(FAMILIES))]
        yield Case((variations.rekeyed(decode_step(line), family),))


def _repeats(r: Round) -> Cases:
    has_large = r.semiring == "NATURAL" and r.operator not in ("kronecker", "union")
    for shape in ((3, 3), (9, 10)) if has_large else ((3, 3),):
        step = r.step(Design(shape, 2))
        if shape != (3, 3):  # Pass plain lists and dictionaries, which a caller may reuse.
            step = Step(step.operator, step.arguments)
        changed = list(variations.near_repeats(r.dice, step, r.scope))
        for near in r.share_of(changed, 1 if r.semiring == "NATURAL" else 0.05):
            yield variations.repeated(step, near)
        if r.semiring == "NATURAL":
            yield Case((step, variations.rekeyed(step, FAMILIES["numerals"])))
        if r.semiring == "DIVISORS":
            yield from variations.after_a_namesake(step)
    if r.operator == "tokenize":
        for text in r.share_of(texts.UNTIDY, r.usual_share):
            yield variations.with_each_tokenizer(r.step(Design(options=(("text", text),))))


def _chains(r: Round) -> Cases:
    """The result as an operand of each operator. It may hold zeros that came from cancelling."""
    consumers = [name for name in r.scope.operators if name not in CONSTRUCTORS]
    share = {"NATURAL": 1, "INTEGER": 1 if r.operator in ARITHMETIC else 0.1}
    for consumer in r.share_of(consumers, share.get(r.semiring, 0.04)):
        design = Design((3, 3), 2, r.dice.pick((SCATTERED, r.dice.pick(STRUCTURES))))
        if r.semiring in ("INTEGER", "RATIONAL", "REAL"):
            design = _with_cancellation(r, design)
        later = [consumer, *r.dice.sample(consumers, r.dice.one_in(3))]
        yield variations.chained(r.dice, r.step(design), r.semiring, later, r.scope)
    # Run the operator on its own result, which it may have marked, for example as sorted. The quick
    # profile leaves this out.
    if r.operator in consumers and r.effort == 1:
        for first in r.share_of((SCATTERED, r.dice.pick(STRUCTURES)), r.usual_share):
            step = r.step(Design((3, 3), 2, first))
            yield variations.chained(r.dice, step, r.semiring, [r.operator] * 2, r.scope)
    # Extract nothing from a constant array. A backend may still hold the constant, and use it.
    if r.operator == "extract":
        for axis, consumer in r.share_of([*product(("rows", "columns"), consumers)], r.usual_share):
            design = Design(first=Structure("full", "constant"), options=((axis, Keys(())),))
            yield variations.chained(r.dice, r.step(design), r.semiring, [consumer], r.scope)
    if r.semiring in INTEGERS and r.operator in ARITHMETIC:
        # The operands are within a limit and the result is not, which the next call must notice.
        for limit in r.share_of(magnitudes.LIMITS[:-2], 1):
            palettes = list(magnitudes.sums(limit, 2))[-1]
            step = r.step(Design((2, 2), 2, FULL, FULL, palettes=palettes))
            later = [name for name in ARITHMETIC if name in consumers]
            yield variations.chained(r.dice, step, r.semiring, [r.dice.pick(later)], r.scope)


def _with_cancellation(r: Round, design: Design) -> Design:
    """A design whose result has zeros that come from adding opposite values."""
    if r.operator in ("matmul", "sum", "expand"):
        first = Structure("full", "cancelling", near_miss=True)
        one = magnitudes.palettes_by_sign(r.semiring)[1][:1]
        palettes = magnitudes.Palettes(one, one)
        return Design((4, 4), 4, first, FULL, palettes=palettes)
    relation = r.dice.pick(("negated", "partly negated", "partly negated"))
    if r.operator == "add":  # Entries cancel only if both operands have them in the same cells.
        design = design._replace(first=SCATTERED, order="same")
    return design._replace(relation=relation)


KINDS: dict[str, Callable[[Round], Cases]] = {
    "structure": _structure,
    "limits": _limits,
    "keys": _confusable_keys,
    "rekeyed": _rekeyed,
    "repeats": _repeats,
    "chains": _chains,
    "mixed": _mixed,
    "blocks": _blocks,
}


def has_cases(kind: str, operator: str, semiring: str) -> bool:
    if kind == "limits":
        return operator not in designs.WITHOUT_VALUES and semiring not in ("BOOLEAN", "DIVISORS")
    if kind == "keys":
        return semiring == "NATURAL"
    return kind != "structure" or operator not in ("zeros", "ones")


def targeted_cases(
    kind: str, operator: str, semiring: str, scope: Scope, seed: int, effort: float
) -> Cases:
    """An effort of 1 is one whole round. Less is a part of one, and more is several."""
    for number in range(ceil(effort)):
        text = f"{seed} {number} {kind}"
        dice = OrderlyDice(seeded(f"{text} {operator} {semiring}"))
        yield from KINDS[kind](Round(dice, operator, semiring, scope, text, min(effort, 1)))
