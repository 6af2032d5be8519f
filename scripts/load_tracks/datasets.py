"""What all formats need of GDAL: opening a private copy, and lines in longitude and latitude."""

import contextlib
import functools
import re
from pathlib import Path
from typing import Any, Iterator, Optional

from osgeo import gdal, ogr, osr  # type: ignore

from .track import BadFile, Source, Track, complete

WGS84 = 4326

for module in (gdal, ogr, osr):
    module.UseExceptions()
osr.SetPROJEnableNetwork(False)
gdal.SetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "0")
gdal.SetConfigOption("SHAPE_RESTORE_SHX", "NO")


@contextlib.contextmanager
def opened(path: Path, driver: str, source: Source, *options: str) -> Iterator[Any]:
    """A dataset. GDAL reads on after many errors, so any error that it reports fails the file."""
    errors: list[str] = []

    def report(level: int, _number: int, message: str) -> None:
        message = message.replace(f"{path.parent}/", "")
        if level >= gdal.CE_Failure:
            errors.append(message)
        elif level == gdal.CE_Warning and len(source.notes) < 5:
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


def lines_of(geometry: Any) -> Iterator[Any]:
    if geometry is None or geometry.IsEmpty():
        return
    kind = ogr.GT_Flatten(geometry.GetGeometryType())
    if kind == ogr.wkbLineString:
        yield geometry
    elif ogr.GT_IsCurve(kind):
        yield geometry.GetLinearGeometry()
    elif ogr.GT_IsSubClassOf(kind, ogr.wkbGeometryCollection):
        for part in range(geometry.GetGeometryCount()):
            yield from lines_of(geometry.GetGeometryRef(part))


def track_of(geometry: Any, name: Optional[str], source: Source) -> Optional[Track]:
    """The lines of a geometry as one track, or None if it has none."""
    xy: list[tuple[float, float]] = []
    z: list[Optional[float]] = []
    m: list[Optional[float]] = []
    sizes = []
    for line in lines_of(geometry):
        points = line.GetPoints()
        sizes.append(len(points))
        xy += [point[:2] for point in points]
        z += [point[2] for point in points] if line.Is3D() else [None] * len(points)
        m += map(line.GetM, range(len(points))) if line.IsMeasured() else [None] * len(points)
    if not xy:
        return None
    return Track(name, xy, complete(z, "elevations", source), complete(m, "measures", source),
                 sizes)


def check_definition(text: str) -> None:
    """Refuses a coordinate system that would have PROJ open a path or an address."""
    if re.search(r"(?i)((init|grids|file|model)\s*=|PARAMETERFILE|_GRIDS)[^\]]*[/\\]", text):
        raise BadFile("its coordinate system refers to another file")


@functools.lru_cache(maxsize=None)
def reference_system(name: str) -> Any:
    """The coordinate system with a name such as EPSG:25832."""
    system = osr.SpatialReference()
    try:
        system.SetFromUserInput(name)
    except RuntimeError:
        raise BadFile(f"the coordinate system {name} is unknown") from None
    return system


@functools.lru_cache(maxsize=None)
def transformation(wkt: str) -> Any:
    systems = [osr.SpatialReference(wkt), reference_system(f"EPSG:{WGS84}").Clone()]
    for system in systems:
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(*systems)


def to_degrees(tracks: list[Track], system: Any, source: Source) -> None:
    """Converts X and Y to WGS 84, from a file's coordinate system or else from the user's."""
    if system is None and source.srid:
        system = reference_system(f"EPSG:{source.srid}")
    for track in tracks:
        if system is not None:
            try:
                convert = transformation(system.ExportToWkt(["FORMAT=WKT2_2018"]))
                track.xy = [point[:2] for point in convert.TransformPoints(track.xy)]
            except RuntimeError as error:
                raise BadFile(f"cannot be converted from {system.GetName()}: {error}") from None
        check_degrees(track, "; if it is projected, give --srid" if system is None else "")


def check_degrees(track: Track, hint: str = "") -> None:
    for x, y in track.xy:
        # Some files of the Pacific count longitudes on to 360.
        if not (-180 <= x <= 360 and -90 <= y <= 90):
            raise BadFile(f"({x:.10g} {y:.10g}) is not a longitude and a latitude{hint}")
