"""Plans: recorded calls, rewritten by laws, and run in batches here or on a cluster."""
