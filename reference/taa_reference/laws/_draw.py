"""The arguments of a law come from a series of choices.

Random choices make a test, and all choices in turn make a proof or find a counterexample.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

from taa_reference._backend import Backend
from taa_reference._keys import UNIT, Key
from taa_reference.laws._conditions import Condition

T = TypeVar("T")
Choose: TypeAlias = Callable[[Sequence[Any]], Any]

MOST_DOCUMENTS = 2
AWKWARD_KEYS: list[Key] = [1, "a", 0, "B", ("a", 1), -2, "", UNIT, 10, "é", ("a",), ((1, 2), "b")]


@dataclass(kw_only=True)
class Draw:
    """The state of one draw. `named` holds the key sets and arguments chosen so far.

    Key sets have from `least` to `bound` keys. `varied` also varies what no law depends on, but
    an implementation might: the keys themselves, their order, and how an array was built.
    """

    ops: Backend
    semiring: Any
    choose: Choose
    value: Callable[[], Any]
    assumed: Collection[Condition]
    bound: int
    least: int = 0
    varied: bool = False
    named: dict[str, Any] = field(default_factory=dict)

    def arguments(self, sources: Mapping[str, "Source"]) -> dict[str, Any]:
        """Draw from each source in turn. One with a capital name only serves later sources."""
        for name, source in sources.items():
            self.named[name] = source(self)
        return {name: self.named[name] for name in sources if name.islower()}

    def keys(self, name: str) -> list[Any]:
        """The key set of that name, drawn on first use. A map stands for its images.

        P and Q are positions, D and E are disjoint sets of documents, and 1 is the unit key.
        """
        if name not in self.named:
            self.named[name] = self.new_keys(name)
        found = self.named[name]
        return list(found.values() if isinstance(found, dict) else found)

    def new_keys(self, name: str) -> list[Any]:
        if name == "1":
            return [UNIT]
        count = self.size(MOST_DOCUMENTS if name in {"D", "E"} else self.bound)
        if name in {"P", "Q"}:
            return list(range(1, count + 1))
        if not self.varied:
            keys = [f"{name.lower()}{number}" for number in range(1, count + 1)]
            return keys if name == "E" else self.arbitrary(keys)
        pool = {"D": AWKWARD_KEYS[::2], "E": AWKWARD_KEYS[1::2]}.get(name, AWKWARD_KEYS)
        return self.arrangement(pool, count)

    def arbitrary(self, keys: Sequence[Key]) -> list[Any]:
        """Distinct keys of which a law may assume nothing else. The prover tries others too."""
        return list(keys)

    def size(self, most: int) -> int:
        return int(self.choose(range(self.least, min(most, self.bound) + 1)))

    def arrangement(self, things: Sequence[T], count: int) -> list[T]:
        """`count` different things, in any order."""
        rest = list(things)
        return [rest.pop(self.choose(range(len(rest)))) for _ in range(min(count, len(rest)))]

    def stored(self, keys: Sequence[T]) -> list[T]:
        """The keys in the order in which some array or argument lists them."""
        return list(keys[:: self.choose([1, -1]) if self.varied else 1])


Source: TypeAlias = Callable[[Draw], Any]
"""How one argument of a law is drawn."""


def every_run(run: Callable[[Choose], T]) -> Iterator[T]:
    """The results of `run` for every series of choices that it can make, like an odometer."""
    path: list[int] = []
    widths: list[int] = []

    def choose(options: Sequence[Any]) -> Any:
        depth = len(widths)
        widths.append(len(options))
        if depth == len(path):
            path.append(0)
        return options[path[depth]]

    while True:
        widths.clear()
        yield run(choose)
        while path and path[-1] == widths[len(path) - 1] - 1:
            path.pop()
        if not path:
            return
        path[-1] += 1
