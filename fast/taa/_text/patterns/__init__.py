"""Runs token patterns as compiled automata, with exactly the matches that Python's `re` finds.

`program` turns a pattern into a nondeterministic automaton, `automaton` makes that deterministic,
and `table` runs it over batches of text. Each raises `NeedsRe` for what it cannot do.
"""
