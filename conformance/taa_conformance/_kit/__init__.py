"""The adapter kit, which turns an array library into a backend.

The library may address its rows and columns by position or by string label. The kit translates the
algebra's keys into either.
"""
