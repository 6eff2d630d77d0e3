"""What a case is, how it is written down, and what the reference makes of it."""
