"""Several Renames become one."""

from collections.abc import Iterator, Mapping
from typing import Any

from taa import _operators as ops
from taa._base.errors import NotABijection, brief
from taa._keys.key import plain_key
from taa._operators.rekey import Renaming
from taa._plans.graph.facts import Facts
from taa._plans.graph.nodes import Node, call
from taa._plans.graph.rewriting import Phase, rule
from taa._primitives.batches import AXES


@rule(Phase.FUSIONS, "renames-fuse")
def fuse_renames(node: Node, facts: Facts) -> Node | None:
    calls = facts.in_a_row(node, ops.rename)
    if len(calls) < 2:
        return None
    composed: dict[str, Any] = {}
    for axis in AXES:
        renamings = [each[axis] for each in calls if each[axis] is not None]
        if not all(callable(each) or isinstance(each, Mapping) for each in renamings):
            return None
        if len(renamings) > 1:
            in_turn = MappingInTurn if isinstance(renamings[0], Mapping) else InTurn
            composed[axis] = in_turn(renamings)
        elif renamings:
            composed[axis] = renamings[0]
    return call(ops.rename, calls[0]["a"], **composed)


class InTurn:
    """One renaming after another, as a function."""

    def __init__(self, renamings: list[Renaming]) -> None:
        self.renamings = renamings

    def __call__(self, key: Any) -> Any:
        for renaming in self.renamings:
            if isinstance(renaming, Mapping) and key not in renaming:
                raise NotABijection(f"rename needs a new key for all: {brief(key)} has none.")
            key = plain_key(renaming[key] if isinstance(renaming, Mapping) else renaming(key))
        return key


class MappingInTurn(Mapping[Any, Any]):
    """Like `InTurn`, as a mapping, for a chain whose first renaming is a mapping.

    `rename` limits the number of keys only for a function, and fusing must not add that limit.
    """

    def __init__(self, renamings: list[Any]) -> None:
        self._first, self._all = renamings[0], InTurn(renamings)

    def __getitem__(self, key: Any) -> Any:
        return self._all(key)

    def __contains__(self, key: object) -> bool:
        return key in self._first

    def __iter__(self) -> Iterator[Any]:
        yield from self._first

    def __len__(self) -> int:
        return len(self._first)
