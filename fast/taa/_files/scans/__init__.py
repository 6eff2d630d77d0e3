"""Files as a source: surveyed once, and then read in parts as often as a plan needs."""
