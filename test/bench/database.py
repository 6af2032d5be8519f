"""A connection to the server named by PG* variables, with a schema for the benchmark."""

import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from cluster import Environment, connect
from dataset import Dataset

SCHEMA = "frechet_bench"
SESSION_SETTINGS = f"""
    SELECT set_config('search_path', '{SCHEMA}, ' || current_setting('search_path'), false);
    SET max_parallel_workers_per_gather = 0;
    SET max_parallel_maintenance_workers = 0"""
Row = tuple[Any, ...]


class Result(NamedTuple):
    seconds: float
    rows: list[Row]


class Database:
    def __init__(self, environment: Environment) -> None:
        self._connection = connect(environment)
        self._cursor = self._connection.cursor()
        self._indexed: set[str] = set()
        self.execute(f"""
            CREATE EXTENSION IF NOT EXISTS frechet CASCADE;
            CREATE EXTENSION IF NOT EXISTS pg_prewarm;
            CREATE SCHEMA IF NOT EXISTS {SCHEMA};
            {SESSION_SETTINGS}""")

    def close(self) -> None:
        self._connection.close()

    def execute(self, statement: str,
                parameters: Sequence[object] | Mapping[str, object] | None = None) -> Result:
        """Timed at the client, so parsing, planning and the round trip all count."""
        start = time.perf_counter()
        self._cursor.execute(statement, parameters)
        seconds = time.perf_counter() - start
        return Result(seconds, self._cursor.fetchall() if self._cursor.description else [])

    def value(self, statement: str, parameters: Sequence[object] | None = None) -> Any:
        return self.execute(statement, parameters).rows[0][0]

    def plan(self, statement: str) -> str:
        return "\n".join(line for line, in self.execute(f"EXPLAIN {statement}").rows)

    def describe(self) -> str:
        settings = ", ".join(f"`{name}` = {self.value(f'SHOW {name}')}" for name in
                             ("shared_buffers", "work_mem", "maintenance_work_mem", "jit"))
        version = self.value("SELECT extversion FROM pg_extension WHERE extname = 'frechet'")
        return (f"frechet {version}, PostgreSQL {self.value('SHOW server_version').split()[0]}, "
                f"PostGIS {self.value('SELECT postgis_lib_version()')}; {settings}.")

    def table(self, dataset: Dataset) -> str:
        """The set's table of (id, geom). One left by an earlier run is reused if it fits."""
        table = f"curves_{''.join(filter(str.isalnum, dataset.name))}"
        if not self._holds(table, dataset):
            self.create(table, "(id integer PRIMARY KEY, geom geometry)")
            with dataset.curves.open() as file:
                self.copy(table, file)
            self.settle(table)
            self.execute(f"COMMENT ON TABLE {table} IS %s", [_stamp(dataset)])
        return table

    def geography_table(self, dataset: Dataset) -> str:
        """The set's table as indexed geography, which is reused likewise."""
        table = self.table(dataset)
        copy = f"{table}_geography"
        if not self._holds(copy, dataset):
            self.geography_copy(table)
            self.execute(f"COMMENT ON TABLE {copy} IS %s", [_stamp(dataset)])
        return copy

    def indexed_table(self, dataset: Dataset) -> str:
        table = self.table(dataset)
        if table not in self._indexed:
            self.build_index(table)
            self.settle(table)
        return table

    def geography_copy(self, table: str) -> tuple[str, float]:
        """An indexed copy of a table of longitudes and latitudes, and the index's build time."""
        copy = f"{table}_geography"
        self.create(copy, f"AS SELECT id, geom::geography FROM {table}")
        self.execute(f"ALTER TABLE {copy} ADD PRIMARY KEY (id)")
        seconds = self.build_index(copy, "gist_frechet_geography_ops")
        self.settle(copy)
        return copy, seconds

    def create(self, table: str, definition: str,
               parameters: Sequence[object] | None = None) -> None:
        self.drop(table)
        self.execute(f"CREATE TABLE {SCHEMA}.{table} {definition}", parameters)

    def copy(self, table: str, rows: IO[str]) -> None:
        self._cursor.copy_expert(f"COPY {table} FROM STDIN", rows, 1 << 20)

    def drop(self, table: str) -> None:
        self.execute(f"DROP TABLE IF EXISTS {SCHEMA}.{table}")

    def settle(self, table: str) -> None:
        """Warms the cache, and does now what background processes would do in mid-measurement."""
        self.execute(f"VACUUM ANALYZE {table}")
        self.execute("CHECKPOINT")
        self.execute("""
            WITH heaps AS (
                SELECT unnest(ARRAY[oid, reltoastrelid]) AS oid FROM pg_class
                WHERE oid = %s::regclass)
            SELECT pg_prewarm(oid) FROM (
                TABLE heaps UNION SELECT indexrelid FROM pg_index JOIN heaps ON indrelid = oid
            ) parts WHERE oid <> 0""", [table])

    def size(self, relation: str) -> int:
        """In bytes, with TOAST data but without indexes."""
        return int(self.value("SELECT pg_table_size(%s::regclass)", [relation]))

    def build_index(self, table: str, operator_class: str = "gist_frechet_ops") -> float:
        self.execute(f"DROP INDEX IF EXISTS {SCHEMA}.{table}_frechet")
        self._indexed.add(table)
        return self.execute(
            f"CREATE INDEX {table}_frechet ON {table} USING gist (geom {operator_class})").seconds

    @contextmanager
    def settings(self, **values: object) -> Iterator[None]:
        """A transaction with these settings, which is then rolled back."""
        self.execute("BEGIN")
        try:
            for name, value in values.items():
                self.execute("SELECT set_config(%s, %s, true)", [name, str(value)])
            yield
        finally:
            self.execute("ROLLBACK")

    def peak_memory(self) -> int | None:
        """The backend's highest private memory so far, in bytes, however briefly it was held.

        Shared buffers and files stay mapped once touched, so they can be taken off the mark.
        """
        status = self._status_file()
        if not status:
            return None
        text = status.read_text()
        peak, files, shared = (_bytes(text, field) for field in ("VmHWM", "RssFile", "RssShmem"))
        return peak - files - shared

    @contextmanager
    def sampled_memory(self) -> Iterator[list[int]]:
        """Samples the backend's private memory, in bytes. Takes none if the server is not local.

        The operating system's high-water mark would include every shared buffer that was touched.
        """
        status = self._status_file()
        samples: list[int] = []
        done = threading.Event()

        def watch() -> None:
            while status and not done.wait(0.01):
                samples.append(_bytes(status.read_text(), "RssAnon"))

        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            yield samples
        finally:
            done.set()
            watcher.join()

    def _holds(self, table: str, dataset: Dataset) -> bool:
        return bool(self.value("SELECT obj_description(to_regclass(%s), 'pg_class') = %s",
                               [f"{SCHEMA}.{table}", _stamp(dataset)]))

    def _status_file(self) -> Path | None:
        status = Path(f"/proc/{self._connection.get_backend_pid()}/status")
        local = self.value("SELECT inet_server_addr() IS NULL") and status.exists()
        return status if local else None


def _stamp(dataset: Dataset) -> str:
    return f"{dataset.size} curves, {sum(dataset.vertex_counts)} vertices"


def _bytes(status: str, field: str) -> int:
    return 1024 * int(status.split(f"{field}:")[1].split()[0])
