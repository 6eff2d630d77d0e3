"""The public face of plans."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NoReturn

from taa import _operators as ops
from taa._arrays import Array
from taa._base.dispatch import Deferred
from taa._base.errors import InvalidArgument
from taa._keys import KeySet, key_set
from taa._keys.explicit import distinct_keys
from taa._keys.set_operations import key_difference, key_intersection, key_union
from taa._plans import steps
from taa._plans.nodes import Node, call, rebuilt
from taa._text.corpus import Corpus, as_corpus
from taa._text.tokenizer import require_flag

if TYPE_CHECKING:
    import polars as pl

_TAKE_KEY_SETS = (
    *(ops.array, ops.zeros, ops.ones, ops.identity, ops.extract, ops.reindex, ops.unflatten),
    *(key_difference, key_intersection, key_union),
)


class Plan(Deferred):
    """An array, a key set or a corpus that is described and not yet computed.

    `taa.scan_corpus`, `Array.lazy` and `Corpus.lazy` start a plan. A function of `taa` that is
    given a plan returns a plan. A plan of an array has `rows`, `columns`, `kept`, `T`, `+`, `*`
    and `@`; one of a key set has `&`, `|` and `-`; one of a corpus has `ids` and `where`.

    >>> m = taa.document_term_matrix(taa.Corpus(["a b a", "b"]).lazy())
    >>> common = taa.filter(taa.sum(m, over="columns"), lambda words: words > 1)
    >>> list(taa.extract(m, rows=common.rows).collect().items())
    [((0, 'a'), 2), ((0, 'b'), 1)]
    """

    __array_ufunc__ = None

    def __init__(self, node: Node) -> None:
        self._node = node

    def collect(self, *, optimize: bool = True, client: Any = None) -> Any:
        """Compute the result: the same keys, order, metadata and cells as without a plan.

        Files are read in batches, by the workers of `client` if a Dask client is given.
        `optimize=False` runs the steps as they were written.
        """
        from taa._plans.batches.passes import run
        from taa._plans.optimizer import optimized

        require_flag("optimize", optimize)
        return run(optimized(self._node)[0] if optimize else rebuilt(self._node, {}), client)

    def explain(self) -> str:
        """The steps as written, each rewrite with its laws, and the steps that will run.

        It reads no document.
        """
        from taa._plans.explanation import explanation

        return explanation(self._node)

    @property
    def rows(self) -> "Plan":
        """The row keys."""
        return _plan(steps.rows, self)

    @property
    def columns(self) -> "Plan":
        """The column keys."""
        return _plan(steps.columns, self)

    @property
    def kept(self) -> "Plan":
        """The (row, column) pairs that survived a `filter` or a `top_k`."""
        return _plan(steps.kept, self)

    @property
    def T(self) -> "Plan":
        """The transpose."""
        return _plan(ops.transpose, self)

    @property
    def ids(self) -> "Plan":
        """The ids of a corpus's documents."""
        return _plan(steps.ids, self)

    def where(self, condition: "str | pl.Expr") -> "Plan":
        """The documents that meet a condition, as in `Corpus.where`."""
        return _plan(steps.where, self, condition)

    def __add__(self, other: "Plan | Array") -> "Plan":
        return _plan(ops.add, self, other)

    def __mul__(self, other: "Plan | Array") -> "Plan":
        return _plan(ops.hadamard, self, other)

    def __matmul__(self, other: "Plan | Array") -> "Plan":
        return _plan(ops.matmul, self, other)

    def __and__(self, other: Iterable[Any]) -> "Plan":
        return _plan(key_intersection, self, other)

    def __rand__(self, other: Iterable[Any]) -> "Plan":
        return _plan(key_intersection, other, self)

    def __or__(self, other: Iterable[Any]) -> "Plan":
        return _plan(key_union, self, other)

    def __ror__(self, other: Iterable[Any]) -> "Plan":
        return _plan(key_union, other, self)

    def __sub__(self, other: Iterable[Any]) -> "Plan":
        return _plan(key_difference, self, other)

    def __rsub__(self, other: Iterable[Any]) -> "Plan":
        return _plan(key_difference, other, self)

    def _has_no_value(self, *_: object) -> NoReturn:
        raise InvalidArgument("A plan has no keys or cells yet. Call .collect() first.")

    # Each of these would otherwise answer for the plan, and be taken to answer for its result.
    __bool__ = __len__ = __contains__ = __getitem__ = __eq__ = _has_no_value
    __hash__ = object.__hash__

    def __iter__(self) -> Iterator[Any]:
        self._has_no_value()

    def __repr__(self) -> str:
        return f"<Plan that ends in {self._node.name}; see .explain() and .collect()>"

    def _record(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]
    ) -> "Plan":
        written = call(function, *arguments, **options).arguments
        if function in _TAKE_KEY_SETS:
            for name in written.keys() & {"rows", "columns", "left", "right"}:
                if written[name] is not None and not isinstance(written[name], Plan):
                    read = distinct_keys if name in ("left", "right") else key_set
                    written[name] = read(written[name])
        if "corpus" in written and not isinstance(written["corpus"], Plan):
            written["corpus"] = as_corpus(written["corpus"])
        return Plan(Node(function, {name: _held(given) for name, given in written.items()}))


def _plan(function: Callable[..., Any], *arguments: Any) -> Plan:
    first = next(given for given in arguments if isinstance(given, Plan))
    return first._record(function, arguments, {})


def size(keys: Plan) -> Plan:
    return _plan(steps.size, keys)


def together(*parts: Any) -> Plan:
    """A plan of the tuple of these results. What they share runs once."""
    return Plan(call(steps.together, _held(parts)))


def _held(given: Any) -> Any:
    """An argument as a node holds it: safe from later changes, and readable more than once."""
    if isinstance(given, Plan):
        return given._node
    if isinstance(given, Array | KeySet | Corpus):
        return call(steps.given, given)
    if type(given) is tuple:
        return tuple(map(_held, given))
    return _copied(given)


def _copied(given: Any) -> Any:
    if type(given) is str:  # most parts of a long list, and quick to tell
        return given
    if isinstance(given, Plan):
        raise InvalidArgument("A plan cannot be part of a list or a dict. Call .collect() first.")
    if type(given) is tuple:
        return tuple(map(_copied, given))
    if isinstance(given, Mapping):
        return {key: _copied(part) for key, part in given.items()}
    if isinstance(given, list | Iterator):
        return list(map(_copied, given))
    return set(given) if isinstance(given, set) else given


def lazy(value: Array | Corpus) -> Plan:
    return Plan(call(steps.given, value))


Deferred._starting_from = lazy
