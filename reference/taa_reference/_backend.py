"""Figures and laws run on any backend, so they can assume no type."""

from typing import Any, TypeAlias

Backend: TypeAlias = Any
"""A module with the names of the algebra, such as `taa_reference` or `taa`."""

AnyArray: TypeAlias = Any
"""An array of whichever backend is in use."""
