"""The product kernel for a semiring whose operations arrive as source text."""

import math
from collections.abc import Callable
from functools import lru_cache
from textwrap import indent
from typing import Any

import numpy as np

from taa._kernels.algebra import arithmetic
from taa._kernels.algebra.product import Operator, over_compiled
from taa._kernels.compiler import step


@lru_cache(maxsize=32)
def product(add: str, multiply: str) -> Callable[..., int]:
    return over_compiled(_compile(add), _compile(multiply))


def _compile(body: str) -> Operator:
    # The text holds only the tracer's own names, operators and printed numbers.
    names: dict[str, Any] = {"math": math, "np": np, "inf": math.inf, "nan": math.nan}
    for name in ("checked_plus", "checked_minus", "checked_times"):
        names[name] = getattr(arithmetic, name)
    exec(f"def operate(a, b):\n{indent(body, '    ')}", names)
    operator: Operator = step(names["operate"])
    return operator
