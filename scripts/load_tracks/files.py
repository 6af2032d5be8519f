"""Finds out what a file holds, and reads it.

GDAL never sees a user's path, which it might take for an address or a connection. It gets a copy
under a fixed name in an empty directory, and one driver.
"""

import gzip
import os
import re
import stat
import tempfile
import zlib
from pathlib import Path

from . import documents, gpx, layers
from .text import decode_document
from .track import BadFile, Source, Track

MAX_BYTES = 2 << 30


def read_tracks(path: str, source: Source) -> list[Track]:
    """All the tracks of a file, at least one, in WGS 84."""
    try:
        with tempfile.TemporaryDirectory(prefix="load-tracks.") as scratch:
            tracks = read_by_content(path, Path(scratch), source)
    except OSError as error:
        raise BadFile(error.strerror or str(error)) from None
    except (MemoryError, RecursionError):
        raise BadFile("is too large, or too deeply nested") from None
    if not tracks:
        raise BadFile("has no track, route or other line")
    return tracks


def read_by_content(path: str, scratch: Path, source: Source) -> list[Track]:
    data = contents(path)
    if data.startswith(b"SQLite format 3\0"):
        log = {".gpkg-wal": contents(f"{path}-wal")} if os.path.exists(f"{path}-wal") else {}
        return layers.read_geopackage({".gpkg": data, **log}, scratch, source)
    if data.startswith(b"\0\0\x27\x0a"):
        stem, suffix = split_name(path)
        if suffix != ".shp":
            raise BadFile("is part of a shapefile; name its .shp file")
        parts = {suffix: contents(other) for suffix, other in companions(stem).items()}
        return layers.read_shapefile({".shp": data, **parts}, scratch, source)
    if data.startswith(b"PK\3\4"):
        raise BadFile("is a zip archive, such as KMZ; unzip it first")
    document = decode_document(data, source)
    if re.match(r"\s*\{", document):
        return documents.read_geojson(document, scratch, source)
    root = re.match(r"\s*<", document) and re.search(r"<(gpx|(\w+:)?kml)[\s>]", document)
    if root:
        return (gpx.read if root[1] == "gpx" else documents.read_kml)(document, scratch, source)
    if not document.strip():
        raise BadFile("is empty")
    raise BadFile("is not GPX, GeoJSON, KML, a shapefile or a GeoPackage" +
                  ("; docs/loading.md has a recipe for CSV" * (split_name(path)[1] == ".csv")))


def contents(path: str) -> bytes:
    status = os.stat(path)
    if not stat.S_ISREG(status.st_mode):
        raise BadFile("is a directory; name the files in it" if stat.S_ISDIR(status.st_mode)
                      else "is not a regular file")
    data = bytearray()
    with open(path, "rb") as file:
        stream = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
        try:
            while chunk := stream.read(1 << 20):
                data += chunk
                if len(data) > MAX_BYTES:
                    raise BadFile(f"holds more than {MAX_BYTES >> 30} GB; split it")
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise BadFile(f"is damaged or cut short: {error}") from None
    return bytes(data)


def split_name(path: str) -> tuple[str, str]:
    """A path's stem, and its suffix in lower case, without regard to .gz."""
    stem, suffix = os.path.splitext(re.sub(r"(?i)\.gz\Z", "", path))
    return stem, suffix.lower()


def companions(stem: str) -> dict[str, str]:
    """The paths of a shapefile's other files, by suffix."""
    return {suffix: path for suffix in layers.SHAPEFILE_COMPANIONS
            for ending in (f"{suffix}.gz", suffix.upper() + ".gz", suffix.upper(), suffix)
            if os.path.exists(path := stem + ending)}


def without_companions(paths: list[str]) -> list[str]:
    """Leaves out the files that belong to a shapefile in the list, as after rides.*."""
    stems = {stem for stem, suffix in map(split_name, paths) if suffix == ".shp"}
    others = (*layers.SHAPEFILE_COMPANIONS, ".qix", ".sbn", ".sbx")
    return [path for path, (stem, suffix) in zip(paths, map(split_name, paths))
            if stem not in stems or suffix not in others]
