"""Tables of points, such as CSV files, with a row for each fix."""

import csv
import itertools
import math
import re
from typing import Any, Optional

from ..numerals import is_blank, is_few, numbers
from ..source import BadFile, NoTrack, Source, quoted
from ..systems import system_unless_degrees
from ..times import read_times
from ..track import Fix, Recording
from .headers import Header, check_header, key_of, rows_of

FOOT = 0.3048
TOTAL = re.compile(r"(?i)\s*((grand |sub)?totals?|sum|summe|gesamt|average|mean)\s*:?\s*")
CLOCK = re.compile(r"(?i)\d\d?:\d\d(:\d\d([.,]\d+)?)? *([AP]M)? *(Z|UTC|[-+][\d:]+)?|\d{6}")


class Sheet:
    """The rows below a header that have a position or might have one."""

    def __init__(self, text: str, header: Header, source: Source) -> None:
        self.header = header
        self.rows: list[list[str]] = []
        width = len(header.names)
        lon, lat = header.columns["lon"][0], header.columns["lat"][0]
        body = re.split(r"\r\n?|\n", text, maxsplit=header.rows_above + 1)[header.rows_above + 1:]
        reader: Any = rows_of("".join(body), header.separator)
        try:
            for row in reader:
                row = [cell.strip().strip("\0") for cell in row]
                if any(row[width:]):
                    raise csv.Error("it has more fields than the header; put quotes around "
                                    "decimal commas, and around text with a separator")
                # A quote that is never closed swallows the rows that follow.
                if any("\n" in cell and cell.count(header.separator) >= 2 * (width - 1)
                       for cell in row):
                    raise csv.Error("a quote before it is not closed")
                if not any(row):
                    continue
                row += [""] * (width - len(row))
                if not re.search(r"\d", row[lon] + row[lat]) or (
                        TOTAL.fullmatch(row[0]) and "" in row[:width]):
                    source.note("rows without a position were skipped", 1)
                else:
                    self.rows.append(row)
        except csv.Error as error:
            raise BadFile(f"line {header.rows_above + 1 + reader.line_num}: {error}") from None

    def cells(self, place: int) -> list[str]:
        return [row[place] for row in self.rows]

    def place(self, role: str) -> Optional[int]:
        """The likeliest column for a role that is not empty."""
        return next((place for place in self.header.columns[role]
                     if any(row[place] for row in self.rows)), None)

    def column(self, role: str) -> list[str]:
        place = self.place(role)
        return [""] * len(self.rows) if place is None else self.cells(place)


def read(text: str, header: Header, source: Source) -> list[Recording]:
    check_header(header, source.hints)
    if not (source.named or any(header.columns[role] for role in ("time", "date", "track"))):
        raise NoTrack("has points, but neither their times nor their tracks")
    sheet = Sheet(text, header, source)
    ids = id_columns(sheet, source)
    times = times_of(sheet, source)
    fixes: list[Fix] = list(zip(*positions_of(sheet), times or itertools.repeat(None)))
    system = system_unless_degrees(fixes, source)
    sequence = numbers(sheet.column("sequence"))
    if ids:
        source.note(f"made a track for each {' and '.join(quoted(header.names[i]) for i in ids)}")
    elif any(later <= time for time, later in itertools.pairwise(times)):
        source.note("was read as one track, though its times repeat or go back; if it has "
                    "several, give --replace and --track-column")
    return [Recording(" ".join(filter(None, key)) or None,
                      [[fixes[row] for row in in_order(rows, times or sequence)]],
                      system, measured=True)
            for key, rows in grouped(sheet, ids, source).items()]


