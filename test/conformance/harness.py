"""Loads the reference data on demand, and reports on checks."""

import io
import math
import subprocess
import time
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

import psycopg2

SETS = ("giscup", "characters", "geolife")

COLUMNS = {
    "curves": "id int PRIMARY KEY, geom geometry",
    "pairs": "k int, a int, b int, distance float8",
    "ranges": "k int, query int, threshold float8, count bigint, id_sum bigint",
    "nearest": "query int, distances float8[]",
    "tracks": "id int PRIMARY KEY, geom geometry",
    "shared": "a int, b int, metres float8, share float8",
    "outlines": "id text PRIMARY KEY, source text, geom geometry",
    "buildings.pairs": "a text, b text, same boolean",
    "edges": "network int, id int, source int, target int, cost float8, reverse_cost float8, "
             "geom geometry",
    "roads.tracks": "network int, id int, geom geometry",
    "routes": "id int, geom geometry",
    "truth": "id int, seq int, edge int, forward boolean",
    "driven": "id int, geom geometry",
    "official": "id int, geom geometry",
    "osm": "id int, geom geometry",
    "gtfs.shapes": "feed text, shape text, route text, geom geometry",
    "gtfs.stops": "feed text, pattern int, shape text, seq int, stop text, lon float8, lat float8, "
                  "along float8, metres float8",
    "austin.shapes": "shape text, route text, geom geometry",
    "austin.fixes": "vehicle text, seconds float8, lon float8, lat float8, trip text, shape text",
    "austin.trips": "vehicle text, trip text, shape text",
}
COMPRESSED = ("curves", "tracks", "outlines", "edges", "routes", "shapes", "stops", "fixes",
              "trips", "official", "osm", "driven")

# A case's description, and whether it holds. NULL counts as a mismatch.
Case = tuple[str, bool | None]


def agrees(measured: str, reference: str) -> str:
    """SQL for agreement with a distance from the authors' implementation, to its tolerance."""
    return f"abs({measured} - {reference}) <= 1e-9 + 1e-7 * {reference}"


class Harness:
    def __init__(self, data: Path, quick: bool) -> None:
        self.data = data
        self.quick = quick
        self.passed = 0
        self.failed = 0
        self._loaded: set[str] = set()
        connection = psycopg2.connect("")
        connection.autocommit = True
        self._cursor = connection.cursor()
        self.execute("CREATE EXTENSION frechet CASCADE")

    def execute(self, sql: str, *parameters: object) -> None:
        self._cursor.execute(sql, parameters or None)

    def rows(self, sql: str, *parameters: object) -> list[tuple[Any, ...]]:
        self.execute(sql, *parameters)
        return self._cursor.fetchall()

    def limit(self, quick: int, full: int | None = None) -> str:
        """The argument of a LIMIT clause in this run."""
        return str(quick if self.quick else full or "ALL")

    def table(self, name: str, kind: str) -> str:
        """The table that holds the file NAME.KIND.tsv."""
        table = f"{name}_{kind}"
        if table not in self._loaded:
            path = self.data / f"{name}.{kind}.tsv"
            columns = COLUMNS.get(path.stem) or COLUMNS[kind]
            if kind in COMPRESSED:
                # A separate process decompresses while the server parses.
                with subprocess.Popen(["xz", "-dc", f"{path}.xz"], stdout=subprocess.PIPE,
                                      text=True) as xz:
                    assert xz.stdout
                    self._load(table, columns, xz.stdout)
                if xz.returncode:
                    raise OSError(f"cannot decompress {path}.xz")
            else:
                with path.open() as file:
                    self._load(table, columns, file)
        return table

    def exact(self, name: str) -> str:
        """A table of label, a, b, distance, and the double below the distance unless that is 0."""
        table = f"exact_{name}"
        if table not in self._loaded:
            text = ""
            lines = (self.data / f"exact.{name}.tsv").read_text().splitlines()
            for number, line in enumerate(lines, start=1):
                family, a, b, distance = line.split("\t")
                below = repr(math.nextafter(float(distance), 0)) if float(distance) else r"\N"
                text += f"line {number} ({family})\t{a}\t{b}\t{distance}\t{below}\n"
            self._load(table, "label text, a geometry, b geometry, distance float8, below float8",
                       io.StringIO(text))
        return table

    def pairs(self, name: str, quick: int, full: int | None = None) -> str:
        """A subquery of label, a, b and distance over a fixed sample of a set's pairs."""
        curves = self.table(name, "curves")
        return f"""(
            SELECT format('curves %s and %s', p.a, p.b) AS label, a.geom AS a, b.geom AS b, distance
            FROM (SELECT * FROM {self.table(name, "pairs")}
                  ORDER BY md5(a || ' ' || b) LIMIT {self.limit(quick, full)}) p
            LEFT JOIN {curves} a ON a.id = p.a LEFT JOIN {curves} b ON b.id = p.b) pairs"""

    def check(self, title: str, cases: str | Iterable[Case]) -> None:
        """Prints a line for the cases, or for a query that returns them. No case is a failure."""
        start = time.monotonic()
        try:
            results = list(self.rows(cases) if isinstance(cases, str) else cases)
        except psycopg2.Error as error:
            self.fail(title, str(error).splitlines())
            return
        wrong = [label for label, holds in results if holds is not True]
        if wrong or not results:
            self.fail(f"{title}: {len(wrong):,} mismatches in {len(results):,} cases", wrong[:10])
            return
        self.passed += 1
        print(f"ok      {title}: {len(results):,} cases, {time.monotonic() - start:.1f} s",
              flush=True)

    def fail(self, title: str, details: list[str]) -> None:
        self.failed += 1
        print(f"FAILED  {title}", *details, sep="\n          ", flush=True)

    def _load(self, table: str, columns: str, rows: IO[str]) -> None:
        self.execute(f"CREATE UNLOGGED TABLE {table} ({columns})")
        self._cursor.copy_expert(f"COPY {table} FROM STDIN", rows, 1 << 20)
        self.execute(f"ANALYZE {table}")
        self._loaded.add(table)
