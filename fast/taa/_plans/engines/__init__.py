"""Engines run a graph: in memory, in batches, or on Dask. They name no operator."""
