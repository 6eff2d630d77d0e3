"""Engines run a graph in memory, in batches or on Dask, by the declarations of its steps."""
