"""Keys and key sets. An array stores positions; only this package knows the keys behind them."""

from taa._keys.base import KeySet
from taa._keys.composite import Product, locate, pick, without
from taa._keys.explicit import UNIT_KEYS, key_set, vocabulary
from taa._keys.key import UNIT, Key
from taa._keys.ngrams import ngram_keys
from taa._keys.pools import Utf8
from taa._keys.relation import (
    Relation,
    inherit,
    with_one_tokenization,
    with_relation,
    with_tokenization,
)
from taa._keys.set_operations import require_equal, union_of

__all__ = [
    "UNIT",
    "UNIT_KEYS",
    "Key",
    "KeySet",
    "Product",
    "Relation",
    "Utf8",
    "inherit",
    "key_set",
    "locate",
    "ngram_keys",
    "pick",
    "require_equal",
    "union_of",
    "vocabulary",
    "with_one_tokenization",
    "with_relation",
    "with_tokenization",
    "without",
]
