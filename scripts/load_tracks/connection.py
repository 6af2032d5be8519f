"""Connects to the server, with the options and the password prompt that psql has."""

import argparse
import getpass
import sys
from typing import Any, cast

import psycopg2
from psycopg2 import extensions, extras


class Unusable(Exception):
    """Why no file can be loaded."""


def cause(error: psycopg2.Error) -> str:
    if not error.diag.message_primary:
        return " ".join(str(error).split())
    return ". ".join(filter(None, (error.diag.message_primary, error.diag.message_hint)))


def connect(options: argparse.Namespace) -> extensions.connection:
    settings = {"host": options.host, "port": options.port, "user": options.username}
    name = options.dbname or ""
    try:
        if "=" in name or name.startswith(("postgresql://", "postgres://")):
            settings |= cast(Any, extensions).parse_dsn(name)
        else:
            settings["dbname"] = options.dbname
        settings |= {"client_encoding": "UTF8", "fallback_application_name": "frechet-load"}
        may_ask = sys.stdin is not None and sys.stdin.isatty() and not options.no_password
        connection = attempt(settings, ask_first=options.password, may_ask=may_ask)
    except psycopg2.Error as error:
        raise Unusable("cannot connect to the database that PGHOST, PGPORT, PGDATABASE and PGUSER "
                       f"name, or the options -h, -p, -d and -U: {cause(error)}") from None
    except EOFError:
        raise Unusable("no password was given") from None
    # This lets Ctrl-C cancel a statement, such as one that waits for a lock.
    cast(Any, extensions).set_wait_callback(extras.wait_select)
    # Whatever the default, a loader must see what was committed while it waited for its turn.
    connection.set_session(isolation_level="READ COMMITTED")
    return connection


def attempt(settings: dict[str, Any], ask_first: bool, may_ask: bool) -> extensions.connection:
    if not ask_first:
        try:
            return cast(extensions.connection, psycopg2.connect("", **settings))
        except psycopg2.OperationalError as error:
            if not (may_ask and "no password supplied" in str(error)):
                raise
    settings = settings | {"password": getpass.getpass()}
    return cast(extensions.connection, psycopg2.connect("", **settings))
