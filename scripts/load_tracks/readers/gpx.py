"""GPX: its tracks, and then its routes."""

from typing import Iterator
from xml.etree.ElementTree import Element

from ..source import BadFile, Source
from ..track import Fix, Recording
from .markup import closed_elements


def read(document: str, _source: Source) -> Iterator[Recording]:
    routes = []
    segments: list[list[Fix]] = [[]]
    stops: list[Fix] = []
    shape: list[Fix] = []
    for element in closed_elements(document, "trkpt", "trkseg", "trk", "rtept", "rte"):
        if element.tag == "trkpt":
            segments[-1].append(fix_of(element))
        elif element.tag == "trkseg":
            segments.append([])
        elif element.tag == "trk":
            yield Recording(element.findtext("name") or None, segments)
            segments = [[]]
        elif element.tag == "rtept":
            stops.append(fix_of(element))
            # Garmin keeps the way to the next stop in an extension.
            shape += [stops[-1], *map(fix_of, element.iter("rpt"))]
        else:
            name = element.findtext("name") or None
            routes.append(Recording(name, [shape], earlier=Recording(name, [stops])))
            stops, shape = [], []
    if any(segments) or stops:
        raise BadFile("has points outside any track or route")
    yield from routes


def fix_of(point: Element) -> Fix:
    return point.get("lon"), point.get("lat"), point.findtext("ele"), point.findtext("time")
