"""GPX tracks and routes."""

import itertools
import re
from datetime import datetime, timezone
from operator import methodcaller
from pathlib import Path
from typing import Any, Iterator, Optional
from xml.parsers import expat

from .datasets import opened
from .track import BadFile, Source, Track, complete

NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", re.ASCII)


def read(document: str, scratch: Path, source: Source) -> list[Track]:
    data = document.encode()
    root, counts = survey(data)
    copy = scratch / "copy.gpx"
    # GDAL looks for the root element only near the start.
    copy.write_bytes(b'<?xml version="1.0" encoding="UTF-8"?>' + data[root:])
    tracks: list[Track] = []
    with opened(copy, "GPX", source) as dataset:
        for kind, element in (("track", "trkpt"), ("route", "rtept")):
            found = list(read_kind(dataset, kind, source)) if counts[element] else []
            fixes = sum(len(track.xy) for track in found)
            if fixes != counts[element]:
                raise BadFile(f"only {fixes} of its {counts[element]} {kind} points can be read")
            tracks += found
    return tracks


def survey(data: bytes) -> tuple[int, dict[str, int]]:
    """The root's offset, and the counts of fixes. GDAL would read a damaged coordinate as 0."""
    parser = expat.ParserCreate()
    roots = []
    counts = {"trkpt": 0, "rtept": 0}

    def start(element: str, attributes: dict[str, str]) -> None:
        if element in counts:
            counts[element] += 1
            for name, limit in (("lat", 90), ("lon", 180)):
                value = attributes.get(name, "")
                if not NUMBER.fullmatch(value) or abs(float(value)) > limit:
                    raise BadFile(f'line {parser.CurrentLineNumber}: {name}="{value[:40]}" is not '
                                  f"a number from -{limit} to {limit}")
        elif element == "gpx":
            roots.append(parser.CurrentByteIndex)

    parser.StartElementHandler = start
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        raise BadFile(f"is damaged or cut short: {error}") from None
    return min(roots, default=0), counts


def read_kind(dataset: Any, kind: str, source: Source) -> Iterator[Track]:
    """Only GDAL's layers of points have times, so the lines are put together from those."""
    names = {line.GetFID(): line.GetField("name") for line in dataset.GetLayerByName(f"{kind}s")}
    layer = dataset.GetLayerByName(f"{kind}_points")
    owner, segment, ele, time = map(layer.GetLayerDefn().GetFieldIndex,
                                    (f"{kind}_fid", "track_seg_id", "ele", "time"))
    for line, points in itertools.groupby(layer, methodcaller("GetFieldAsInteger", owner)):
        segments, xy, z, m = zip(*(
            (point.GetFieldAsInteger(segment) if kind == "track" else 0,
             point.GetGeometryRef().GetPoint_2D(),
             point.GetFieldAsDouble(ele) if point.IsFieldSet(ele) else None,
             seconds(*point.GetFieldAsDateTime(time)) if point.IsFieldSet(time) else None)
            for point in points))
        yield Track(names.get(line), list(xy), complete(z, "elevations", source),
                    complete(m, "times", source),
                    [len(list(fixes)) for _, fixes in itertools.groupby(segments)])


def seconds(year: int, month: int, day: int, hour: int, minute: int, second: float,
            zone: int) -> Optional[float]:
    """GDAL counts zones in quarters of an hour from 100. Without one, GPX prescribes UTC."""
    try:
        start = datetime(year, month, day, hour, minute, tzinfo=timezone.utc).timestamp()
    except ValueError:
        return None
    return start - (900 * (zone - 100) if zone > 1 else 0) + round(second, 3)
