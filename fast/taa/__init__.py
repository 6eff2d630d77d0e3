"""Text associative arrays, sparse and compiled."""
