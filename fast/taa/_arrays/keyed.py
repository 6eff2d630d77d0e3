"""What printing and exporting need of an array. `Array` imports them, so they cannot import it."""

from typing import Protocol

import numpy as np

from taa._arrays.bodies import Body, Flipped
from taa._arrays.carriers import Values
from taa._arrays.cells import Cells
from taa._arrays.ranked import Ranked
from taa._arrays.semirings import Semiring
from taa._keys import KeySet


class Keyed(Protocol):
    """A body with keys for its rows and columns. `Array` is the only class of this kind."""

    _body: Body

    @property
    def rows(self) -> KeySet: ...
    @property
    def columns(self) -> KeySet: ...
    @property
    def shape(self) -> tuple[int, int]: ...
    @property
    def semiring(self) -> Semiring: ...


def sparse_cells(a: Keyed) -> Cells:
    """Every cell that is not zero. A non-zero fill or a view is written out, within the limit."""
    return a._body.as_stored().with_zero_fill().cells


def count_nonzero(a: Keyed) -> int:
    body = a._body.original if isinstance(a._body, Flipped) else a._body
    carrier, (height, width) = body.carrier, body.shape

    def count(values: Values) -> int:
        return int(np.count_nonzero(carrier.differ(values, carrier.full(1, carrier.zero))))

    if isinstance(body, Ranked):
        return height * (width if body.table is None else count(body.table))
    stored = body.as_stored()
    if stored.is_sparse:
        return stored.cells.count
    cells, backgrounds = stored.cells, stored.backgrounds(stored.cells.columns)
    per_row = count(backgrounds) + count(carrier.full(1, stored.fill)) * (width - len(backgrounds))
    return height * per_row - count(backgrounds[cells.indices]) + count(cells.values)
