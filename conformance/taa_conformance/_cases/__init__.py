"""Test cases: their data types, their JSON form, and the answers that the reference gives."""
