"""Tells a file's format by how it starts, and calls its reader. Other files are not read on."""

import re
import tempfile
from pathlib import Path
from typing import Callable, Iterable

from .entries import SHAPEFILE_COMPANIONS, Entry, split_name
from .readers import devices, geojson, gpx, kml, layers, points, tcx
from .readers.headers import find_header
from .readers.markup import mended
from .source import BadFile, NoTrack, Source
from .text import decode_document, decode_lines, decode_start
from .track import Recording

TextReader = Callable[[str, Source], Iterable[Recording]]
# These readers hand the file to another program, and so need a directory to put it in.
FileReader = Callable[[bytes, Path, Source], list[Recording]]

XML_READERS: dict[str, TextReader] = {
    "gpx": gpx.read, "TrainingCenterDatabase": tcx.read, "kml": kml.read, "Placemark": kml.read}
# A file with such a name and another content is damaged, and must not be skipped in silence.
TRACK_SUFFIXES = (".fit", ".geojson", ".gpkg", ".gpx", ".igc", ".kml", ".kmz", ".shp", ".tcx",
                  ".zip")


def read_recordings(entry: Entry, start: bytes, source: Source) -> Iterable[Recording]:
    suffix = split_name(entry.label)[1]
    if not start:
        raise NoTrack("is empty")
    if start[8:12] == b".FIT":
        return read_copy(devices.read_fit, entry, source)
    if start.startswith(b"SQLite format 3\0"):
        if not (source.named or start[68:70] == b"GP" or suffix == ".gpkg"):
            raise NoTrack("is no GeoPackage")
        log = {".gpkg-wal": other.read() for other in [entry.beside(entry.label + "-wal")] if other}
        return read_copy(lambda data, *rest: layers.read_geopackage({".gpkg": data, **log}, *rest),
                         entry, source)
    if start.startswith(b"\0\0\x27\x0a"):
        if suffix != ".shp":
            raise NoTrack("is part of a shapefile; name its .shp file")
        parts = shapefile_companions(entry)
        return read_copy(lambda data, *rest: layers.read_shapefile({".shp": data, **parts}, *rest),
                         entry, source)
    text = decode_start(start, source)
    if text.isspace() or text.rfind("<!--") > text.rfind("-->"):
        text = decode_document(entry.read(), Source(source.hints))
    return read_text(entry, text, source)


def read_text(entry: Entry, start: str, source: Source) -> Iterable[Recording]:
    if re.match(r"\s*<", start):
        root = re.search(rf"<(?:[\w.-]+:)?({'|'.join(XML_READERS)}|html)[\s/>]",
                         re.sub(r"(?s)<!--.*?(-->|\Z)", "", start))
        if root and root[1] != "html":
            document = mended(decode_document(entry.read(), source), source)
            return XML_READERS[root[1]](document, source)
    elif geojson.starts_like_json(start):
        return geojson.read(decode_document(entry.read(), source), source)
    elif re.search(r"\$G[A-Z](RMC|GGA|GLL),", start):
        return read_copy(devices.read_nmea, entry, source)
    elif re.match(r"A\w{3}", start) and re.search(r"(?m)^H[FOP]DTE", start):
        return read_copy(devices.read_igc, entry, source)
    elif header := find_header(start, source.hints):
        return points.read(decode_lines(entry.contents(), source), header, source)
    suffix = split_name(entry.label)[1]
    if start.isspace():
        raise NoTrack("is empty")
    if suffix in (".csv", ".tsv", ".txt"):
        raise NoTrack("has no header that names a longitude and a latitude; name them with "
                      "--lon-column and --lat-column")
    raise (BadFile if suffix in TRACK_SUFFIXES else NoTrack)(
        "is not GPX, FIT, TCX, KML, GeoJSON, IGC, NMEA, a table of points, a shapefile, a "
        "GeoPackage or a zip archive")


def read_copy(reader: FileReader, entry: Entry, source: Source) -> list[Recording]:
    with tempfile.TemporaryDirectory(prefix="frechet-load.") as scratch:
        return reader(entry.read(), Path(scratch), source)


def shapefile_companions(entry: Entry) -> dict[str, bytes]:
    """The contents of a shapefile's other files, by suffix."""
    stem = split_name(entry.label)[0]
    found = {suffix: other for suffix in SHAPEFILE_COMPANIONS
             for ending in (f"{suffix}.gz", suffix.upper() + ".gz", suffix.upper(), suffix)
             if (other := entry.beside(stem + ending))}
    return {suffix: other.read() for suffix, other in found.items()}
