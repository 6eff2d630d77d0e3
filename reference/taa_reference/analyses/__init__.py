"""An analyst's questions, each defined in a few lines of the paper's operators.

As in `taa_reference.figures`, each takes first `ops`, any module with the names of the algebra.
The functions of `taa` with the same names are tested against these.
"""

from taa_reference.analyses._comparing import group, keyness, prune
from taa_reference.analyses._dictionaries import count_names, score
from taa_reference.analyses._layers import tokens
from taa_reference.analyses._queries import matching
from taa_reference.analyses._similarity import neighbours, normalize

__all__ = [
    "count_names",
    "group",
    "keyness",
    "matching",
    "neighbours",
    "normalize",
    "prune",
    "score",
    "tokens",
]
