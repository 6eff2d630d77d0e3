"""Random cases: keys, values, valid calls, invalid calls and programs."""
