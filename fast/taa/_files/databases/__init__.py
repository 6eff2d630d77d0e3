"""Reading documents from PostgreSQL, SQLite and DuckDB, and writing results to them as tables.

`addresses` and `source` are quick to import. The other modules load Polars or a driver, so they are
imported on first use.
"""
