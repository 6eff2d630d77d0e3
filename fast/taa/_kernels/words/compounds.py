"""Joins the tokens of each compound into one."""

import numpy as np
from numpy.typing import NDArray

from taa._kernels.compiler import kernel


@kernel
def join(
    ids: NDArray[np.int32],
    places: NDArray[np.int64],
    lengths: NDArray[np.int64],
    compounds: NDArray[np.int64],
) -> int:
    """Put each compound's id in place of its tokens, and close up. Return how many ids are left."""
    read = written = 0
    for match in range(len(places) + 1):
        stop = places[match] if match < len(places) else len(ids)
        for at in range(stop - read):
            ids[np.uint64(written + at)] = ids[np.uint64(read + at)]
        written += stop - read
        if match < len(places):
            ids[written] = compounds[match]
            read, written = stop + lengths[match], written + 1
    return written
