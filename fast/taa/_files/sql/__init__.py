"""SQL conditions as sqlglot trees.

A condition goes through `parsing`, `normalising` and `coercion`, and `rendering` gives it to
Polars. These modules import sqlglot, so they are imported on first use.
"""


class Refused(Exception):
    """Why a condition cannot be used. The caller adds the condition's text."""
