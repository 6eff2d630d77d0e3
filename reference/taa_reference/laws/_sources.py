"""The kinds of argument that laws take: key sets, maps, numbers, texts and arrays."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from taa_reference._backend import AnyArray
from taa_reference._keys import UNIT, canonical
from taa_reference.laws._conditions import KEEPS_ORDER, NON_NEGATIVE
from taa_reference.laws._draw import Draw, Source

WORDS = "ab"


@dataclass(frozen=True)
class Declared:
    """A source that says what it draws: its kind, and the names that it was declared with.

    A theorem takes its hypotheses from these, so they hold for more inputs than are ever drawn.
    """

    kind: str
    names: tuple[str, ...]
    source: Source

    def __call__(self, draw: Draw) -> Any:
        return self.source(draw)


def declared(make: Callable[..., Source]) -> Callable[..., Declared]:
    return lambda *names: Declared(make.__name__, names, make(*names))


@declared
def keys(name: str) -> Source:
    return lambda draw: draw.keys(name)


@declared
def exactly(*given: str) -> Source:
    return lambda draw: list(given)


def one_key(draw: Draw) -> list[Any]:
    return draw.arbitrary([draw.choose(["k", UNIT])])


@declared
def subset(name: str) -> Source:
    return lambda draw: draw.stored([key for key in draw.keys(name) if draw.choose([True, False])])


@declared
def outside(whole: str, part: str) -> Source:
    return lambda draw: [key for key in draw.keys(whole) if key not in draw.keys(part)]


@declared
def prefix(name: str) -> Source:
    return lambda draw: draw.keys(name)[: draw.size(len(draw.keys(name)))]


@declared
def terms_of(documents: str) -> Source:
    """Rows (document, term), where each document has its own number of terms."""
    return lambda draw: [
        (d, term)
        for d in draw.keys(documents)
        for term in draw.arbitrary([f"t{n}" for n in range(1, draw.size(draw.bound) + 1)])
    ]


@declared
def pairs(left: str, right: str) -> Source:
    return lambda draw: [(i, j) for i in draw.keys(left) for j in draw.keys(right)]


@declared
def partial_map(source: str, target: str) -> Source:
    def drawn(draw: Draw) -> dict[Any, Any]:
        images = {key: draw.choose([None, *draw.keys(target)]) for key in draw.keys(source)}
        return {key: image for key, image in images.items() if image is not None}

    return drawn


@declared
def bijection(name: str) -> Source:
    """A one-to-one map from the key set onto any other keys."""

    def drawn(draw: Draw) -> dict[Any, Any]:
        ordered = sorted(draw.keys(name), key=canonical)
        if KEEPS_ORDER not in draw.assumed:
            ordered = draw.arrangement(ordered, len(ordered))
        images = sorted(draw.arbitrary(range(1, len(ordered) + 1)), key=canonical)
        return dict(zip(ordered, images, strict=True))

    return drawn


def number(draw: Draw) -> int:
    """A shift, a threshold or a k: from 0 to one past the size of any key set."""
    return int(draw.choose(range(draw.least, draw.bound + 2)))


def ngram_length(draw: Draw) -> int:
    return int(draw.choose([2, 3]))


def shifts(draw: Draw) -> Any:
    """A tree of shifts that is no chain: it nests to the right, or reads backwards."""
    return draw.choose([(0, (1, 2)), (1, 0)])


def ngram_list(draw: Draw) -> list[tuple[Any, ...]]:
    """Up to two n-grams over the terms T."""
    terms = draw.keys("T")
    count = draw.size(2) if terms else 0
    return [tuple(draw.choose(terms) for _ in range(draw.named["length"])) for _ in range(count)]


def text_positions(draw: Draw) -> range:
    """As many positions as a text has, so that the longest n-gram fits."""
    return range(1, number(draw) + 1)


@declared
def texts(documents: str) -> Source:
    """A text over two words for each document, up to one word longer than the bound."""

    def text(draw: Draw) -> str:
        return " ".join(draw.choose(WORDS) for _ in range(number(draw)))

    return lambda draw: {d: text(draw) for d in draw.keys(documents)}


def elementwise(draw: Draw) -> str:
    return str(draw.choose(["add", "hadamard"]))


def the_semiring(draw: Draw) -> Any:
    return draw.semiring


@declared
def matrix(shape: str) -> Source:
    """Any array of a shape such as "I×J"."""

    def drawn(draw: Draw) -> AnyArray:
        ops, a = draw.ops, filled(draw, shape, lambda cell: draw.value())
        if draw.varied and draw.choose([False, False, True]):
            # A sparse backend now holds a value other than 0 in its unstored cells.
            constant = draw.value()
            blank = ops.zeros(a.rows, a.columns, semiring=draw.semiring)
            return ops.add(a, ops.apply(blank, lambda _: constant))
        return a

    return drawn


def batches(draw: Draw) -> list[AnyArray]:
    """Two or more arrays with disjoint rows, each over some of the columns J."""

    def batch(row: int) -> AnyArray:
        columns = subset("J")(draw)
        cells = {(row, j): draw.value() for j in columns}
        return draw.ops.array(cells, rows=[row], columns=columns, semiring=draw.semiring)

    return [batch(row) for row in range(draw.choose([2, 4]))]


@declared
def not_below(name: str, shape: str) -> Source:
    """An array whose every cell is at least that of the named array."""
    return lambda draw: filled(draw, shape, lambda cell: at_least(draw, draw.named[name][cell]))


@declared
def weights(shape: str) -> Source:
    """An array whose cells are at least 0, if the law assumes so."""

    def cell(draw: Draw) -> Any:
        return at_least(draw, draw.semiring.zero) if NON_NEGATIVE in draw.assumed else draw.value()

    return lambda draw: filled(draw, shape, lambda _: cell(draw))


def at_least(draw: Draw, floor: Any) -> Any:
    value = draw.value()
    return value if draw.semiring.less_equal(floor, value) else floor


def filled(draw: Draw, shape: str, value: Callable[[Any], Any]) -> AnyArray:
    rows, columns = (draw.stored(draw.keys(name)) for name in shape.split("×"))
    cells = {(i, j): value((i, j)) for i in rows for j in columns}
    return draw.ops.array(cells, rows=rows, columns=columns, semiring=draw.semiring)


A, B = matrix("I×J"), matrix("J×K")
"""The commonest operands: any array, and one that can multiply it from the right."""
