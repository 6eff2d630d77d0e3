"""Reads files as people save them, in checked batches. Importing a module here imports Polars."""
