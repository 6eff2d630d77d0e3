"""How a function declares itself as a step of plans, and how its batches are put together.

The graph and the engines read these declarations, so they need no list of operators.
"""
