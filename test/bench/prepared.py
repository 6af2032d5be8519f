"""A prepared statement whose parameters are bound in binary, as the manual advises clients to.

psycopg2 can only write parameters into a statement's text. This uses psycopg 3's thin wrapper of
libpq, so that little of the time is Python's.
"""

import struct
import time

from psycopg import DatabaseError, pq
from psycopg.pq.abc import PGresult

from cluster import Environment, connection_string
from database import SESSION_SETTINGS, Result


class PreparedStatement:
    """Takes a curve and a distance, and returns one row of integers. Has its own connection."""

    def __init__(self, environment: Environment, statement: str) -> None:
        self._connection = pq.PGconn.connect(connection_string(environment).encode())
        _check(self._connection.exec_(SESSION_SETTINGS.encode()))
        _check(self._connection.prepare(b"", statement.encode()))

    def execute(self, ewkb: bytes, distance: float) -> Result:
        parameters = [ewkb, struct.pack("!d", distance)]
        start = time.perf_counter()
        result = self._connection.exec_prepared(b"", parameters, [pq.Format.BINARY] * 2)
        seconds = time.perf_counter() - start
        _check(result)
        values = (result.get_value(0, column) for column in range(result.nfields))
        return Result(seconds, [tuple(None if value is None else int(value) for value in values)])


def _check(result: PGresult) -> None:
    if result.status not in (pq.ExecStatus.COMMAND_OK, pq.ExecStatus.TUPLES_OK):
        raise DatabaseError(result.error_message.decode())
