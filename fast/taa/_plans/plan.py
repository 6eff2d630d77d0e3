"""`Plan` and `collect`: the public interface of plans."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeVar, overload

from taa import _operators as ops
from taa._arrays import Array, Semiring, require_array
from taa._base.dispatch import Deferred
from taa._base.errors import InvalidArgument, brief
from taa._base.progress import showing_progress
from taa._keys import Key, KeySet
from taa._keys.set_operations import key_difference, key_intersection, key_union
from taa._operators import key_steps
from taa._plans.graph import leaves
from taa._plans.graph.nodes import Node, call, is_call
from taa._primitives.batches import Kind
from taa._primitives.declaration import declaration_of
from taa._text import deriving, selecting
from taa._text.corpus import Corpus, as_corpus, is_keys
from taa._text.layers import Layer
from taa._text.queries.syntax import parsed
from taa._text.tokenizer import Splitter, require_flag

if TYPE_CHECKING:
    import polars as pl
    from distributed import Client
    from scipy.sparse import csr_array
    from typing_extensions import TypeVar as TypeVarWithDefault

    Value = TypeVarWithDefault("Value", covariant=True, default=Any)  # A bare `Plan` stays valid.
else:
    Value = TypeVar("Value", covariant=True)

First = TypeVar("First")
Second = TypeVar("Second")
Third = TypeVar("Third")


class Plan(Deferred, Generic[Value]):
    """An array, a key set or a corpus that is described and not yet computed.

    `taa.scan_corpus`, `Array.lazy` and `Corpus.lazy` start a plan. A function of `taa` that is
    given a plan returns a plan. A plan of an array has `rows`, `columns`, `kept`, `T`, `+`, `*`
    and `@`; one of a key set has `&`, `|` and `-`; one of a corpus has `ids`, `where`,
    `matching`, `sentences` and `tokens`. To a type checker these are `Plan[Array]`, `Plan[KeySet]`
    and `Plan[Corpus]`.

    >>> m = taa.document_term_matrix(taa.Corpus(["a b a", "b"]).lazy())
    >>> common = taa.filter(taa.sum(m, over="columns"), lambda words: words > 1)
    >>> list(taa.extract(m, rows=common.rows).collect().items())
    [((0, 'a'), 2), ((0, 'b'), 1)]
    """

    __array_ufunc__ = None

    def __init__(self, node: Node) -> None:
        self._node = node

    def collect(
        self, *, optimize: bool = True, client: "Client | None" = None, progress: bool | None = None
    ) -> Value:
        """Compute the result: the same keys, order, metadata and cells as without a plan.

        Files are read in batches, by the workers of `client` if a Dask client is given.
        `optimize=False` runs the steps as they were written. A run of more than a few seconds
        shows its `progress` on standard error: by default only in a terminal or a notebook.
        """
        from taa._plans.engines.running import run
        from taa._plans.lowering.weightings import without_shortcuts
        from taa._plans.optimizer import optimized

        require_flag("optimize", optimize)
        require_flag("progress", False if progress is None else progress)
        root = optimized(self._node)[0] if optimize else without_shortcuts(self._node)
        with showing_progress(progress):
            result: Value = run(root, client)
        return result

    def to_scipy(self: "Plan[Array]") -> "csr_array":
        """`collect().to_scipy()`, for a plan of an array."""
        a = self.collect()
        require_array(a, ".to_scipy()")
        return a.to_scipy()

    def to_polars(self: "Plan[Array] | Plan[pl.DataFrame]") -> "pl.DataFrame":
        """`collect().to_polars()` for a plan of an array, and `collect()` for one of a frame."""
        import polars as pl

        result = self.collect()
        if isinstance(result, pl.DataFrame):
            return result
        require_array(result, ".to_polars()")
        return result.to_polars()

    def explain(self) -> str:
        """The steps as written, each rewrite with its laws, and the steps that will run.

        It says which steps stream, and why one does not. It reads no document.
        """
        from taa._plans.explanation import explanation

        return explanation(self._node)

    @property
    def rows(self: "Plan[Array]") -> "Plan[KeySet]":
        """The row keys."""
        return key_steps.rows(self)

    @property
    def columns(self: "Plan[Array]") -> "Plan[KeySet]":
        """The column keys."""
        return key_steps.columns(self)

    @property
    def kept(self: "Plan[Array]") -> "Plan[KeySet]":
        """The (row, column) pairs that survived a `filter` or a `top_k`."""
        return key_steps.kept(self)

    @property
    def T(self: "Plan[Array]") -> "Plan[Array]":
        """The transpose."""
        return ops.transpose(self)

    @property
    def ids(self: "Plan[Corpus]") -> "Plan[KeySet]":
        """The ids of a corpus's documents."""
        return selecting.ids(self)

    def where(
        self: "Plan[Corpus]", condition: "str | pl.Expr | Iterable[Key] | Plan[KeySet]"
    ) -> "Plan[Corpus]":
        """The documents that meet a condition or have one of some ids, as in `Corpus.where`."""
        if is_keys(condition):
            return selecting.where_among(self, selecting.ids_or_plan(condition, "where"))
        return selecting.where(self, condition)

    def matching(
        self: "Plan[Corpus]", query: str, *, tokenizer: Splitter | None = None
    ) -> "Plan[Corpus]":
        """The documents that match a query, as in `Corpus.matching`."""
        parsed(query)  # A mistake in the query is reported now, before any file is read.
        return selecting.matching(self, query, tokenizer=tokenizer)

    def sentences(self: "Plan[Corpus]") -> "Plan[Corpus]":
        """The sentences as documents, as in `Corpus.sentences`."""
        return deriving.sentences(self)

    def tokens(
        self: "Plan[Corpus]", layer: Layer, where: "str | pl.Expr | None" = None
    ) -> "Plan[Corpus]":
        """One layer of tagged text, as in `Corpus.tokens`."""
        return deriving.tokens(self, layer, where)

    def __add__(self: "Plan[Array]", other: "Plan[Array] | Array") -> "Plan[Array]":
        return ops.add(self, other)

    def __mul__(self: "Plan[Array]", other: "Plan[Array] | Array") -> "Plan[Array]":
        return ops.hadamard(self, other)

    def __matmul__(self: "Plan[Array]", other: "Plan[Array] | Array") -> "Plan[Array]":
        return ops.matmul(self, other)

    def __and__(self: "Plan[KeySet]", other: Iterable[Any]) -> "Plan[KeySet]":
        return self._record(key_intersection, (self, other), {})

    def __rand__(self: "Plan[KeySet]", other: Iterable[Any]) -> "Plan[KeySet]":
        return self._record(key_intersection, (other, self), {})

    def __or__(self: "Plan[KeySet]", other: Iterable[Any]) -> "Plan[KeySet]":
        return self._record(key_union, (self, other), {})

    def __ror__(self: "Plan[KeySet]", other: Iterable[Any]) -> "Plan[KeySet]":
        return self._record(key_union, (other, self), {})

    def __sub__(self: "Plan[KeySet]", other: Iterable[Any]) -> "Plan[KeySet]":
        return self._record(key_difference, (self, other), {})

    def __rsub__(self: "Plan[KeySet]", other: Iterable[Any]) -> "Plan[KeySet]":
        return self._record(key_difference, (other, self), {})

    def _has_no_value(self, *_: object) -> NoReturn:
        raise InvalidArgument("A plan has no keys or cells yet. Call .collect() first.")

    # Python's defaults would describe the plan object, and be mistaken for facts about its result.
    __bool__ = __len__ = __contains__ = __getitem__ = __eq__ = _has_no_value
    __hash__ = object.__hash__

    def __iter__(self) -> Iterator[Any]:
        self._has_no_value()

    def __repr__(self) -> str:
        return f"<Plan that ends in {self._node.name}; see .explain() and .collect()>"

    @property
    def _semiring(self) -> Semiring | None:
        return self._node.known.semiring

    @property
    def _kind(self) -> Kind:
        node = self._node
        is_corpus = is_call(node, leaves.given) and isinstance(node["value"], Corpus)
        return Kind.CORPUS if is_corpus else node.known.kind

    def _record(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], options: dict[str, Any]
    ) -> "Plan[Any]":
        written = call(function, *arguments, **options).arguments
        for name, read in {"corpus": as_corpus, **declaration_of(function).readers}.items():
            if written.get(name) is not None and not isinstance(written[name], Plan):
                written[name] = read(written[name])
        return Plan(Node(function, {name: _held(given) for name, given in written.items()}))


