"""Conditions written in SQL, such as `year > 2000`, held as sqlglot trees.

`evaluation` drives the steps: `dialect` tokenizes a condition, `parsing` builds its tree,
`normalising` and `coercion` rewrite the tree, and `rendering` writes it as SQL for Polars. These
modules import sqlglot, so they are imported on first use.
"""


class Refused(Exception):
    """Why a condition cannot be used. The caller adds the condition's text."""
