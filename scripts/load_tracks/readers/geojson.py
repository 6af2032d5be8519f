"""GeoJSON: one object, a list of them, or a sequence with one on each line (RFC 8142)."""

import dataclasses
import itertools
import json
import re
from typing import Any, Iterator, Optional

from ..source import BadFile, NoTrack, Source, quoted
from ..systems import named_system, system_unless_degrees, users_system
from ..track import Fix, Recording

# What may stand around the objects: white space, record separators, comments and code fences.
BETWEEN = re.compile(r"(?:\s|\x1e|(?://|```)[^\r\n]*)*")
GEOMETRIES_WITHOUT_LINES = ("point", "multipoint", "polygon", "multipolygon")


def starts_like_json(text: str) -> bool:
    return bool(re.match(r"(\[\s*)?\{", text[next_object(text, 0):]))


def next_object(text: str, start: int) -> int:
    between = BETWEEN.match(text, start)
    return between.end() if between else start


def read(document: str, source: Source) -> list[Recording]:
    if '"coordinates"' not in document and not re.search('"Feature(Collection)?"', document):
        raise NoTrack("is JSON, but not GeoJSON")
    recordings: list[Recording] = []
    try:
        for root in objects_of(document):
            if kind_of(root) not in ("featurecollection", "feature", "geometrycollection",
                                     "linestring", "multilinestring", *GEOMETRIES_WITHOUT_LINES):
                raise (BadFile if recordings else NoTrack)(
                    f"is JSON, but not GeoJSON: its type is {quoted(root.get('type', 'missing'))}")
            recordings += read_object(root, source)
    except json.JSONDecodeError as error:
        raise BadFile(f"is damaged or cut short: {error}") from None
    except KeyError as error:
        raise BadFile(f"is not valid GeoJSON: the member {error} is missing") from None
    except (AttributeError, TypeError, ValueError) as error:
        raise BadFile(f"is not valid GeoJSON: {error}") from None
    return recordings


def objects_of(document: str) -> Iterator[Any]:
    decoder = json.JSONDecoder(strict=False)
    end = 0
    while (start := next_object(document, end)) < len(document):
        value, end = decoder.raw_decode(document, start)
        yield from value if isinstance(value, list) else [value]


def kind_of(member: Any) -> str:
    return str(member.get("type")).strip().lower()


def read_object(root: Any, source: Source) -> list[Recording]:
    members = root["features"] if kind_of(root) == "featurecollection" else [root]
    recordings = [recording for member in members if (recording := recording_of(member, source))]
    if not recordings:
        return []
    own = system_of(root.get("crs"))
    system = own or system_unless_degrees(
        (fix for recording in recordings for line in recording.segments for fix in line), source)
    for recording in recordings:
        recording.system = system
        if system is None and source.hints.srid:
            recording.earlier = dataclasses.replace(recording, system=users_system(source))
    return recordings


def recording_of(member: Any, source: Source) -> Optional[Recording]:
    lines = list(lines_of(member.get("geometry") if kind_of(member) == "feature" else member))
    if not any(lines):
        source.note("features without a line were skipped", 1)
        return None
    properties = {key.lower(): value for key, value in (member.get("properties") or {}).items()}
    times = times_of(properties)
    if times and len(times) != sum(map(len, lines)):
        source.note("left out the times of a track that has not one for each fix")
        times = []
    each_time = iter(times) if times else itertools.repeat(None)
    name = properties.get("name")
    return Recording(name if name is None or isinstance(name, str) else json.dumps(name),
                     [list(map(fix_of, line, each_time)) for line in lines])


def times_of(properties: dict[str, Any]) -> list[Any]:
    """The two conventions of the converter togeojson, with a list for each line of several."""
    times = properties.get("coordtimes") or (
        properties.get("coordinateproperties") or {}).get("times")
    return [time for entry in (times if isinstance(times, list) else [])
            for time in (entry if isinstance(entry, list) else [entry])]


def fix_of(position: Any, time: Any) -> Fix:
    if not isinstance(position, list | None):
        raise BadFile("has a line that is not a list of positions")
    x, y, z = [*(position or ()), None, None, None][:3]
    return x, y, z, time


def lines_of(geometry: Any) -> Iterator[Any]:
    if geometry is None:
        return
    kind = kind_of(geometry)
    if kind == "linestring":
        yield geometry["coordinates"]
    elif kind == "multilinestring":
        yield from geometry["coordinates"]
    elif kind == "geometrycollection":
        for part in geometry["geometries"]:
            yield from lines_of(part)
    elif kind not in GEOMETRIES_WITHOUT_LINES:
        raise BadFile(f"has a geometry of the unknown type {quoted(geometry['type'])}")


def system_of(crs: Any) -> Optional[str]:
    """The coordinate system that the member "crs" names, if there is one."""
    if crs is None:
        return None
    properties = crs["properties"]
    name = f"EPSG:{properties['code']}" if "code" in properties else properties.get("name", "")
    found = re.search(r"(?ai)\b(EPSG|ESRI|OGC|IGNF)[:/](?:[\d.]*[:/])?(\w+)$", name)
    if not found:
        raise BadFile(f"its crs is not a name such as EPSG:25832: {json.dumps(crs)[:200]}")
    return named_system(f"{found[1]}:{found[2]}".upper())