@overload
def collect(
    first: Plan[First],
    second: Plan[Second],
    /,
    *,
    optimize: bool = True,
    client: "Client | None" = None,
    progress: bool | None = None,
) -> tuple[First, Second]: ...
@overload
def collect(
    first: Plan[First],
    second: Plan[Second],
    third: Plan[Third],
    /,
    *,
    optimize: bool = True,
    client: "Client | None" = None,
    progress: bool | None = None,
) -> tuple[First, Second, Third]: ...
@overload
def collect(
    *plans: Plan[Any],
    optimize: bool = True,
    client: "Client | None" = None,
    progress: bool | None = None,
) -> tuple[Any, ...]: ...
def collect(
    *plans: Plan[Any],
    optimize: bool = True,
    client: "Client | None" = None,
    progress: bool | None = None,
) -> tuple[Any, ...]:
    """The results of several plans, which share their steps and their passes over the files.

    The options are those of `Plan.collect`.

    >>> m = taa.document_term_matrix(taa.Corpus(["a b a", "b"]).lazy())
    >>> totals, lengths = taa.collect(taa.sum(m, over="rows"), taa.sum(m, over="columns"))
    >>> totals[taa.UNIT, "a"], lengths[1, taa.UNIT]
    (2, 1)
    """
    for plan in plans:
        if not isinstance(plan, Plan):
            raise InvalidArgument(f"collect takes plans, one to an argument, not {brief(plan)}.")
    together = Plan[tuple[Any, ...]](call(leaves.together, _held(plans)))
    return together.collect(optimize=optimize, client=client, progress=progress)


def _held(given: Any) -> Any:
    """An argument as a node holds it: safe from later changes, and readable more than once."""
    if isinstance(given, Plan):
        return given._node
    if isinstance(given, Array | KeySet | Corpus):
        return call(leaves.given, given)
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


def lazy(value: Array | Corpus) -> Plan[Any]:
    return Plan(call(leaves.given, value))


Deferred._starting_from = lazy
