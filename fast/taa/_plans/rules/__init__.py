"""Rules turn algebra into algebra. Each is a law, with its side conditions."""
