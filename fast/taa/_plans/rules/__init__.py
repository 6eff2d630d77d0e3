"""Rules rewrite operators into other operators. Each applies a law under its side conditions."""
