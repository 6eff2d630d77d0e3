"""Tables and queries of PostgreSQL, SQLite and DuckDB as sources, and tables as results.

`addresses` and `source` are light. The other modules load Polars or a driver.
"""
