"""Times `taa` against its peers. Run it with `python -m benchmarks`; it is not installed."""
