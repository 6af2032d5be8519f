"""The table of tracks: setting it up, and adding a file to it."""

import collections
import hashlib
from dataclasses import dataclass
from typing import Any, cast

import psycopg2
from psycopg2 import errors, extensions, extras, sql

from .text import storable
from .track import BadFile, Track

# Loaders take turns, for the set-up and then for each file. The key is "frechet" in ASCII.
TAKE_TURN = f"SELECT pg_advisory_xact_lock({int.from_bytes(b'frechet', 'big')})"


class Unusable(Exception):
    """Why no file can be loaded."""


@dataclass
class Outcome:
    added: list[Track]
    # The rows of this path that the file no longer has.
    outdated: int


def cause(error: psycopg2.Error) -> str:
    if not error.diag.message_primary:
        return " ".join(str(error).split())
    return ". ".join(filter(None, (error.diag.message_primary, error.diag.message_hint)))


class Table:
    def __init__(self, name: str) -> None:
        try:
            self.connection = psycopg2.connect("", client_encoding="UTF8",
                                               fallback_application_name="load-tracks")
        except psycopg2.Error as error:
            raise Unusable("cannot connect to the database that PGHOST, PGPORT, PGDATABASE and "
                           f"PGUSER name: {cause(error)}") from None
        # This lets Ctrl-C cancel a statement, such as one that waits for a lock.
        cast(Any, extensions).set_wait_callback(extras.wait_select)
        # Whatever the default, a loader must see what was committed while it waited for its turn.
        self.connection.set_session(isolation_level="READ COMMITTED")
        try:
            self.identifier = sql.Identifier(*self._parse(storable(name)))
            self.name = self.identifier.as_string(self.connection)
            with self.connection:
                self._run(TAKE_TURN)
                self._create_extension()
                self._create_table()
                self._create_index()
        except psycopg2.Error as error:
            raise Unusable(f"cannot set up the table {name}: {cause(error)}") from None

    def add(self, file: str, tracks: list[Track], keep_gaps: bool, replace: bool) -> Outcome:
        """Adds those of a file's tracks that the table lacks, in one transaction."""
        file = storable(file)
        digests = numbered_digests(tracks)
        try:
            with self.connection:
                self._run(TAKE_TURN)
                if replace:
                    self._run("DELETE FROM {table} WHERE file = {}", file)
                known = {bytes(digest) for (digest,) in self._run(
                    "SELECT digest FROM {table} WHERE digest = ANY ({})", digests)}
                new = [pair for pair in zip(digests, tracks) if pair[0] not in known]
                for digest, track in new:
                    self._run("INSERT INTO {table} (file, name, geog, digest) "
                              "VALUES ({}, {}, ST_GeogFromWKB({}), {})", file,
                              storable(track.name or "") or None, track.wkb(keep_gaps), digest)
                [(outdated,)] = self._run("SELECT count(*) FROM {table} "
                                          "WHERE file = {} AND digest <> ALL ({})", file, digests)
        except psycopg2.Error as error:
            if self.connection.closed or isinstance(error, (
                    errors.InsufficientPrivilege, errors.ReadOnlySqlTransaction,
                    errors.UndefinedTable, errors.DiskFull, errors.QueryCanceled)):
                raise Unusable(f"cannot write to {self.name}: {cause(error)}") from None
            raise BadFile(f"the server refused it: {cause(error)}") from None
        return Outcome([track for _, track in new], outdated)

    def analyze(self) -> None:
        try:
            with self.connection:
                self._run("ANALYZE {table}")
        except psycopg2.Error as error:
            raise Unusable(f"cannot analyze {self.name}: {cause(error)}") from None

    def _run(self, statement: str, *values: object) -> list[tuple[Any, ...]]:
        # Literals rather than parameters, as a % in the table's name would be taken for one.
        names = {"table": self.identifier} if "{table}" in statement else {}
        with self.connection.cursor() as cursor:
            cursor.execute(sql.SQL(statement).format(*map(sql.Literal, values), **names))
            return cursor.fetchall() if cursor.description else []

    def _parse(self, name: str) -> list[str]:
        """A name as SQL reads it, or else as it is."""
        try:
            with self.connection:
                parts: list[str] = self._run("SELECT parse_ident({})", name)[0][0]
        except errors.InvalidParameterValue:
            parts = [name]
        if not all(0 < len(part.encode()) <= 63 for part in parts):
            raise Unusable("the name of a table must have 1 to 63 bytes")
        return parts

    def _create_extension(self) -> None:
        if not self._run("SELECT 1 FROM pg_extension WHERE extname = 'frechet'"):
            if not self._run("SELECT 1 FROM pg_available_extensions WHERE name = 'frechet'"):
                raise Unusable("the server lacks the extension frechet; see docs/install.md")
            try:
                self._run("CREATE EXTENSION frechet CASCADE")
            except errors.InsufficientPrivilege:
                raise Unusable("this database lacks the extension; have a superuser run: "
                               "CREATE EXTENSION frechet CASCADE") from None
        self._run("""
            SELECT set_config('search_path', concat_ws(', ',
                                nullif(current_setting('search_path'), ''),
                                string_agg(extnamespace::regnamespace::text, ', ')), false)
            FROM pg_extension WHERE extname IN ('postgis', 'frechet')""")

    def _create_table(self) -> None:
        if self._run("SELECT to_regclass({})", self.name) == [(None,)]:
            self._run("""CREATE TABLE {table} (
                           id bigint GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY,
                           file text, name text, geog geography)""")
        columns = {name: (kind, required) for name, kind, required in self._run("""
            SELECT attname, format_type(atttypid, atttypmod),
                   (attnotnull OR attname = 'id') AND NOT atthasdef AND attidentity = ''
            FROM pg_attribute WHERE attrelid = {}::regclass AND attnum > 0 AND NOT attisdropped
            ORDER BY attnum""", self.name)}
        wanted = {"file": "text", "name": "text", "geog": "geography", "digest": "bytea"}
        faults = [f"has no column {name} of type {kind}" for name, kind in wanted.items()
                  if (columns[name][0] != kind if name in columns else name != "digest")]
        faults += [f"has no default for {name}" for name, (_, required) in columns.items()
                   if name not in wanted and required]
        if faults:
            raise Unusable(f"the table {self.name} exists, but {', and '.join(faults)}; "
                           "alter it, or name a new one with --table")
        if "digest" not in columns:
            self._run("ALTER TABLE {table} ADD digest bytea")
            self._run("CREATE INDEX ON {table} (digest); CREATE INDEX ON {table} (file)")

    def _create_index(self) -> None:
        if not self._run("""SELECT 1 FROM pg_index JOIN pg_opclass c ON c.oid = ANY (indclass)
                            WHERE indrelid = {}::regclass AND indisvalid AND indpred IS NULL
                              AND opcname = 'gist_frechet_geography_ops'""", self.name):
            self._run("CREATE INDEX ON {table} USING gist (geog gist_frechet_geography_ops)")


def numbered_digests(tracks: list[Track]) -> list[bytes]:
    """What each track is known by. Equal tracks of one file differ by their count."""
    seen: collections.Counter[bytes] = collections.Counter()
    digests = []
    for track in tracks:
        digest = track.digest()
        seen[digest] += 1
        digests.append(hashlib.sha256(b"%b%d" % (digest, seen[digest])).digest())
    return digests
