"""KML and GeoJSON.

GDAL drops their times, fills in zeros for missing elevations, skips damaged lines, and follows some
of their links. So it gets a copy that has nothing but checked lines, and the rest is kept here.
"""

import json
import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Optional
from xml.etree import ElementTree

from .datasets import check_degrees, opened, reference_system, to_degrees, track_of
from .track import BadFile, Source, Track, complete, epoch_seconds


@dataclass
class Feature:
    name: Optional[str]
    lines: list[list[list[float]]] = field(default_factory=list)
    times: list[object] = field(default_factory=list)

    def add_line(self, positions: list[list[float]]) -> None:
        for position in positions:
            if len(position) < 2 or not all(map(math.isfinite, position[:2])):
                raise BadFile(f"has the invalid position {position}")
        if positions:
            self.lines.append(positions)


def read_copy(features: list[Feature], copy: Path, driver: str, source: Source) -> list[Track]:
    tracks = []
    with opened(copy, driver, source) as dataset:
        tracks = [track for row in dataset.GetLayer(0)
                  if (track := track_of(row.GetGeometryRef(), None, source))]
    if [t.segment_sizes for t in tracks] != [list(map(len, f.lines)) for f in features]:
        raise BadFile("GDAL cannot read all of its lines")
    for track, feature in zip(tracks, features):
        track.name = feature.name
        track.z = complete([p[2] if len(p) > 2 else None for line in feature.lines for p in line],
                           "elevations", source)
        if len(feature.times) == len(track.xy):
            track.m = complete([epoch_seconds(t, source) for t in feature.times], "times", source)
        elif feature.times:
            source.note("left out the times of a track that has not one for each fix")
    return tracks


def with_lines(features: list[Feature], source: Source) -> list[Feature]:
    kept = [feature for feature in features if feature.lines]
    if len(kept) < len(features):
        source.note(f"features without a line were skipped: {len(features) - len(kept)}")
    return kept


def read_kml(document: str, scratch: Path, source: Source) -> list[Track]:
    try:
        root = ElementTree.fromstring(document)
        features = with_lines([placemark(p) for p in root.iterfind(".//{*}Placemark")], source)
    except (ElementTree.ParseError, ValueError) as error:
        raise BadFile(f"is damaged or cut short: {error}") from None
    if not features:
        return []
    copy = scratch / "copy.kml"
    with copy.open("w") as out:
        out.write('<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>')
        for feature in features:
            out.write("<Placemark><MultiGeometry>")
            for line in feature.lines:
                text = " ".join(f"{position[0]},{position[1]}" for position in line)
                out.write(f"<LineString><coordinates>{text}</coordinates></LineString>")
            out.write("</MultiGeometry></Placemark>")
        out.write("</Document></kml>")
    tracks = read_copy(features, copy, "KML", source)
    for track in tracks:
        check_degrees(track)
    return tracks


def placemark(element: ElementTree.Element) -> Feature:
    feature = Feature((element.findtext("{*}name") or "").strip())
    for child in element.iter():
        tag = child.tag.rpartition("}")[2]
        if tag == "LineString":
            tuples = re.sub(r" ?, ?", ",", " ".join(child.findtext("{*}coordinates", "").split()))
            positions = [list(map(float, text.split(","))) for text in tuples.split()]
            if any(len(position) > 3 for position in positions):
                raise BadFile("has a position of more than three numbers")
            feature.add_line(positions)
        elif tag == "Track":
            positions = [list(map(float, (coord.text or "").split()))
                         for coord in child.iterfind("{*}coord")]
            times = [when.text for when in child.iterfind("{*}when")]
            # An empty gx:coord stands for a moment without a fix.
            if len(times) == len(positions):
                times = [time for time, position in zip(times, positions) if position]
            feature.add_line([position for position in positions if position])
            feature.times += times
    return feature


def read_geojson(document: str, scratch: Path, source: Source) -> list[Track]:
    try:
        root = json.loads(document)
        if "type" not in root or root["type"] == "Topology":
            raise BadFile("is JSON, but not GeoJSON")
        members = root["features"] if root["type"] == "FeatureCollection" else [root]
        features = with_lines(list(map(json_feature, members)), source)
        system = json_system(root.get("crs"))
    except json.JSONDecodeError as error:
        raise BadFile(f"is damaged or cut short: {error}") from None
    except KeyError as error:
        raise BadFile(f"is not valid GeoJSON: the member {error} is missing") from None
    except (AttributeError, OverflowError, TypeError, ValueError) as error:
        raise BadFile(f"is not valid GeoJSON: {error}") from None
    if not features:
        return []
    copy = scratch / "copy.geojson"
    copy.write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {}, "geometry": {
            "type": "MultiLineString", "coordinates": [[p[:2] for p in line] for line in f.lines]}}
        for f in features]}))
    tracks = read_copy(features, copy, "GeoJSON", source)
    to_degrees(tracks, system, source)
    return tracks


def json_feature(member: Any) -> Feature:
    properties = {key.lower(): value for key, value in (member.get("properties") or {}).items()}
    name = properties.get("name")
    feature = Feature(name if name is None or isinstance(name, str) else json.dumps(name))
    for line in json_lines(member.get("geometry") if member["type"] == "Feature" else member):
        if not all(isinstance(position, list) for position in line):
            raise BadFile("has a line that is not a list of positions")
        feature.add_line([[math.nan if n is None else float(n) for n in p[:3]] for p in line])
    # The two conventions of the converter togeojson, with a list for each line of several.
    times = properties.get("coordtimes") or (
        properties.get("coordinateproperties") or {}).get("times")
    for entry in times if isinstance(times, list) else []:
        feature.times += entry if isinstance(entry, list) else [entry]
    return feature


def json_lines(geometry: Any) -> Iterator[Any]:
    kind = "" if geometry is None else geometry["type"].lower()
    if kind == "linestring":
        yield geometry["coordinates"]
    elif kind == "multilinestring":
        yield from geometry["coordinates"]
    elif kind == "geometrycollection":
        for part in geometry["geometries"]:
            yield from json_lines(part)
    elif kind not in ("", "point", "multipoint", "polygon", "multipolygon"):
        raise BadFile(f"has a geometry of the unknown type {geometry['type'][:40]}")


def json_system(crs: Any) -> Any:
    """The coordinate system that the member "crs" names, if there is one."""
    if crs is None:
        return None
    properties = crs["properties"]
    name = f"EPSG:{properties['code']}" if "code" in properties else properties.get("name", "")
    found = re.search(r"(?ai)\b(EPSG|ESRI|OGC|IGNF)[:/](?:[\d.]*[:/])?(\w+)$", name)
    if not found:
        raise BadFile(f"its crs is not a name such as EPSG:25832: {json.dumps(crs)[:200]}")
    return reference_system(f"{found[1]}:{found[2]}".upper())
