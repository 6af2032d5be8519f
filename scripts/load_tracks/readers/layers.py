"""Shapefiles and GeoPackages, through GDAL.

GDAL never sees a user's path, which it might take for an address or a connection. It gets a copy
under a fixed name in an empty directory, and one driver.
"""

import contextlib
import re
import sqlite3
import struct
from pathlib import Path
from typing import Any, Iterator

from ..source import BadFile, Source
from ..systems import check_definition, osgeo, users_system, wkt_of
from ..text import decode
from ..track import Fix, Recording

# Most programs write this code page into a .dbf file's header, whatever the encoding of its text.
DEFAULT_CODE_PAGE = b"\x57"
MAX_WARNINGS = 5


def read_shapefile(parts: dict[str, bytes], scratch: Path, source: Source) -> list[Recording]:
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
    definition = decode(parts.pop(".prj", b""), Source()).strip("\ufeff \r\n")
    check_definition(definition)
    if definition:
        parts[".prj"] = definition.encode()
    for suffix, data in parts.items():
        (scratch / f"copy{suffix}").write_bytes(data)

    def read(options: list[str], listener: Source) -> list[Recording]:
        with opened(scratch / "copy.shp", "ESRI Shapefile", listener, *options) as dataset:
            try:
                system = dataset.GetLayer(0).GetSpatialRef()
            except RuntimeError:
                system = None
            if definition and system is None:
                raise BadFile("its .prj file is damaged")
            return read_layers(dataset, listener)

    # This option has GDAL leave the names' bytes alone, for `decode` to read.
    undecoded = [] if ".cpg" in parts else ["ENCODING="]
    earlier_options = undecoded if source.hints.encoding else []
    default_page = parts.get(".dbf", b"")[29:30] == DEFAULT_CODE_PAGE
    # By default, GDAL gives no shape an M unless the first has one.
    recordings = read(["ADJUST_GEOM_TYPE=ALL_SHAPES",
                       *(undecoded if default_page else earlier_options)], source)
    with contextlib.suppress(BadFile):
        for recording, earlier in zip(recordings, read(earlier_options, Source(source.hints))):
            recording.earlier = None if earlier == recording else earlier
    return recordings


def read_geopackage(parts: dict[str, bytes], scratch: Path, source: Source) -> list[Recording]:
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
    with opened(scratch / "copy.gpkg", "GPKG", source) as dataset:
        return read_layers(dataset, source)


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


@contextlib.contextmanager
def opened(path: Path, driver: str, source: Source, *options: str) -> Iterator[Any]:
    """A dataset. GDAL reads on after many errors, so any error that it reports fails the file."""
    gdal = osgeo("gdal")
    errors: list[str] = []

    def report(level: int, _number: int, message: str) -> None:
        message = message.replace(f"{path.parent}/", "")
        if level >= gdal.CE_Failure:
            errors.append(message)
        elif level == gdal.CE_Warning and len(source.notes()) < MAX_WARNINGS:
            source.note(message)

    gdal.PushErrorHandler(report)
    try:
        yield gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR, [driver],
                          list(options))
    except RuntimeError as error:
        errors.append(str(error).replace(f"{path.parent}/", ""))
    finally:
        gdal.PopErrorHandler()
    if errors:
        raise BadFile(f"GDAL cannot read it: {errors[0]}")


def read_layers(dataset: Any, source: Source) -> list[Recording]:
    recordings = []
    for layer in map(dataset.GetLayer, range(dataset.GetLayerCount())):
        if not layer.GetLayerDefn().GetGeomFieldCount():
            continue
        name = layer.GetLayerDefn().GetFieldIndex("name")
        own = layer.GetSpatialRef()
        undefined = own is None or re.match("(?i)undefined", own.GetName() or "")
        system = users_system(source) if undefined else wkt_of(own)
        for feature in layer:
            segments = list(segments_of(feature.GetGeometryRef()))
            if not segments:
                source.note("features without a line were skipped", 1)
                continue
            if system is None:
                source.note("names no coordinate system, and was read as WGS 84; if that is "
                            "wrong, give --replace and --srid")
            recordings.append(
                Recording(name_of(feature, name, source), segments, system, measured=True))
    return recordings


def segments_of(geometry: Any) -> Iterator[list[Fix]]:
    if geometry is None or geometry.IsEmpty():
        return
    ogr = osgeo("ogr")
    kind = ogr.GT_Flatten(geometry.GetGeometryType())
    if kind == ogr.wkbLineString:
        has_z, has_m = geometry.Is3D(), geometry.IsMeasured()
        yield [(point[0], point[1], point[2] if has_z else None,
                geometry.GetM(place) if has_m else None)
               for place, point in enumerate(geometry.GetPoints())]
    elif ogr.GT_IsCurve(kind):
        yield from segments_of(geometry.GetLinearGeometry())
    elif ogr.GT_IsSubClassOf(kind, ogr.wkbGeometryCollection):
        for part in range(geometry.GetGeometryCount()):
            yield from segments_of(geometry.GetGeometryRef(part))


def name_of(feature: Any, column: int, source: Source) -> str:
    if column < 0 or not feature.IsFieldSetAndNotNull(column):
        return ""
    if feature.GetFieldDefnRef(column).GetTypeName() != "String":
        return str(feature.GetFieldAsString(column))
    return decode(bytes(feature.GetFieldAsBinary(column) or b""), source)
