"""Parses the URL of a database, and keeps its password out of messages and pickles.

No error repeats any part of the URL, since in a malformed one any part may be the password.
"""

import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self
from urllib.parse import unquote

from taa._base.errors import InvalidArgument

# SQLAlchemy's URLs name a driver after a plus sign.
_URL = re.compile(r"\s*(postgres|postgresql|sqlite3?|duckdb)(?:\+\w+)?:(/.*)", re.I | re.S)
_SERVER = re.compile(r"//(?:([^/?]*)@)?([^/?@]*)(?:/([^?@=]*))?(?:\?(.*))?", re.S)
_HOST = re.compile(r"(?:\[([\w:.%]+)\]|([\w.%-]*))(?::([0-9]{0,5}))?")
_SECRETS = ("password", "sslpassword")
# The other parameters of libpq. An unknown name is refused, since it may be the rest of a password
# that holds "&".
_PARAMETER = re.compile(
    "host|hostaddr|port|dbname|user|passfile|require_auth|channel_binding|connect_timeout|options|"
    "client_encoding|(fallback_)?application_name|keepalives(_idle|_interval|_count)?|service|"
    "tcp_user_timeout|ssl(mode|negotiation|compression|cert|key|certmode|rootcert|crl|crldir|sni)|"
    "ssl_(min|max)_protocol_version|requirepeer|krbsrvname|gss(encmode|lib|delegation)|"
    "target_session_attrs|load_balance_hosts"
)


@dataclass(frozen=True)
class Address:
    """Where a database is: a file's `path`, or a server's `parameters` and `secrets`.

    Both dictionaries use libpq's names. `shown` is the URL without its password or parameters.
    """

    engine: str
    shown: str
    path: Path | None = None
    parameters: dict[str, str] = field(default_factory=dict, repr=False)
    secrets: dict[str, str] = field(default_factory=dict, repr=False)
    is_for_workers: bool = False

    def __str__(self) -> str:
        return self.shown

    def __getstate__(self) -> dict[str, Any]:
        """Leaves the secrets out of a pickle, which may be saved, unless it goes to a worker."""
        return vars(self if self.is_for_workers else replace(self, secrets={}))

    def __deepcopy__(self, memo: object) -> Self:
        """An address is immutable. The default copy would lose the secrets, as a pickle does."""
        return self


def address_in(given: object) -> Address | None:
    """The database that a URL, or a list of one URL, names. None for anything else."""
    places = given if isinstance(given, list | tuple) else [given]
    texts = (os.fspath(place) for place in places if isinstance(place, str | os.PathLike))
    found = next(filter(None, (_URL.fullmatch(str(text)) for text in texts)), None)
    if found is None:
        return None
    if len(places) > 1:
        raise InvalidArgument("A database must be the only source. Join tables with --query.")
    scheme, rest = found[1].lower().rstrip("3"), found[2]
    return _of_server(rest.strip()) if scheme.startswith("postgres") else _of_file(scheme, rest)


def _of_file(engine: str, rest: str) -> Address:
    name = rest.removeprefix("///")
    if name in (rest, "", ":memory:") or re.search(r"\?.*=", name):
        raise InvalidArgument(
            f"Write {engine}:///news.db for a file in this folder, or {engine}:////data/news.db "
            "for an absolute path, as a str and with no parameters."
        )
    path = Path(name if os.path.exists(name) else unquote(name)).expanduser()
    return Address(engine, f"{engine}:///{name}", path.absolute())


def _of_server(rest: str) -> Address:
    if not (parts := _SERVER.fullmatch(rest)):
        raise _malformed()
    login, hosts, database, query = (part or "" for part in parts.groups())
    user, _, password = login.partition(":")
    places = [_HOST.fullmatch(host) for host in hosts.split(",")]
    if not all(places):
        raise _malformed()
    given = {
        "user": user,
        "password": password,
        "host": ",".join(place[1] or place[2] for place in places if place),
        "port": ",".join(place[3] or "" for place in places if place),
        "dbname": database,
    }
    for pair in filter(None, query.split("&")):
        name, equals, value = pair.partition("=")
        name = unquote(name)
        is_known = name in _SECRETS or _PARAMETER.fullmatch(name)
        if not equals or not is_known or ("@" in value and name not in (*_SECRETS, "user")):
            raise _malformed()
        given[name] = value
    given = {name: unquote(value) for name, value in given.items() if value}
    secrets = {name: given.pop(name) for name in _SECRETS if name in given}
    if (
        ":" in given.get("user", "")
        or any(re.search(r"password\s*=", value, re.I) for value in given.values())
        or any(re.search("[\0\ud800-\udfff]", each) for each in (given | secrets).values())
    ):
        raise _malformed()
    shown = f"postgresql://{user}{'@' * bool(user)}{hosts}/{given.get('dbname', '')}"
    return Address("postgresql", shown, None, given, secrets)


def _malformed() -> InvalidArgument:
    return InvalidArgument(
        "The URL is not a str of the form postgresql://user:password@host:port/database?name=value "
        "with libpq's parameters. It is not repeated here, since it may hold a password.\n"
        "In a password, write @ / ? & % as %40 %2F %3F %26 %25, or use PGPASSWORD or ~/.pgpass."
    )
