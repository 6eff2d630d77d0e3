"""Checks on arguments that keys, semirings and operators share."""

from typing import Any

from taa_reference._errors import InvalidArgument, TooLarge

MOST_CELLS = 5_000_000
MOST_PRODUCTS = 100_000_000


def plain(thing: Any) -> Any:
    """The Python value of a NumPy scalar; anything else as it is."""
    is_numpy_scalar = type(thing).__module__ == "numpy" and getattr(thing, "shape", None) == ()
    return thing.item() if is_numpy_scalar else thing


def require_callable(function: object) -> None:
    if not callable(function):
        raise InvalidArgument(f"Expected a function, found {function!r}.")


def require_at_most(limit: int, count: int) -> None:
    if count > limit:
        raise TooLarge(
            f"The reference spells out every key, cell and product, and stops at {limit:,}; "
            f"this needs at least {count:,}. Use a smaller input, or the sparse package taa."
        )
