"""GPX tracks and routes.

GDAL gives their names and lines. It reads a damaged number as 0 and misreads zones such as +0200,
so a survey of the XML checks the coordinates, and takes the elevations and times.
"""

import re
from pathlib import Path
from typing import Optional
from xml.parsers import expat

from .datasets import opened, track_of
from .track import BadFile, Source, Track, complete, epoch_seconds

NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", re.ASCII)
LAYERS = {"trkpt": "tracks", "rtept": "routes"}


class Survey:
    """The offset of the root element, and the text of each fix's children, in the file's order."""

    def __init__(self, data: bytes) -> None:
        self.root = 0
        self.fixes: dict[str, list[dict[str, str]]] = {element: [] for element in LAYERS}
        self._open: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda _: self._open.pop()
        self._parser.CharacterDataHandler = self._text
        try:
            self._parser.Parse(data, True)
        except expat.ExpatError as error:
            raise BadFile(f"is damaged or cut short: {error}") from None
        finally:
            # The handlers refer back to this object, which would delay freeing the fixes.
            del self._parser

    def _start(self, element: str, attributes: dict[str, str]) -> None:
        if not self._open:
            self.root = self._parser.CurrentByteIndex
        self._open.append(element)
        if element in LAYERS:
            self.fixes[element].append({"ele": "", "time": ""})
            for name, limit in (("lat", 90), ("lon", 180)):
                value = attributes.get(name, "")
                if not NUMBER.fullmatch(value) or abs(float(value)) > limit:
                    raise BadFile(f'line {self._parser.CurrentLineNumber}: {name}="{value[:40]}" '
                                  f"is not a number from -{limit} to {limit}")

    def _text(self, text: str) -> None:
        if self._open[-1] in ("ele", "time") and len(self._open) > 1 and self._open[-2] in LAYERS:
            self.fixes[self._open[-2]][-1][self._open[-1]] += text


def read(document: str, scratch: Path, source: Source) -> list[Track]:
    data = document.encode()
    survey = Survey(data)
    copy = scratch / "copy.gpx"
    # GDAL looks for the root element only near the start.
    copy.write_bytes(b'<?xml version="1.0" encoding="UTF-8"?>' + data[survey.root:])
    tracks: list[Track] = []
    # GDAL's warnings are about fields that are not loaded, so they go unheard.
    with opened(copy, "GPX", Source(None, None)) as dataset:
        for element, fixes in survey.fixes.items():
            rows = dataset.GetLayerByName(LAYERS[element]) if fixes else []
            found = [track for row in rows
                     if (track := track_of(row.GetGeometryRef(), row.GetField("name"), source))]
            add_z_and_m(found, fixes, source)
            tracks += found
    return tracks


def add_z_and_m(tracks: list[Track], fixes: list[dict[str, str]], source: Source) -> None:
    count = sum(len(track.xy) for track in tracks)
    if count != len(fixes):
        raise BadFile(f"only {count} of {len(fixes)} points are in a track's segment or a route")
    start = 0
    for track in tracks:
        own = fixes[start:start + len(track.xy)]
        track.z = complete([elevation(fix["ele"], source) for fix in own], "elevations", source)
        track.m = complete([epoch_seconds(fix["time"], source) for fix in own], "times", source)
        start += len(own)


def elevation(text: str, source: Source) -> Optional[float]:
    if NUMBER.fullmatch(text):
        return float(text)
    if text.strip():
        source.note("has elevations that are not numbers")
    return None
