"""The catalogue of laws, and of statements that are tempting and false.

Each is stated once, as a function of any backend that returns both sides. That one statement
serves the random tests, the proofs and the list in the specification.
"""

from taa_reference.laws._catalogue import LAWS
from taa_reference.laws._conditions import Condition
from taa_reference.laws._counterexamples import Counterexample, find_counterexample
from taa_reference.laws._law import Law

__all__ = ["LAWS", "Condition", "Counterexample", "Law", "find_counterexample"]
