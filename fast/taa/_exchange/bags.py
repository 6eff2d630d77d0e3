"""Arrays from gensim's corpora, which are bags of (term number, value)."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from taa._arrays import Array, Semiring
from taa._base.errors import DuplicateKey, InvalidArgument, UnknownKey, brief
from taa._exchange.matrices import axis_keys, from_entries
from taa._keys import Key, key_set
from taa._keys.positions import owners, starts_of


def from_gensim(
    corpus: Iterable[Iterable[tuple[int, Any]]],
    id2word: Mapping[int, Key],
    *,
    rows: Iterable[Key] | None = None,
    semiring: Semiring | None = None,
) -> Array:
    """The array of a gensim corpus. Its columns are the words of `id2word`, by their numbers.

    `id2word` is a dict or a gensim `Dictionary`. The other arguments are `from_scipy`'s.
    """
    if not isinstance(id2word, Mapping) or not isinstance(corpus, Iterable):
        raise InvalidArgument("from_gensim needs a corpus, and a mapping from numbers to words.")
    positions = {number: at for at, number in enumerate(sorted(id2word))}
    columns = key_set([id2word[number] for number in positions])
    sizes: list[int] = []
    across: list[int] = []
    values: list[Any] = []
    for document, bag in enumerate(corpus):
        cells = _cells(document, bag)
        try:
            across.extend(map(positions.__getitem__, cells))
        except KeyError as error:
            raise UnknownKey(
                f"Document {document:,} has the term number {error}, which id2word lacks."
            ) from None
        values.extend(cells.values())
        sizes.append(len(cells))
    row_keys, down = axis_keys(rows, len(sizes), "rows"), owners(starts_of(np.array(sizes, int)))
    vector = np.fromiter(values, object, len(values))
    return from_entries(row_keys, columns, down, np.array(across, int), vector, semiring)


def _cells(document: int, bag: Any) -> dict[int, Any]:
    try:
        pairs = list(bag)
        cells = dict(pairs)
    except (TypeError, ValueError):
        raise InvalidArgument(
            f"Document {document:,} must be pairs (term number, value), not {brief(bag)}."
        ) from None
    if len(cells) < len(pairs):
        raise DuplicateKey(f"Document {document:,} gives a term twice: {brief(pairs)}.")
    return cells
