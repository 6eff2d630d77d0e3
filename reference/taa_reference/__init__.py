"""The executable specification of text associative arrays."""
