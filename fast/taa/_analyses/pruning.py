"""Pruning by marginal sums: steps 9 to 11 of the paper's Figure 3."""

from numbers import Real
from typing import Any, NamedTuple

from taa import _operators as ops
from taa._analyses.scaling import as_counts, checked, reaching, warn
from taa._analyses.stable_pruning import stably_pruned
from taa._arrays import Array
from taa._base.dispatch import composition, operation
from taa._base.errors import InvalidArgument, brief
from taa._base.notes import plural
from taa._operators.key_steps import size
from taa._primitives.batches import Fold, Kind
from taa._primitives.declaration import dropped, primitive
from taa._text.tokenizer import require_flag


@composition
def prune(
    m: Array, *, min_document_sum: float = 0, min_term_sum: float = 0, until_stable: bool = False
) -> Array:
    """Keep the rows and the columns whose sums reach their thresholds.

    Both kinds of sum are taken before anything is removed, so what remains can fall short of the
    thresholds, and can even be all zero. `until_stable=True` repeats until nothing does.

    >>> m = taa.document_term_matrix(["a a b", "a c"])
    >>> prune(m, min_document_sum=2, min_term_sum=2).shape
    (2, 1)
    >>> prune(m, min_document_sum=2, min_term_sum=2, until_stable=True).shape
    (1, 1)
    """
    m = as_counts(m, "prune")
    require_thresholds(min_document_sum, min_term_sum, until_stable)
    lengths, totals = ops.sum(m, over="columns"), ops.sum(m, over="rows")
    documents = reaching(lengths, min_document_sum).rows
    terms = reaching(totals, min_term_sum).columns
    rest, shape = ops.extract(m, rows=documents, columns=terms), (size(documents), size(terms))
    if until_stable and isinstance(rest, Array):
        rest = pruned(rest, min_document_sum, min_term_sum, until_stable=True)
        shape = rest.shape
    elif until_stable:
        rest, shape = stably_pruned(rest, min_document_sum, min_term_sum)
    least = min_document_sum, min_term_sum
    return checked(rest, warn, _warning(_margin(lengths), _margin(totals), shape, least))


def require_thresholds(min_document_sum: object, min_term_sum: object, until_stable: bool) -> None:
    require_flag("until_stable", until_stable)
    for name, value in (("min_document_sum", min_document_sum), ("min_term_sum", min_term_sum)):
        if isinstance(value, bool) or not isinstance(value, Real) or value != value or value < 0:
            raise InvalidArgument(f"{name} must be a number, 0 or more, not {brief(value)}.")


def pruned(m: Array, min_document_sum: float, min_term_sum: float, until_stable: bool) -> Array:
    """`prune` of an array in memory, without its checks and its warning."""
    while True:
        documents = reaching(ops.sum(m, over="columns"), min_document_sum)
        terms = reaching(ops.sum(m, over="rows"), min_term_sum)
        rest = ops.extract(m, rows=documents.rows, columns=terms.columns)
        if not until_stable or rest.shape == m.shape:
            return rest
        m = rest


class Margin(NamedTuple):
    """How many sums an axis has, and the largest that is not zero, if there is one."""

    size: int
    largest: tuple[Any, ...]


def _both(parts: list[Margin]) -> Margin:
    largest = sorted(value for part in parts for value in part.largest)[-1:]
    return Margin(sum(part.size for part in parts), tuple(largest))


@primitive(
    Kind.ARRAY,
    Kind.OTHER,
    metadata=dropped,
    ignores_zero_columns=True,  # They change only the number of terms that a warning gives.
    on_batches=lambda call, batches: Fold(_both),
)
def _margin(sums: Array) -> Margin:
    body = sums._body.plain()
    values = body.carrier.join(
        [body.cells.values, body.carrier.full(int(body.shows_fill()), body.fill)]
    )
    values = values[values != 0]
    largest = body.carrier.decode(values[[values.argmax()]]) if len(values) else []
    return Margin(sums.shape[0] * sums.shape[1], tuple(largest))


@operation
def _warning(
    documents: Margin, terms: Margin, kept: tuple[int, int], least: tuple[float, float]
) -> str | None:
    is_emptied = 0 in kept and documents.size and terms.size
    return _message(documents, terms, kept, least) if is_emptied else None


def nothing_left(m: Array, rest: Array, min_document_sum: float, min_term_sum: float) -> str:
    documents, terms = (_margin(ops.sum(m, over=axis)) for axis in ("columns", "rows"))
    return _message(documents, terms, rest.shape, (min_document_sum, min_term_sum))


def _message(
    documents: Margin, terms: Margin, kept: tuple[int, int], least: tuple[float, float]
) -> str:
    longest, commonest = max(documents.largest, default=0), max(terms.largest, default=0)
    return (
        f"Pruning left no counts: it kept {kept[0]:,} of {plural(documents.size, 'document')} "
        f"and {kept[1]:,} of {plural(terms.size, 'term')}.\n"
        f"The minimum document sum is {least[0]:,} and the largest is {longest:,}; "
        f"the minimum term sum is {least[1]:,} and the largest is {commonest:,}."
    )
