"""Layers of tagged text: term-index matrices of one document that share their positions."""

from collections.abc import Callable, Mapping, Sequence

from taa_reference._backend import AnyArray, Backend
from taa_reference._keys import Key
from taa_reference.figures._idioms import observed_rows


def tokens(
    ops: Backend,
    document: Key,
    tagged: Sequence[Mapping[str, str | None]],
    layer: str,
    where: Callable[[Mapping[str, str | None]], bool] = lambda token: True,
) -> AnyArray:
    """N ⊗ 𝔼, where N((d, t), i) = 1 if token i has t in the layer, and 𝔼(i, i) = 1 if it is kept.

    The product keeps every column, so a token that fails `where` leaves a gap.
    """
    at = dict(enumerate(tagged, start=1))
    cells = {((document, at[i][layer]), i): 1 for i in at if at[i][layer] is not None}
    n = ops.array(cells, columns=list(at))
    e = ops.array({(i, i): 1 for i in at if where(at[i])}, rows=list(at), columns=list(at))
    return observed_rows(ops, ops.matmul(n, e))
