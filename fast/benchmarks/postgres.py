"""A throw-away PostgreSQL server on loopback, for the benchmark and the tests."""

import os
import secrets
import shutil
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

HOST, USER = "127.0.0.1", "analyst"


@dataclass(frozen=True)
class Server:
    port: int
    password: str

    def url(self, database: str = "postgres") -> str:
        return f"postgresql://{USER}:{self.password}@{HOST}:{self.port}/{database}"

    def connect(self, database: str = "postgres") -> Any:
        """An ADBC connection that commits each statement."""
        from adbc_driver_postgresql import dbapi

        return dbapi.connect(self.url(database), autocommit=True)


def programs() -> Path | None:
    """The folder of the server's programs. Debian keeps them off the PATH."""
    on_path = shutil.which("initdb")
    found = [Path(on_path)] if on_path else sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    return found[-1].resolve().parent if found else None


@contextmanager
def running_server() -> Iterator[Server]:
    """It asks for a password, and is deleted with its data when the block ends."""
    if (tools := programs()) is None:
        raise SystemExit("This needs a PostgreSQL server. On Debian: apt-get install postgresql")
    # The server refuses to run as root.
    owner = "nobody" if os.geteuid() == 0 else None
    with TemporaryDirectory(prefix="taa-postgres-") as folder:

        def run(program: str, *arguments: str) -> None:
            command = [str(tools / program), "-D", "data", *arguments]
            done = subprocess.run(command, cwd=folder, user=owner, capture_output=True, text=True)
            if done.returncode:
                raise RuntimeError(f"{program} failed:\n{done.stdout}{done.stderr}")

        server = Server(_free_port(), secrets.token_hex(12))
        Path(folder, "password").write_text(server.password)
        if owner:
            for path in (folder, Path(folder, "password")):
                shutil.chown(path, owner)
        login = f"--username={USER}", "--pwfile=password", "--auth=scram-sha-256"
        run("initdb", *login, "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync")
        settings = f"-h {HOST} -p {server.port} -c unix_socket_directories= -c fsync=off"
        run("pg_ctl", "start", "--wait", "--log=log", "-o", settings)
        try:
            yield server
        finally:
            run("pg_ctl", "stop", "--wait", "--mode=immediate")


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])
