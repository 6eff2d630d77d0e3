"""Bounded proofs of the laws, and proofs of the semiring axioms."""
