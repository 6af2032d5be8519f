"""KML: the lines and the timed tracks of its placemarks."""

import re
from typing import Iterator
from xml.etree.ElementTree import Element

from ..source import BadFile, Source, quoted
from ..track import Fix, Recording
from .markup import closed_elements


def read(document: str, source: Source) -> Iterator[Recording]:
    for placemark in closed_elements(document, "Placemark"):
        segments = [line_of(child) if child.tag == "LineString" else track_of(child, source)
                    for child in placemark.iter() if child.tag in ("LineString", "Track")]
        if any(segments):
            yield Recording((placemark.findtext("name") or "").strip(), segments)
        else:
            source.note("features without a line were skipped", 1)


def line_of(line: Element) -> list[Fix]:
    tuples = re.sub(r" ?, ?", ",", " ".join(line.findtext("coordinates", "").split()))
    return [fix_of(text.split(","), None) for text in tuples.split()]


def track_of(track: Element, source: Source) -> list[Fix]:
    positions = [(coord.text or "").split() for coord in track.iterfind("coord")]
    positions = [words[0].split(",") if len(words) == 1 else words for words in positions]
    times = [when.text for when in track.iterfind("when")]
    # An empty gx:coord stands for a moment without a fix, whose time some writers leave out.
    if len(times) != len(positions):
        positions = list(filter(None, positions))
    if len(times) != len(positions):
        if times:
            source.note("left out the times of a track that has not one for each fix")
        times = [None] * len(positions)
    return list(map(fix_of, positions, times))


def fix_of(position: list[str], time: object) -> Fix:
    if len(position) > 3:
        raise BadFile(f"the position {quoted(','.join(position))} has more than three numbers")
    if len(position) == 1:
        return position[0], "nothing", None, time
    x, y, z = [*position, None, None, None][:3]
    return x, y, z, time
