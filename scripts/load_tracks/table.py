"""The table of tracks: setting it up, and checking and adding a file's tracks."""

from dataclasses import dataclass
from typing import Any

import psycopg2
from psycopg2 import errors, extensions, sql

from .batch import Batch, Row
from .connection import Unusable, cause
from .source import BadFile, quoted
from .text import storable

# Loaders take turns, for the set-up and then for each file. The key is "frechet" in ASCII.
TAKE_TURN = f"SELECT pg_advisory_xact_lock({int.from_bytes(b'frechet', 'big')})"
OWN_COLUMNS = {"file": "text", "name": "text", "geog": "geography", "digest": "bytea"}

# The extension itself judges each line, so that no rule of its is repeated here.
INSERT_IF_VALID = """
    WITH track AS MATERIALIZED (
      SELECT geog, (SELECT bool_and(frechet_is_curve(geom::geography))
                    FROM ST_Dump(geog::geometry)) AS valid
      FROM ST_GeogFromWKB({}) AS geog),
    stored AS (
      INSERT INTO {table} (geog, file, name, digest {set_columns})
      SELECT geog, {}, {}, {} {set_values} FROM track WHERE valid)
    SELECT valid FROM track"""


@dataclass
class Outcome:
    added: list[Row]
    # The rows of this path that the file no longer has.
    outdated: int
    # The tracks that the table has only as release 0.2.0 read them.
    read_worse: int


class Table:
    def __init__(self, connection: extensions.connection, name: str,
                 assignments: list[tuple[str, str]], *, replace: bool) -> None:
        self.connection = connection
        self.replace = replace
        self._fragments: dict[str, sql.Composable] = {}
        try:
            identifier = sql.Identifier(*self._parse(storable(name)))
            self.name = identifier.as_string(self.connection)
            self.values = {".".join(self._parse(storable(column))): storable(value)
                           for column, value in assignments}
            self._fragments = {"table": identifier, **fragments_for(self.values)}
            with self.connection:
                self._run(TAKE_TURN)
                self._create_extension()
                self._create_table()
                self._create_index()
                # A value of --set that does not suit its column fails here, and not for each file.
                self._run("SELECT 1 FROM {table} WHERE {ours} LIMIT 0")
        except psycopg2.Error as error:
            raise Unusable(f"cannot set up the table {name}: {cause(error)}") from None

    def add(self, file: str, batch: Batch) -> Outcome:
        """Adds those of a file's tracks that the table lacks, in one transaction."""
        file = storable(file)
        rows = batch.rows
        current = {row.digest for row in rows}
        earlier = {row.earlier_digest for row in rows} - current
        digests = [*current, *earlier]
        try:
            with self.connection:
                self._run(TAKE_TURN)
                if self.replace:
                    self._run("DELETE FROM {table} WHERE (file = {} OR digest = ANY ({})) "
                              "AND {ours}", file, list(earlier))
                known = {bytes(digest) for (digest,) in self._run(
                    "SELECT digest FROM {table} WHERE digest = ANY ({}) AND {ours}", digests)}
                absent = [row for row in rows if row.digest not in known]
                new = [row for row in absent if row.earlier_digest not in known]
                for row in new:
                    self._insert(file, row, batch.wkb(row))
                [(outdated,)] = self._run("SELECT count(*) FROM {table} WHERE file = {} "
                                          "AND digest <> ALL ({}) AND {ours}", file, digests)
        except psycopg2.Error as error:
            if self.connection.closed or isinstance(error, (
                    errors.InsufficientPrivilege, errors.ReadOnlySqlTransaction,
                    errors.UndefinedTable, errors.DiskFull, errors.QueryCanceled)):
                raise Unusable(f"cannot write to {self.name}: {cause(error)}") from None
            raise BadFile(f"the server refused it: {cause(error)}") from None
        return Outcome(new, outdated, len(absent) - len(new))

    def analyze(self) -> str:
        """Returns a warning if it fails, since the tracks are stored all the same."""
        try:
            with self.connection:
                self._run("ANALYZE {table}")
        except psycopg2.Error as error:
            return (f"cannot analyze {self.name}: {cause(error)}; look for the cause among the "
                    "rows WHERE NOT frechet_is_curve(geog)")
        return ""

    def _insert(self, file: str, row: Row, wkb: bytes) -> None:
        name = storable(row.name or "").strip() or None
        [(valid,)] = self._run(INSERT_IF_VALID, wkb, file, name, row.digest)
        if not valid:
            raise BadFile(f"the extension would reject {quoted(name) if name else 'a track'}: "
                          "it has an edge between antipodes, or is too long")

    def _run(self, statement: str, *values: object) -> list[tuple[Any, ...]]:
        # Literals rather than parameters, as a % in the table's name would be taken for one.
        with self.connection.cursor() as cursor:
            cursor.execute(sql.SQL(statement).format(*map(sql.Literal, values), **self._fragments))
            return cursor.fetchall() if cursor.description else []

    def _parse(self, name: str) -> list[str]:
        """A name as SQL reads it, or else as it is."""
        try:
            with self.connection:
                parts: list[str] = self._run("SELECT parse_ident({})", name)[0][0]
        except errors.InvalidParameterValue:
            parts = [name]
        if not all(0 < len(part.encode()) <= 63 for part in parts):
            raise Unusable("the name of a table or a column must have 1 to 63 bytes")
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
                           file text, name text, geog geography {set_definitions})""")
        columns = {name: (kind, required) for name, kind, required in self._run("""
            SELECT attname, format_type(atttypid, atttypmod),
                   (attnotnull OR attname = 'id') AND NOT atthasdef AND attidentity = ''
            FROM pg_attribute WHERE attrelid = {}::regclass AND attnum > 0 AND NOT attisdropped
            ORDER BY attnum""", self.name)}
        faults = [f"has no column {name} of type {kind}" for name, kind in OWN_COLUMNS.items()
                  if (columns[name][0] != kind if name in columns else name != "digest")]
        faults += [f"has no default for {name}" for name, (_, required) in columns.items()
                   if name not in OWN_COLUMNS and name not in self.values and required]
        faults += [f"has no column {name} for --set" for name in self.values if name not in columns]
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


def fragments_for(values: dict[str, str]) -> dict[str, sql.Composable]:
    """The SQL for --set. A row with another value is someone else's: neither known nor replaced."""
    for column in values.keys() & {"id", *OWN_COLUMNS}:
        raise Unusable(f"--set cannot give {column}, which the loader fills itself")

    def for_each(template: str, first: str = "") -> sql.Composable:
        return sql.Composed([sql.SQL(first), *(
            sql.SQL(template).format(column=sql.Identifier(column), value=sql.Literal(value))
            for column, value in values.items())])

    return {"set_columns": for_each(", {column}"), "set_values": for_each(", {value}"),
            "set_definitions": for_each(", {column} text"),
            "ours": for_each(" AND ({column} = {value} OR {column} IS NULL)", first="true")}
