"""Key sets in a saved file: a table in which each may be built from earlier ones."""

from itertools import combinations
from typing import Any

import numpy as np

from taa._base.errors import TooLarge
from taa._exchange.saved.archive import ArchiveReader, ArchiveWriter, JsonObject, require
from taa._exchange.saved.key_vectors import is_constant, read_keys, write_keys
from taa._exchange.saved.values import decode, encode
from taa._keys import KeySet, Product, key_set, without
from taa._keys.columns import Atoms, Column, Tuples
from taa._keys.composite import Concatenation, Without
from taa._keys.explicit import Coded, Pooled
from taa._keys.overlap import common_size, range_of
from taa._keys.per_document import DocumentPairs, DocumentTerms, Grouped
from taa._keys.pools import RangePool
from taa._keys.positions import every, is_increasing, owners
from taa._keys.ranking import Ranking

# Without these limits, a few lines of manifest could describe a key of 2³² atoms, or a set whose
# size is an integer too long to fit in memory.
MOST_PARTS = 4096
MOST_LEVELS = 100
MOST_SIZE_BITS = 65_536


class _Limits:
    """Checks the limits on key sets. Writing and reading share it, so any saved file loads."""

    def __init__(self) -> None:
        self._measures: list[tuple[int, int]] = []

    def _admit(self, size: int, sources: list[int]) -> None:
        """Note the next key set, which is built from the sets numbered `sources`, or refuse it."""
        parts = 1 + sum(self._measures[source][0] for source in sources)
        levels = 1 + max((self._measures[source][1] for source in sources), default=0)
        self._measures.append((parts, levels))
        if (
            max(parts, len(self._measures)) > MOST_PARTS
            or levels > MOST_LEVELS
            or size.bit_length() > MOST_SIZE_BITS
        ):
            raise TooLarge(
                f"A saved key set is made of at most {MOST_PARTS:,} others, {MOST_LEVELS} levels "
                f"deep, and has fewer than 2^{MOST_SIZE_BITS} keys. This one is beyond that."
            )


def _sources(node: JsonObject) -> list[Any]:
    """The numbers of the key sets from which this one is built."""
    named = [node[role] for role in ("left", "right", "of", "documents") if role in node]
    return named + list(node.get("parts", []))


class KeySetWriter(_Limits):
    def __init__(self, writer: ArchiveWriter) -> None:
        super().__init__()
        self.nodes: list[JsonObject] = []
        self._writer = writer
        self._numbers: dict[object, int] = {}

    def add(self, keys: KeySet) -> int:
        """The set's number in the table."""
        if keys._identity not in self._numbers:
            node = self._node(keys)
            self._admit(keys.size, _sources(node))
            self._numbers[keys._identity] = len(self.nodes)
            self.nodes.append(node)
        return self._numbers[keys._identity]

    def _node(self, keys: KeySet) -> JsonObject:
        writer = self._writer
        if (span := range_of(keys)) is not None:
            return {"kind": "range", "first": encode(span.start), "size": encode(keys.size)}
        if isinstance(keys, Product | DocumentPairs):
            kind = "product" if isinstance(keys, Product) else "product_by_document"
            return {"kind": kind, "left": self.add(keys._left), "right": self.add(keys._right)}
        if isinstance(keys, DocumentTerms):
            return {
                "kind": "terms_by_document",
                "documents": self.add(keys._documents),
                "sizes": writer.numbers(keys._sizes),
                "terms": write_keys(writer, keys._all_terms),
            }
        if isinstance(keys, Concatenation) and not keys._in_memory:
            return {"kind": "chain", "parts": [self.add(part) for part in keys._parts]}
        if isinstance(keys, Without) and not keys._in_memory:
            whole = self.add(keys._parent)
            return {"kind": "except", "of": whole, "positions": writer.numbers(keys._marked)}
        column = keys._column(keys._every("Saving these keys"))
        return {"kind": "list", "size": keys.size, "keys": write_keys(writer, column)}


class KeySetReader(_Limits):
    def __init__(self, reader: ArchiveReader, nodes: list[Any]) -> None:
        super().__init__()
        self._reader = reader
        self._sets: list[KeySet] = []
        for node in nodes:
            keys = self._build(node)
            self._admit(keys.size, _sources(node))
            self._sets.append(keys)

    def __getitem__(self, number: Any) -> KeySet:
        require(type(number) is int and 0 <= number < len(self._sets), "a key set is missing")
        keys: KeySet = self._sets[number]
        return keys

    def _build(self, node: Any) -> KeySet:
        match node:
            case {"kind": "range", "first": first, "size": size}:
                first, size = decode(first), decode(size)
                require(type(first) is type(size) is int and size >= 0, "a range is malformed")
                return Pooled(RangePool(first, size))
            case {"kind": "list", "size": int(size), "keys": keys} if size >= 0:
                return _listed(read_keys(self._reader, keys, int(size)))
            case {"kind": "product", "left": left, "right": right}:
                return Product(self[left], self[right])
            case {"kind": "chain", "parts": [_, *_] as numbers} if len(numbers) < MOST_PARTS:
                parts = [self[number] for number in numbers]
                shared = any(common_size(a, b) for a, b in combinations(parts, 2))
                require(not shared, "a key repeats")
                return Concatenation(parts)
            case {"kind": "except", "of": whole, "positions": name}:
                positions = self._reader.positions(name, self[whole].size, increasing=True)
                return without(self[whole], positions)
            case {"kind": "terms_by_document", "documents": owner, "sizes": name, "terms": terms}:
                return self._by_document(self[owner], name, terms)
            case {"kind": "product_by_document", "left": left, "right": right}:
                return DocumentPairs(self._grouped(left), self._grouped(right))
        raise ValueError("a key set is malformed")

    def _grouped(self, number: Any) -> Grouped:
        keys = self[number]
        if not isinstance(keys, DocumentTerms | DocumentPairs):
            raise ValueError("a product by document has a factor without documents")
        return keys

    def _by_document(self, documents: KeySet, name: str, node: Any) -> KeySet:
        sizes = self._reader.positions(name, 2**31).astype(np.int64)
        require(len(sizes) == documents.size, f"{name} has the wrong length")
        terms = read_keys(self._reader, node, int(sizes.sum()))
        require(not is_constant(terms) or sizes.max(initial=0) < 2, "a key repeats")
        keys = DocumentTerms(documents, sizes, terms)
        numbers = key_set(range(documents.size))._column(owners(keys._starts.astype(np.int64)))
        _listed(Tuples(terms.size, (numbers, terms)))  # This checks that no key repeats.
        return keys


def _listed(column: Column) -> KeySet:
    """The key set of a column. A column that repeats a key is refused."""
    if column.size == 0:
        return key_set([])
    require(column.size == 1 or not is_constant(column), "a key repeats")
    if isinstance(column, Atoms) and np.array_equal(column.codes, every(column.pool.size)):
        return Pooled(column.pool)
    ranking = Ranking(column)
    require(ranking.bound == column.size, "a key repeats")
    return Coded(column, is_canonical=is_increasing(ranking.codes))
