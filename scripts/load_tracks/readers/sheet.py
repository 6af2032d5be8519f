"""The cells of a table of points, in a temporary SQLite database.

The rows of a fleet's tracks are mixed, and there may be millions. SQLite groups them on the disk,
so that only one track at a time is in memory.
"""

import csv
import itertools
import re
import sqlite3
from typing import Any, Iterable, Iterator, Optional, Sequence

from ..source import BadFile, Source
from .headers import Header, rows_of

DIGIT = re.compile(r"\d")
TOTAL = re.compile(r"(?i)\s*((grand |sub)?totals?|sum|summe|gesamt|average|mean)\s*:?\s*")


def data_rows(lines: Iterable[str], header: Header, source: Source) -> Iterator[list[str]]:
    """The rows below the header that may have a position, each with a cell for every column."""
    width = len(header.names)
    lon, lat = header.columns["lon"][0], header.columns["lat"][0]
    above = header.rows_above + 1
    reader: Any = rows_of(itertools.islice(lines, above, None), header.separator)
    last_line = 0
    try:
        for row in reader:
            # A quote that is never closed swallows the rows that follow.
            if reader.line_num > last_line + 1 and any(
                    "\n" in cell and cell.count(header.separator) >= 2 * (width - 1)
                    for cell in row):
                raise csv.Error("a quote is not closed")
            row = [cell.strip().strip("\0") for cell in row]
            if len(row) != width:
                if any(row[width:]):
                    raise csv.Error("it has more fields than the header; put quotes around "
                                    "decimal commas, and around text with a separator")
                row = (row + [""] * width)[:width]
            if DIGIT.search(row[lon] + row[lat]) and not ("" in row and TOTAL.fullmatch(row[0])):
                yield row
            elif any(row):
                source.note("rows without a position were skipped", 1)
            last_line = reader.line_num
    except csv.Error as error:
        raise BadFile(f"line {above + last_line + 1}: {error}") from None


class Sheet:
    """The columns that could fill a role, each known by its place. None is an empty column."""

    def __init__(self, database: sqlite3.Connection, header: Header,
                 rows: Iterable[list[str]]) -> None:
        self.header = header
        self._database = database
        places = sorted(set(itertools.chain.from_iterable(header.columns.values())))
        database.execute(f"CREATE TABLE sheet ({names_of(places)})")
        self.size = database.executemany(
            f"INSERT INTO sheet VALUES ({', '.join('?' * len(places))})",
            ([row[place] for place in places] for row in rows)).rowcount

    def place(self, role: str) -> Optional[int]:
        """The likeliest column for a role that is not empty."""
        return next((place for place in self.header.columns[role] if self.is_filled(place)), None)

    def is_filled(self, place: int) -> bool:
        return any(self.cells(place, like="_%"))

    def cells(self, place: int, like: str = "%") -> Iterator[str]:
        return (cell for (cell,) in self._database.execute(
            f"SELECT c{place} FROM sheet WHERE c{place} LIKE ?", (like,)))

    def rows(self, places: Sequence[Optional[int]]) -> Iterator[tuple[str, ...]]:
        return self._database.execute(f"SELECT {names_of(places)} FROM sheet")

    def count_values(self, place: int) -> tuple[int, int]:
        """The numbers of different values, and of empty cells."""
        different, empty = self._database.execute(
            f"SELECT count(DISTINCT c{place}), total(c{place} = '') FROM sheet").fetchone()
        return different, int(empty)

    def groups(self, keys: list[int], places: Sequence[Optional[int]]
               ) -> Iterator[tuple[tuple[str, ...], list[tuple[str, ...]]]]:
        """Each value of the keys with its rows, in the file's order."""
        if not keys:
            yield from [((), list(self.rows(places)))] if self.size > 0 else []
            return
        key = names_of(keys)
        self._database.execute(f"CREATE INDEX by_track ON sheet ({key})")
        for value in self._database.execute(
                f"SELECT {key} FROM sheet GROUP BY {key} ORDER BY min(rowid)"):
            yield value, self._database.execute(
                f"SELECT {names_of(places)} FROM sheet "
                f"WHERE ({key}) = ({', '.join('?' * len(keys))}) ORDER BY rowid", value).fetchall()


def names_of(places: Sequence[Optional[int]]) -> str:
    return ", ".join("''" if place is None else f"c{place}" for place in places)
