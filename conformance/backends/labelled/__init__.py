"""Keys and argument checks for engines that number their rows and columns.

The GraphBLAS and DuckDB backends share this. It imports nothing from the project, and does no
arithmetic: every ⊕, ⊙ and comparison of values is the engine's.
"""
