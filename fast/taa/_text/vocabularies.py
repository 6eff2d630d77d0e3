"""Unites the vocabularies of batches as bytes, with no Python string made for a term."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from taa._keys import KeySet, Utf8, with_tokenization
from taa._keys.columns import Atoms, Column, Mixed, concatenate
from taa._keys.explicit import Coded, Pooled, first_appearances
from taa._keys.pools import ListPool, Pool
from taa._keys.positions import Indices, every
from taa._keys.ranking import Ranking
from taa._primitives.batches import Terms
from taa._text import strings


def sorted_terms() -> Terms:
    """Declares that batches have their own terms, whose union is to be in canonical order."""
    return Terms(_sorted, in_order=True, is_sorted=True)


def terms_as_they_appear() -> Terms:
    """Declares that the union of the batches' terms is in order of first appearance."""
    return Terms(_as_they_appear)


def _as_they_appear(parts: list[KeySet]) -> tuple[KeySet, Indices]:
    united, positions = first_appearances(_end_to_end(parts))
    return with_tokenization(united, *(part._tokenization for part in parts)), positions


def _sorted(parts: list[KeySet]) -> tuple[KeySet, Indices]:
    """The sorted union of the key sets, and the position in it of each key of each part."""
    keys = _end_to_end(parts)
    ranking = Ranking(keys)
    united: KeySet
    if isinstance(keys, Atoms) and ranking.bound == keys.pool.size:
        united = Pooled(keys.pool)
    else:
        examples = np.empty(ranking.bound, np.int64)
        examples[ranking.codes] = np.arange(keys.size)
        united = Coded(keys.take(examples), is_canonical=True)
    return with_tokenization(united, *(part._tokenization for part in parts)), ranking.codes


def _end_to_end(parts: list[KeySet]) -> Column:
    return concatenate(_in_one_pool([part._column(every(part.size)) for part in parts]))


def _in_one_pool(columns: list[Column]) -> list[Column]:
    """Recode the columns into one shared pool, if all their pools are UTF-8 buffers."""
    pools = list(dict.fromkeys(pool for column in columns for pool in _pools(column) if pool.size))
    sources: list[Any] = [pool._source if isinstance(pool, ListPool) else None for pool in pools]
    if not pools or not all(isinstance(source, Utf8) for source in sources):
        return columns
    terms, ranks = strings.rank(strings.concatenate(list(map(strings.of, sources))))
    ends = np.cumsum([pool.size for pool in pools])
    codes = dict(zip(pools, np.split(ranks.astype(np.int64), ends[:-1]), strict=True))
    united = ListPool(terms)
    return [_renumbered(column, united, codes) for column in columns]


def _renumbered(column: Any, united: Pool, codes: dict[Pool, Indices]) -> Any:
    if isinstance(column, Atoms):
        return Atoms(united, codes[column.pool][column.codes] if column.size else column.codes)
    field = "members" if isinstance(column, Mixed) else "parts"
    inner = tuple(_renumbered(part, united, codes) for part in getattr(column, field))
    return replace(column, **{field: inner})


def _pools(column: Column) -> Iterator[Pool]:
    if isinstance(column, Atoms):
        yield column.pool
        return
    for part in column.members if isinstance(column, Mixed) else column.parts:
        yield from _pools(part)
