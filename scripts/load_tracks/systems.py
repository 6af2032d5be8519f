"""Coordinate systems, as WKT, and the conversion to WGS 84. GDAL is loaded only if it is needed."""

import collections
import functools
import importlib
import math
import re
from typing import Any, Iterable, Optional, Sequence

from .numerals import is_few, number
from .source import BadFile, Source
from .track import Position

WGS84 = "EPSG:4326"


@functools.cache
def osgeo(name: str) -> Any:
    """One of GDAL's modules, which raises exceptions and stays off the network."""
    try:
        modules = {part: importlib.import_module(f"osgeo.{part}")
                   for part in ("gdal", "ogr", "osr")}
    except ImportError:
        raise BadFile("needs the Python bindings of GDAL; install the package "
                      "python3-gdal") from None
    for module in modules.values():
        module.UseExceptions()
    modules["osr"].SetPROJEnableNetwork(False)
    modules["gdal"].SetConfigOption("SHAPE_RESTORE_SHX", "NO")
    return modules[name]


def check_definition(text: str) -> None:
    """Refuses a coordinate system that would have PROJ open a path or an address."""
    if re.search(r"(?i)((init|grids|file|model)\s*=|PARAMETERFILE|_GRIDS)[^\]]*[/\\]", text):
        raise BadFile("its coordinate system refers to another file")


def wkt_of(system: Any) -> str:
    return str(system.ExportToWkt(["FORMAT=WKT2_2018"]))


@functools.cache
def named_system(name: str) -> str:
    """The coordinate system with a name such as EPSG:25832."""
    system = osgeo("osr").SpatialReference()
    try:
        system.SetFromUserInput(name)
    except RuntimeError:
        raise BadFile(f"the coordinate system {name} is unknown") from None
    return wkt_of(system)


def users_system(source: Source) -> Optional[str]:
    return named_system(f"EPSG:{source.hints.srid}") if source.hints.srid else None


def system_unless_degrees(fixes: Iterable[Sequence[Any]], source: Source) -> Optional[str]:
    """For formats that are usually in degrees, where --srid may be meant for other files."""
    system = users_system(source)
    if system is None or osgeo("osr").SpatialReference(system).IsGeographic():
        return system
    positions = ((number(fix[0]), number(fix[1])) for fix in fixes)
    fitting = collections.Counter(
        in_degrees(position) for position in positions if math.isfinite(sum(position)))
    if not is_few(fitting[False], fitting.total()):
        return system
    source.note("is in degrees, so --srid was not applied to it")
    return None


def in_degrees(position: Position) -> bool:
    # Some files of the Pacific count longitudes on to 360.
    return -180 <= position[0] <= 360 and -90 <= position[1] <= 90


@functools.lru_cache(maxsize=16)
def transformation(wkt: str) -> Any:
    osr = osgeo("osr")
    systems = [osr.SpatialReference(wkt), osr.SpatialReference()]
    systems[1].SetFromUserInput(WGS84)
    for system in systems:
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(*systems)


def to_degrees(positions: list[Position], system: Optional[str]) -> list[Position]:
    """A position that is not finite stays as it is."""
    if system is None:
        return positions
    finite = [position for position in positions if math.isfinite(sum(position))]
    try:
        converted = iter(transformation(system).TransformPoints(finite) if finite else [])
    except RuntimeError as error:
        name = osgeo("osr").SpatialReference(system).GetName()
        raise BadFile(f"cannot be converted from {name}: {error}") from None
    return [next(converted)[:2] if math.isfinite(sum(position)) else position
            for position in positions]
