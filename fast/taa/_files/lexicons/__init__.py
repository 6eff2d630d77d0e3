"""Reads lexicons in the file formats in which they are published."""
