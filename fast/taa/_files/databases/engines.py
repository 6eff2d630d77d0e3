"""Opens a connection with the right driver."""

from taa._base.errors import InvalidArgument
from taa._base.forks import require_polars
from taa._files.databases.addresses import Address
from taa._files.databases.connections import Connection
from taa._files.databases.duckdb import DuckDB
from taa._files.databases.postgresql import PostgreSQL
from taa._files.databases.sqlite import SQLite


def connect_to(address: Address, *, writes: bool = False, query: str | None = None) -> Connection:
    """Opens a transaction. Without `writes` it is read-only, and no file is created.

    `query` is the user's own SQL, if any will be run. DuckDB is then denied other files.
    """
    require_polars("A database")
    if address.path is None:
        return PostgreSQL(address, writes=writes)
    if not writes and not address.path.is_file():
        raise InvalidArgument(f"Cannot open {address}: there is no file {address.path}.")
    if address.engine == "sqlite":
        return SQLite(address, writes=writes)
    return DuckDB(address, writes=writes, reaches_files=query is None)
