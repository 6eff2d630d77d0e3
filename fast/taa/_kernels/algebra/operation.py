"""The arithmetic that kernels have built in. Importing this file does not import Numba."""

from enum import IntEnum


class Operation(IntEnum):
    PLUS = 0
    TIMES = 1
    MINIMUM = 2
    MAXIMUM = 3
