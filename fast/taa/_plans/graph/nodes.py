"""The graph of a plan. No walk over it recurses, since a loop can make it thousands deep."""

from collections import Counter
from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from functools import cache, partial
from inspect import BoundArguments, Signature, signature
from itertools import islice
from typing import Any, TypeVar

from taa._arrays import Semiring
from taa._keys.explicit import Listed
from taa._plans.graph.leaves import scan
from taa._primitives.declaration import BOTH, NEITHER, Axes, Call, Known, Primitive, declaration_of
from taa._text.tokenizer import Tokenizer

Function = Callable[..., Any]
Answer = TypeVar("Answer")


class Node:
    """One call. An argument is a node, a tuple of nodes, or a constant. Nodes never change."""

    __slots__ = ("arguments", "function", "inputs", "known")

    def __init__(self, function: Function, arguments: dict[str, Any]) -> None:
        self.function, self.arguments = function, arguments
        self.inputs: list[Node] = [
            node for given in arguments.values() for node in _nodes_in(given)
        ]
        declared = self.declared
        metadata = BOTH if function is scan else NEITHER
        if any(each.known.metadata for each in self.inputs):
            axes = self.metadata_flow()
            metadata = BOTH if axes is None else axes
        semiring: Semiring | None = self.ask(declared.semiring)
        is_sparse, may_be_view = self.ask(declared.is_sparse), self.ask(declared.may_be_view)
        self.known: Known = Known(declared.gives, semiring, is_sparse, may_be_view, metadata)

    def _seen(self) -> Call:
        """This call as its declaration sees it, with a `Known` in the place of each input."""
        arguments = self.substituted(lambda each: each.known)
        operand = arguments[self.operand_name]
        operand = operand[0] if type(operand) is tuple and operand else operand
        return Call(arguments, operand if isinstance(operand, Known) else Known())

    def ask(self, fact: Answer | Callable[[Call], Answer]) -> Answer:
        """A fact of the step's declaration, which may depend on the arguments."""
        return fact(self._seen()) if callable(fact) else fact

    def metadata_flow(self) -> Axes | None:
        """The axes to which its inputs' metadata goes, or None if the step may read any of it."""
        return self.declared.metadata(self._seen())

    @property
    def declared(self) -> Primitive:
        return declaration_of(self.function)

    @property
    def operand_name(self) -> str:
        return self.declared.operand or next(iter(self.arguments))

    @property
    def operand(self) -> Any:
        return self.arguments[self.operand_name]

    @property
    def name(self) -> str:
        return self.function.__name__

    def __getitem__(self, parameter: str) -> Any:
        return self.arguments[parameter]

    def but(self, **changes: Any) -> "Node":
        """The same call with some arguments changed."""
        return Node(self.function, self.arguments | changes)

    def substituted(self, replace: Callable[["Node"], Any]) -> dict[str, Any]:
        """The arguments, with `replace(node)` in the place of each node."""
        return {name: _substituted(given, replace) for name, given in self.arguments.items()}

    def over(self, replace: Callable[["Node"], "Node"]) -> "Node":
        """The same call, with `replace(node)` in the place of each input."""
        return Node(self.function, self.substituted(replace))

    def run(self, value_of: Callable[["Node"], Any]) -> Any:
        arguments = self.substituted(value_of)
        # A step that an engine made is not decorated, and takes all its arguments by name.
        if not hasattr(self.function, "__wrapped__"):
            return self.function(**arguments)
        bound = BoundArguments(_signature(self.function), arguments)
        return self.function(*bound.args, **bound.kwargs)


def _substituted(given: Any, replace: Callable[[Node], Any]) -> Any:
    # As a recursive closure this would be a reference cycle, which would keep each batch's values
    # alive until the garbage collector ran.
    if isinstance(given, Node):
        return replace(given)
    return tuple(_substituted(part, replace) for part in given) if _nodes_in(given) else given


def _nodes_in(given: Any) -> Sequence[Node]:
    if type(given) is tuple:
        return [part for part in given if isinstance(part, Node)]
    return [given] if isinstance(given, Node) else ()


@cache
def _signature(function: Function) -> Signature:
    return signature(function)


def call(function: Function, /, *arguments: Any, **options: Any) -> Node:
    """The node of a call. Every argument is stored by name, so equal calls have equal arguments."""
    bound = _signature(function).bind(*arguments, **options)
    bound.apply_defaults()
    return Node(function, dict(bound.arguments))


def is_call(given: object, *functions: Function) -> bool:
    return isinstance(given, Node) and any(given.function is each for each in functions)


def in_order(roots: Iterable[Node], *, stop_at: Container[Node] = ()) -> list[Node]:
    """The nodes that the roots depend on, each after its inputs.

    The walk skips any in `stop_at`.
    """
    done: dict[Node, None] = {}
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        node, is_ready = stack.pop()
        if is_ready:
            done[node] = None
        elif node not in done and node not in stop_at:
            stack += [(node, True), *((each, False) for each in reversed(node.inputs))]
    return list(done)


def evaluate(roots: Sequence[Node], known: dict[Node, Any] | None = None) -> list[Any]:
    """The roots' values. Each node runs once, and its value is dropped after its last use."""
    values = dict(known or {})
    order = in_order(roots, stop_at=values)
    waiting = Counter([*roots, *(each for node in order for each in node.inputs)])
    for node in order:
        values[node] = node.run(values.__getitem__)
        for each in node.inputs:
            waiting[each] -= 1
            if not waiting[each]:
                del values[each]
    return [values[root] for root in roots]


def rebuilt(root: Node, replacements: dict[Node, Node]) -> Node:
    """The graph with these replacements, and with one node for all equal calls.

    A replacement is made of new nodes, and of nodes that lie beneath the one that it replaces.
    """
    images: dict[Node, Node] = {}
    calls: dict[Hashable, Node] = {}
    for old in in_order([root]):
        top = replacements.get(old, old)
        for node in in_order([top], stop_at=images):
            new = node.over(images.__getitem__)
            key = new.function, *map(_Argument, new.arguments.values())
            images[node] = calls.setdefault(key, new)
        images[old] = images[top]
    return images[root]


class _Argument:
    """An argument as a dictionary key, so that equal calls can be found.

    Two are equal if no function could tell them apart. The hash is cheap, so a long list is read
    only if hashes collide.
    """

    def __init__(self, given: Any) -> None:
        self.given = given

    def __hash__(self) -> int:
        given = self.given
        if type(given) is tuple:
            return hash((len(given), *_nodes_in(given)))
        if type(given) in _PLAIN:
            return hash(given)
        if type(given) is partial:
            return hash(given.func)
        if type(given) in (list, set, dict):
            return len(given)
        return hash((given.size, *islice(given, 1))) if _is_listed(given) else id(given)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Argument) and _are_same(self.given, other.given)


_PLAIN = str, int, float, bool, Tokenizer


def _is_listed(given: Any) -> bool:
    return isinstance(given, Listed) and given._relation is None and given._tokenization is None


def _are_same(a: Any, b: Any) -> bool:
    if a is b or type(a) is not type(b):  # the type keeps 1, 1.0 and True apart
        return a is b
    if type(a) is partial:
        return _are_same((a.func, a.args, a.keywords), (b.func, b.args, b.keywords))
    if type(a) is dict:
        return _are_same(list(a.items()), list(b.items()))
    if type(a) in (tuple, list, set) or (_is_listed(a) and _is_listed(b)):
        return len(a) == len(b) and all(map(_are_same, a, b))
    return type(a) in _PLAIN and bool(a == b)
