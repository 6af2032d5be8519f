"""Shapefiles and GeoPackages."""

import contextlib
import re
import sqlite3
import struct
from pathlib import Path
from typing import Any

from .datasets import check_definition, opened, to_degrees, track_of
from .text import decode
from .track import BadFile, Source, Track

SHAPEFILE_COMPANIONS = (".shx", ".dbf", ".prj", ".cpg")


def read_shapefile(parts: dict[str, bytes], scratch: Path, source: Source) -> list[Track]:
    """Reads a shapefile from the contents of its files, by suffix."""
    if ".shx" not in parts:
        raise BadFile("its .shx file is missing")
    for suffix in (".shp", ".shx"):
        if len(parts[suffix]) < max(100, 2 * int.from_bytes(parts[suffix][24:28], "big")):
            raise BadFile(f"its {suffix} file is cut short")
    shapes = (2 * int.from_bytes(parts[".shx"][24:28], "big") - 100) // 8
    if ".dbf" in parts:
        # GDAL would stop at the end of the shorter file.
        records, start, size = struct.unpack_from("<4xIHH", parts[".dbf"].ljust(12, b"\xff"))
        if len(parts[".dbf"]) < start + records * size:
            raise BadFile("its .dbf file is cut short")
        if records != shapes:
            raise BadFile(f"has {shapes} shapes, but {records} records in its .dbf file")
    definition = decode(parts.pop(".prj", b""), Source(None, None)).strip("\ufeff \r\n")
    check_definition(definition)
    if definition:
        parts[".prj"] = definition.encode()
    for suffix, data in parts.items():
        (scratch / f"copy{suffix}").write_bytes(data)
    # Without a .cpg file, the header's code page is often a default, so the user's counts for more.
    options = ["ENCODING="] if source.encoding and ".cpg" not in parts else []
    tracks = []
    with opened(scratch / "copy.shp", "ESRI Shapefile", source, *options) as dataset:
        try:
            system = dataset.GetLayer(0).GetSpatialRef()
        except RuntimeError:
            system = None
        if definition and system is None:
            raise BadFile("its .prj file is damaged")
        tracks = read_layers(dataset, source)
    return tracks


def read_geopackage(parts: dict[str, bytes], scratch: Path, source: Source) -> list[Track]:
    """Reads a GeoPackage from its contents, and from those of its log if it is being edited."""
    for suffix, data in parts.items():
        (scratch / f"copy{suffix}").write_bytes(data)
    try:
        with contextlib.closing(sqlite3.connect(scratch / "copy.gpkg")) as database:
            database.text_factory = lambda data: data.decode(errors="replace")
            check_geopackage(database)
    except sqlite3.Error as error:
        raise BadFile(f"is damaged, or is no GeoPackage: {error}") from None
    except UnicodeDecodeError as error:
        # SQLite's message quotes the damage.
        raise BadFile(f"is damaged: {error.object.decode(errors='replace')}") from None
    tracks = []
    with opened(scratch / "copy.gpkg", "GPKG", source) as dataset:
        tracks = read_layers(dataset, source)
    return tracks


def check_geopackage(database: sqlite3.Connection) -> None:
    """This SQLite lacks the modules and functions by which that of GDAL can reach other files."""
    tables = database.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view') "
                              "AND ifnull(rootpage, 0) = 0").fetchall()
    for (name,) in tables:
        quoted = name.replace('"', '""')
        try:
            database.execute(f'SELECT * FROM "{quoted}" LIMIT 0')
        except sqlite3.OperationalError as error:
            raise BadFile(f"its table or view {name} needs more than SQLite: {error}") from None
    (verdict,) = database.execute("PRAGMA quick_check(1)").fetchone()
    if verdict != "ok":
        raise BadFile(f"is damaged: {verdict}")
    for system in database.execute("SELECT * FROM gpkg_spatial_ref_sys"):
        for column in system:
            check_definition(str(column))


def read_layers(dataset: Any, source: Source) -> list[Track]:
    tracks: list[Track] = []
    skipped = 0
    for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        if not layer.GetLayerDefn().GetGeomFieldCount():
            continue
        name = layer.GetLayerDefn().GetFieldIndex("name")
        found = []
        for feature in layer:
            track = track_of(feature.GetGeometryRef(), name_of(feature, name, source), source)
            if track:
                found.append(track)
            else:
                skipped += 1
        system = layer.GetSpatialRef()
        if system is not None and re.match("(?i)undefined", system.GetName() or ""):
            system = None
        to_degrees(found, system, source)
        if found and system is None and not source.srid:
            source.note("names no coordinate system, and was read as WGS 84; if that is wrong, "
                        "give --replace and --srid")
        tracks += found
    if skipped:
        source.note(f"features without a line were skipped: {skipped}")
    return tracks


def name_of(feature: Any, column: int, source: Source) -> str:
    if column < 0 or not feature.IsFieldSetAndNotNull(column):
        return ""
    if feature.GetFieldDefnRef(column).GetTypeName() != "String":
        return str(feature.GetFieldAsString(column))
    return decode(bytes(feature.GetFieldAsBinary(column) or b""), source)
