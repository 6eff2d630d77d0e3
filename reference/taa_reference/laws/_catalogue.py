"""All laws, in the order in which they are presented."""

from collections.abc import Mapping
from types import MappingProxyType, ModuleType

from taa_reference.laws import (
    _non_laws,
    _of_cells,
    _of_expand,
    _of_extract,
    _of_maps,
    _of_merge,
    _of_padding,
    _of_positions,
    _of_products,
    _of_ranks,
    _of_sums,
    _of_text,
    _of_transpose,
)
from taa_reference.laws._law import Law

CHAPTERS = [
    _of_cells,
    _of_products,
    _of_transpose,
    _of_extract,
    _of_maps,
    _of_sums,
    _of_expand,
    _of_positions,
    _of_text,
    _of_merge,
    _of_ranks,
    _of_padding,
    _non_laws,
]


def laws_of(chapter: ModuleType) -> list[Law]:
    entries = [entry for entry in vars(chapter).values() if isinstance(entry, Law)]
    return [entry for entry in entries if entry.sides.__module__ == chapter.__name__]


LAWS: Mapping[str, Law] = MappingProxyType(
    {law.id: law for chapter in CHAPTERS for law in laws_of(chapter)}
)
"""Every law and non-law, by its id. An id keeps its meaning for ever."""
