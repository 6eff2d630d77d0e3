"""Choosing cases, judging answers and shrinking failures."""
