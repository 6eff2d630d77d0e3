"""SQL conditions as sqlglot trees. Importing any module here imports sqlglot.

A condition goes through `parsing`, then `coercion`, and `rendering` gives it to Polars.
"""


class Refused(Exception):
    """Why a condition cannot be used. The caller adds the condition's text."""
