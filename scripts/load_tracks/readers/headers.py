"""Finds the header of a table of points, its separator, and the role of each column."""

import csv
import io
import itertools
import re
import unicodedata
from dataclasses import dataclass
from typing import Iterable, Iterator, Optional

from ..source import BadFile, Hints, quoted

SEPARATORS = ",;\t| "
MAX_TITLE_ROWS = 50

# The usual headers for each role, as `key_of` spells them, with the likeliest first.
USUAL = {role: names.split() for role, names in {
    "lon": "longitude lon lng long longitudedegrees londeg longitudedeg gpslongitude gpslon "
           "locationlong locationlongitude positionlong decimallongitude shapeptlon "
           "longitudeew langengrad laengengrad lange longitud longitudine lengtegraad x easting",
    "lat": "latitude lat latitudedegrees latdeg latitudedeg gpslatitude gpslat locationlat "
           "locationlatitude positionlat decimallatitude shapeptlat latitudens breitengrad breite "
           "latitud latitudine breedtegraad y northing",
    "elevation": "elevation ele altitude alt elev height altitudemeters elevationm altitudem "
                 "altitudeft elevationft gpsaltitude hohe hoehe z",
    "time": "timestamp datetime timestamputc datetimeutc basedatetime recordedat unixtime epoch "
            "timestampms zeitstempel time timeutc utctime utct gpstime utc localtime zeit uhrzeit "
            "heure hora ts t",
    "date": "date dateutc utcdate utcd gpsdate localdate datum fecha day",
    "track": "trackid track trackname trackno tracknumber trackfid tripid trip trajectoryid "
             "trajectory trajid rideid ride activityid shapeid routeid route vehicleid vehicle "
             "deviceid device userid taxiid mmsi icao24 individuallocalidentifier",
    # These name a track in some tables, and a single point in others.
    "label": "id name",
    "sequence": "shapeptsequence sequence seq",
    "east": "ew",
    "north": "ns",
}.items()}


@dataclass
class Header:
    separator: str
    rows_above: int
    names: list[str]
    # The places of the columns that could fill each role, with the likeliest first.
    columns: dict[str, list[int]]


def rows_of(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def key_of(name: str) -> str:
    """A header without its case, accents, punctuation and bracketed unit."""
    name = re.sub(r"\(.*\)|\[.*\]", "", unicodedata.normalize("NFKD", name[:200]))
    return "".join(filter(str.isalnum, name.casefold()))


def find_header(text: str, hints: Hints) -> Optional[Header]:
    """The first row that names a longitude and a latitude."""
    lines = itertools.islice(io.StringIO(text, newline=None), MAX_TITLE_ROWS)
    rows = [(above, line) for above, line in enumerate(lines) if len(line) < csv.field_size_limit()]
    # A title may well have the words, so spaces count as separators only if nothing else does.
    for separators in (SEPARATORS[:-1], SEPARATORS[-1]):
        for (above, line), separator in itertools.product(rows, separators):
            if separator not in line:
                continue
            names = [name.strip() for name in next(rows_of([line], separator))]
            columns = columns_of(names, hints)
            if columns["lon"] and columns["lat"]:
                return Header(separator, above, names, columns)
    return None


def columns_of(names: list[str], hints: Hints) -> dict[str, list[int]]:
    keys = list(map(key_of, names))
    columns = {}
    for role, usual in USUAL.items():
        if role in hints.columns:
            columns[role] = [place for name in filter(None, hints.columns[role])
                             for place in places_of(name, names, keys)]
        else:
            columns[role] = sorted((place for place, key in enumerate(keys) if key in usual),
                                   key=lambda place: usual.index(keys[place]))
    return columns


def places_of(name: str, names: list[str], keys: list[str]) -> list[int]:
    return ([place for place, other in enumerate(names) if other == name]
            or [place for place, key in enumerate(keys) if key == key_of(name)])


def check_header(header: Header, hints: Hints) -> None:
    for role, wanted in hints.columns.items():
        for name in filter(None, wanted):
            if not places_of(name, header.names, list(map(key_of, header.names))):
                raise BadFile(f"has no column {quoted(name)} for --{role}-column")
    for role in ("lon", "lat", "time"):
        names = [header.names[place] for place in header.columns[role][:2]]
        if len(names) == 2 and key_of(names[0]) == key_of(names[1]):
            raise BadFile(f"has both {' and '.join(map(quoted, names))}; name one with "
                          f"--{role}-column, or rename the other")
