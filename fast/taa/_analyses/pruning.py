"""Pruning by marginal sums (steps 9 to 11 of the paper's Figure 3) and by document frequency."""

from numbers import Integral, Real
from typing import Any, NamedTuple, TypeAlias

from taa import _operators as ops
from taa._analyses.shared_steps import (
    apply_to_nonzero,
    as_counts,
    checked,
    positive,
    reaching,
    warn,
)
from taa._analyses.stable_pruning import stably_pruned
from taa._analyses.weighting import occurrences
from taa._arrays import Array
from taa._base.dispatch import composition, operation
from taa._base.errors import InvalidArgument, brief
from taa._base.notes import plural
from taa._keys import KeySet
from taa._operators.key_steps import size
from taa._primitives.batches import Fold, Kind
from taa._primitives.declaration import dropped, primitive
from taa._text.tokenizer import require_flag


@composition
def prune(
    m: Array,
    *,
    min_document_sum: float = 0,
    min_term_sum: float = 0,
    until_stable: bool = False,
    min_df: float = 0,
    max_df: float = 1.0,
) -> Array:
    """Keep the rows and the columns whose sums reach their thresholds.

    Both kinds of sum are taken before anything is removed, so what remains can fall short of the
    thresholds, and can even be all zero. `until_stable=True` repeats until no sum does.

    `min_df` and `max_df` also limit how many documents a term is in. As in scikit-learn, an
    integer is a number of documents, a float is a share of them, and a term at a limit stays.
    These two are judged once, on the matrix as it is given.

    >>> m = taa.document_term_matrix(["a a b", "a c"])
    >>> taa.prune(m, min_document_sum=2, min_term_sum=2).shape
    (2, 1)
    >>> taa.prune(m, min_document_sum=2, min_term_sum=2, until_stable=True).shape
    (1, 1)
    >>> list(taa.prune(m, max_df=0.5).columns)
    ['b', 'c']
    """
    m = as_counts(m, "prune")
    require_thresholds(min_document_sum, min_term_sum, until_stable)
    require_df_limits(min_df, max_df)
    lengths, totals = ops.sum(m, over="columns"), ops.sum(m, over="rows")
    documents = reaching(lengths, min_document_sum).rows
    terms = _within_df_limits(reaching(totals, min_term_sum).columns, m, min_df, max_df)
    rest, shape = ops.extract(m, rows=documents, columns=terms), (size(documents), size(terms))
    if until_stable and isinstance(rest, Array):
        rest = pruned(rest, min_document_sum, min_term_sum, until_stable=True)
        shape = rest.shape
    elif until_stable:
        rest, shape = stably_pruned(rest, min_document_sum, min_term_sum)
    least = min_document_sum, min_term_sum, min_df, max_df
    return checked(rest, warn, _warning(_margin(lengths), _margin(totals), shape, least))


def require_thresholds(min_document_sum: object, min_term_sum: object, until_stable: bool) -> None:
    require_flag("until_stable", until_stable)
    for name, value in (("min_document_sum", min_document_sum), ("min_term_sum", min_term_sum)):
        if isinstance(value, bool) or not isinstance(value, Real) or value != value or value < 0:
            raise InvalidArgument(f"{name} must be a number, 0 or more, not {brief(value)}.")


def require_df_limits(min_df: float, max_df: float) -> None:
    for name, limit in (("min_df", min_df), ("max_df", max_df)):
        is_number = isinstance(limit, Real) and not isinstance(limit, bool)
        if not (is_number and limit >= 0 and (_is_count(limit) or limit <= 1)):
            raise InvalidArgument(
                f"{name} must be a number of documents, such as 5, or a share from 0.0 to 1.0, "
                f"not {brief(limit)}."
            )
    if _is_count(min_df) == _is_count(max_df) and min_df > max_df:
        raise InvalidArgument(f"min_df is {min_df:,}, which is more than max_df, {max_df:,}.")


def _is_count(limit: object) -> bool:
    return isinstance(limit, Integral)


def _has_df_limits(min_df: float, max_df: float) -> bool:
    return min_df > 0 or _is_count(max_df) or max_df < 1


