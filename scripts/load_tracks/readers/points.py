"""Tables of points, such as CSV files, with a row for each fix."""

import contextlib
import dataclasses
import itertools
import math
import re
import sqlite3
from typing import Any, Iterable, Iterator, Sequence

from ..numerals import is_blank, is_few, numbers
from ..source import BadFile, NoTrack, Source, quoted
from ..systems import system_unless_degrees
from ..times import date_order_of, read_times
from ..track import Fix, Recording
from .headers import Header, check_header, key_of
from .sheet import Sheet, data_rows

FOOT = 0.3048
CLOCK = re.compile(r"(?i)\d\d?:\d\d(:\d\d([.,]\d+)?)? *([AP]M)? *(Z|UTC|[-+][\d:]+)?|\d{6}")
ROLES = ("lon", "east", "lat", "north", "elevation", "date", "time", "sequence")


def read(lines: Iterable[str], header: Header, source: Source) -> Iterator[Recording]:
    check_header(header, source.hints)
    if not (source.named or any(header.columns[role] for role in ("time", "date", "track"))):
        raise NoTrack("has points, but neither their times nor their tracks")
    try:
        # An empty name gives a database in a temporary file.
        with contextlib.closing(sqlite3.connect("")) as database:
            yield from read_sheet(Sheet(database, header, data_rows(lines, header, source)), source)
    except sqlite3.Error as error:
        raise BadFile(f"cannot be sorted in a temporary file: {error}") from None


def read_sheet(sheet: Sheet, source: Source) -> Iterator[Recording]:
    ids = id_columns(sheet, source)
    id_names = " and ".join(quoted(sheet.header.names[place]) for place in ids)
    if ids:
        source.note(f"made a track for each {id_names}")
    places = [sheet.place(role) for role in ROLES]
    spelling = NumberSpelling(sheet)
    clock = TimeColumns(sheet, source)
    system = system_unless_degrees(
        (spelling.ungrouped(row) for row in sheet.rows([sheet.place("lon"), sheet.place("lat")])),
        source)
    for key, rows in sheet.groups(ids, places):
        if ids and not any(key):
            if not is_few(len(rows), sheet.size):
                raise BadFile(f"{len(rows)} rows have no {id_names}; fill it in, or name another "
                              "column with --track-column")
            source.note("rows that name no track were skipped", len(rows))
            continue
        xs, easts, ys, norths, zs, dates, clocks, sequence = zip(*rows)
        times = clock.read(dates, clocks)
        if not ids and any(later <= time for time, later in itertools.pairwise(times)):
            source.note("was read as one track, though its times repeat or go back; if it has "
                        "several, give --replace and --track-column")
        fixes: list[Fix] = list(zip(
            map(str.__add__, spelling.ungrouped(xs), easts),
            map(str.__add__, spelling.ungrouped(ys), norths),
            spelling.elevations(zs), times or itertools.repeat(None)))
        yield Recording(" ".join(filter(None, key)) or None,
                        [in_order(fixes, times or numbers(sequence))], system, measured=True)
    clock.check()


def id_columns(sheet: Sheet, source: Source) -> list[int]:
    """All the columns that tell tracks apart, since trips may be numbered for each vehicle."""
    columns = sheet.header.columns
    if "track" in source.hints.columns:
        return columns["track"]

    def is_heading(place: int) -> bool:
        # In aviation and at sea, "track" is the direction of travel.
        name = sheet.header.names[place]
        return key_of(name) == "track" and ("(" in name or any(
            map(re.compile(r"\d+[.,]0*[1-9]\d*").fullmatch, sheet.cells(place))))

    def repeats(place: int) -> bool:
        different, empty = sheet.count_values(place)
        return is_few(empty, sheet.size) and 2 * different <= sheet.size

    return ([place for place in sorted(columns["track"])
             if sheet.is_filled(place) and not is_heading(place)]
            or list(filter(repeats, columns["label"]))[:1])


def in_order(fixes: list[Fix], keys: list[float]) -> list[Fix]:
    """Sorts stably. A fix without a key stays behind the one above it."""
    carried = list(itertools.accumulate(
        keys, lambda last, key: last if math.isnan(key) else key, initial=-math.inf))[1:]
    return [fixes[place] for place in sorted(range(len(fixes)), key=carried.__getitem__)]


class NumberSpelling:
    """How a table groups thousands. Its coordinates show which of point and comma is decimal."""

    def __init__(self, sheet: Sheet) -> None:
        def found(like: str) -> bool:
            return any(any(sheet.cells(sheet.header.columns[role][0], like))
                       for role in ("lon", "lat"))

        decimal_comma = found("%,%") and not (found("%,%,%") or found("%,%.%"))
        self._marks = r"[\s'’.]" if decimal_comma else r"[\s'’,]"
        self._is_grouped = re.compile(
            rf"[-−+]?[1-9]\d?\d?({self._marks}\d\d\d)+([.,]\d+)?").fullmatch
        place = sheet.place("elevation")
        self._in_feet = place is not None and re.search(
            r"(?i)(\b|_)(ft|feet)\b", sheet.header.names[place])

    def ungrouped(self, cells: Iterable[str]) -> list[str]:
        return [re.sub(self._marks, "", cell) if self._is_grouped(cell) else cell for cell in cells]

    def elevations(self, cells: Iterable[str]) -> list[Any]:
        texts = self.ungrouped(cell.removesuffix("m").rstrip() for cell in cells)
        return [FOOT * feet for feet in numbers(texts)] if self._in_feet else list(texts)


class TimeColumns:
    """A table's times, from one column or from a date and a clock."""

    def __init__(self, sheet: Sheet, source: Source) -> None:
        places = sheet.place("date"), sheet.place("time")
        self._source = source
        self._has_clock = places[1] is not None
        self._wanted = source.hints.columns.get("time") != [""]
        self._given = self._unreadable = 0
        self._example = ""
        if self._wanted:
            # One track may show the order of day and month for all.
            source.hints = dataclasses.replace(source.hints, date_order=date_order_of(
                itertools.starmap(self._text, sheet.rows(places)), source.hints))
            if not self._has_clock and (places[0] is None
                                        or not any(sheet.cells(places[0], like="%:%"))):
                source.note("has no times of day under a usual header; --time-column can name one")

    def _text(self, day: str, time: str) -> str:
        # A date whose clock is empty is a missing time, and not midnight.
        if not self._has_clock:
            return day
        return f"{day} {time}" if day and CLOCK.fullmatch(time) else time

    def read(self, dates: Sequence[str], clocks: Sequence[str]) -> list[float]:
        """The time of each row, or none at all."""
        texts = list(map(self._text, dates, clocks))
        if not (self._wanted and any(texts)):
            return []
        times = read_times(texts, self._source)
        missing = [text for text, time in zip(texts, times) if math.isnan(time)]
        unreadable = list(itertools.filterfalse(is_blank, missing))
        self._given += len(texts) - len(missing) + len(unreadable)
        self._unreadable += len(unreadable)
        self._example = self._example or next(iter(unreadable), "")
        return times if len(missing) < len(times) else []

    def check(self) -> None:
        """Judges the unreadable times, once all have been seen."""
        if not self._unreadable:
            return
        if not is_few(self._unreadable, self._given):
            raise BadFile(f"cannot read {quoted(self._example)} as a date and time; see "
                          "--date-column, --date-order and --time-zone, or give --time-column '' "
                          "to load no times")
        self._source.note(f"has times that cannot be read, such as {quoted(self._example)}")
