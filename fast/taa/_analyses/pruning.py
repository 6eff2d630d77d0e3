"""Pruning by marginal sums: steps 9 to 11 of the paper's Figure 3."""

from numbers import Real

from taa import _operators as ops
from taa._analyses.weighting import require_counts
from taa._arrays import Array
from taa._base.dispatch import operation
from taa._base.errors import InvalidArgument, brief
from taa._base.notes import note, plural
from taa._text.tokenizer import require_flag


@operation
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
    require_counts(m, "prune")
    require_thresholds(min_document_sum, min_term_sum, until_stable)
    rest = pruned(m, min_document_sum, min_term_sum, until_stable)
    if 0 in rest.shape and 0 not in m.shape:
        note(nothing_left(m, rest, min_document_sum, min_term_sum))
    return rest


def require_thresholds(min_document_sum: object, min_term_sum: object, until_stable: bool) -> None:
    require_flag("until_stable", until_stable)
    for name, value in (("min_document_sum", min_document_sum), ("min_term_sum", min_term_sum)):
        if isinstance(value, bool) or not isinstance(value, Real) or value != value or value < 0:
            raise InvalidArgument(f"{name} must be a number, 0 or more, not {brief(value)}.")


def pruned(m: Array, min_document_sum: float, min_term_sum: float, until_stable: bool) -> Array:
    while True:
        documents = ops.filter(ops.sum(m, over="columns"), lambda x: x >= min_document_sum)
        terms = ops.filter(ops.sum(m, over="rows"), lambda x: x >= min_term_sum)
        rest = ops.extract(m, rows=documents.rows, columns=terms.columns)
        if not until_stable or rest.shape == m.shape:
            return rest
        m = rest


def nothing_left(m: Array, rest: Array, min_document_sum: float, min_term_sum: float) -> str:
    longest, commonest = (
        max((value for _, value in ops.sum(m, over=axis).items()), default=0)
        for axis in ("columns", "rows")
    )
    return (
        f"Pruning left no counts: it kept {rest.shape[0]:,} of {plural(m.shape[0], 'document')} "
        f"and {rest.shape[1]:,} of {plural(m.shape[1], 'term')}.\n"
        f"The minimum document sum is {min_document_sum:,} and the largest is {longest:,}; "
        f"the minimum term sum is {min_term_sum:,} and the largest is {commonest:,}."
    )