def _within_df_limits(terms: KeySet, m: Array, min_df: float, max_df: float) -> KeySet:
    """Those of the terms that are in neither too few nor too many of the matrix's documents."""
    if not _has_df_limits(min_df, max_df):
        return terms
    frequencies = occurrences(m)
    if min_df:
        terms &= ops.filter(frequencies, positive).columns
    outliers = apply_to_nonzero(frequencies, _is_outlier, size(m.rows), min_df, max_df)
    return terms - ops.filter(outliers, positive).columns


def _is_outlier(df: int, documents: int, min_df: float, max_df: float) -> float:
    """1.0 if the document frequency is outside the limits, and otherwise 0.0.

    It divides the frequency, and does not multiply the limit, since 0.29 × 100 rounds below 29.
    """
    low, high = (df if _is_count(limit) else df / documents for limit in (min_df, max_df))
    return float(low < min_df or high > max_df)


def pruned(
    m: Array,
    min_document_sum: float,
    min_term_sum: float,
    until_stable: bool,
    min_df: float = 0,
    max_df: float = 1.0,
) -> Array:
    """`prune` of an array in memory, without its checks and its warning."""
    while True:
        documents = reaching(ops.sum(m, over="columns"), min_document_sum)
        terms = reaching(ops.sum(m, over="rows"), min_term_sum).columns
        rest = ops.extract(
            m, rows=documents.rows, columns=_within_df_limits(terms, m, min_df, max_df)
        )
        if not until_stable or rest.shape == m.shape:
            return rest
        m, min_df, max_df = rest, 0, 1.0  # Only the first round judges document frequencies.


# min_document_sum, min_term_sum, min_df and max_df. A plan compares a plain tuple by its values,
# so two equal calls of `prune` share their steps.
Thresholds: TypeAlias = tuple[float, float, float, float]


class Margin(NamedTuple):
    """How many sums an axis has, and the largest. `largest` is empty if all of them are zero."""

    size: int
    largest: tuple[Any, ...]


def _merged_margins(parts: list[Margin]) -> Margin:
    largest = sorted(value for part in parts for value in part.largest)[-1:]
    return Margin(sum(part.size for part in parts), tuple(largest))


@primitive(
    Kind.ARRAY,
    Kind.OTHER,
    metadata=dropped,
    ignores_zero_columns=True,  # They change only the number of terms that a warning gives.
    on_batches=lambda call, batches: Fold(_merged_margins),
)
def _margin(sums: Array) -> Margin:
    body = sums._body.with_one_fill()
    values = body.carrier.join(
        [body.cells.values, body.carrier.full(int(body.shows_fill()), body.fill)]
    )
    values = values[values != 0]
    largest = body.carrier.decode(values[[values.argmax()]]) if len(values) else []
    return Margin(sums.shape[0] * sums.shape[1], tuple(largest))


@operation
def _warning(
    documents: Margin, terms: Margin, kept: tuple[int, int], least: Thresholds
) -> str | None:
    is_emptied = 0 in kept and documents.size and terms.size
    return _message(documents, terms, kept, least) if is_emptied else None


def nothing_left(
    m: Array,
    rest: Array,
    min_document_sum: float,
    min_term_sum: float,
    min_df: float = 0,
    max_df: float = 1.0,
) -> str:
    """The message that explains why pruning `m` left no counts in `rest`."""
    documents, terms = (_margin(ops.sum(m, over=axis)) for axis in ("columns", "rows"))
    return _message(documents, terms, rest.shape, (min_document_sum, min_term_sum, min_df, max_df))


def _message(documents: Margin, terms: Margin, kept: tuple[int, int], least: Thresholds) -> str:
    min_document_sum, min_term_sum, min_df, max_df = least
    longest, commonest = max(documents.largest, default=0), max(terms.largest, default=0)
    message = (
        f"Pruning left no counts: it kept {kept[0]:,} of {plural(documents.size, 'document')} "
        f"and {kept[1]:,} of {plural(terms.size, 'term')}.\n"
        f"The minimum document sum is {min_document_sum:,} and the largest is {longest:,}; "
        f"the minimum term sum is {min_term_sum:,} and the largest is {commonest:,}."
    )
    if _has_df_limits(min_df, max_df):
        message += (
            f"\nmin_df is {min_df:,} and max_df is {max_df:,}. "
            "An integer is a number of documents, and a float is a share of them."
        )
    return message