def id_columns(sheet: Sheet, source: Source) -> list[int]:
    """All the columns that tell tracks apart, since trips may be numbered for each vehicle."""
    columns = sheet.header.columns
    if "track" in source.hints.columns:
        return columns["track"]

    def is_heading(place: int) -> bool:
        # In aviation and at sea, "track" is the direction of travel.
        return key_of(sheet.header.names[place]) == "track" and (
            "(" in sheet.header.names[place]
            or any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", cell) for cell in sheet.cells(place)))

    def repeats(place: int) -> bool:
        cells = sheet.cells(place)
        return is_few(cells.count(""), len(cells)) and 2 * len(set(cells)) <= len(cells)

    return ([place for place in sorted(columns["track"])
             if any(sheet.cells(place)) and not is_heading(place)]
            or list(filter(repeats, columns["label"]))[:1])


def grouped(sheet: Sheet, ids: list[int], source: Source) -> dict[tuple[str, ...], list[int]]:
    """The numbers of each track's rows."""
    tracks: dict[tuple[str, ...], list[int]] = {}
    for number, row in enumerate(sheet.rows):
        tracks.setdefault(tuple(row[place] for place in ids), []).append(number)
    if ids and (orphans := tracks.pop(("",) * len(ids), None)):
        if not is_few(len(orphans), len(sheet.rows)):
            raise BadFile(f"{len(orphans)} rows have no {quoted(sheet.header.names[ids[0]])}; "
                          "fill it in, or name another column with --track-column")
        source.note("rows that name no track were skipped", len(orphans))
    return tracks


def in_order(rows: list[int], keys: list[float]) -> list[int]:
    """Sorts stably. A row without a key stays behind the one above it."""
    carried = itertools.accumulate((keys[row] for row in rows), initial=-math.inf,
                                   func=lambda last, key: last if math.isnan(key) else key)
    return [row for _, row in sorted(zip(itertools.islice(carried, 1, None), rows))]


def times_of(sheet: Sheet, source: Source) -> list[float]:
    """The time of each row, from one column or from a date and a clock, or else none."""
    if source.hints.columns.get("time") == [""]:
        return []
    texts = [f"{day} {time}".strip() if not time or CLOCK.fullmatch(time) else time
             for day, time in zip(sheet.column("date"), sheet.column("time"))]
    if sheet.place("time") is not None:
        # A date without its clock is a missing time, and not midnight.
        texts = [text if time else "" for text, time in zip(texts, sheet.column("time"))]
    times = read_times(texts, source)
    given = [(text, time) for text, time in zip(texts, times) if not is_blank(text)]
    unreadable = [text for text, time in given if math.isnan(time)]
    if unreadable:
        if not is_few(len(unreadable), len(given)):
            raise BadFile(f"cannot read {quoted(unreadable[0])} as a date and time; see "
                          "--date-column, --date-order and --time-zone, or give --time-column '' "
                          "to load no times")
        source.note(f"has times that cannot be read, such as {quoted(unreadable[0])}")
    if sheet.place("time") is None and not any(":" in text for text in texts):
        source.note("has no times of day under a usual header; --time-column can name one")
    return times if given else []


def positions_of(sheet: Sheet) -> tuple[list[Any], list[Any], list[Any]]:
    """The columns of X, Y and Z. The coordinates show which of point and comma is decimal."""
    xs, ys, zs = map(sheet.column, ("lon", "lat", "elevation"))
    commas = [cell for cell in itertools.chain(xs, ys) if "," in cell]
    decimal_comma = commas and not any(re.search(r",.*[,.]", cell) for cell in commas)
    marks = r"[\s'’.]" if decimal_comma else r"[\s'’,]"
    thousands = re.compile(rf"[-−+]?[1-9]\d?\d?({marks}\d\d\d)+([.,]\d+)?")

    def ungrouped(cells: list[str]) -> list[str]:
        return [re.sub(marks, "", cell) if thousands.fullmatch(cell) else cell for cell in cells]

    elevations: list[Any] = ungrouped([re.sub(r" ?m\Z", "", cell) for cell in zs])
    place = sheet.place("elevation")
    if place is not None and re.search(r"(?i)(\b|_)(ft|feet)\b", sheet.header.names[place]):
        elevations = [FOOT * feet for feet in numbers(elevations)]
    return (list(map(str.__add__, ungrouped(xs), sheet.column("east"))),
            list(map(str.__add__, ungrouped(ys), sheet.column("north"))), elevations)
