"""Garmin's Training Center XML: its activities and courses."""

from typing import Iterator

from ..source import Source
from ..track import Fix, Recording
from .markup import closed_elements


def read(document: str, _source: Source) -> Iterator[Recording]:
    segments: list[list[Fix]] = [[]]
    # A second Track within a lap follows a pause, but one lap runs on into the next.
    paused = False
    # "Run" is the first version's word for an activity.
    for element in closed_elements(document, "Trackpoint", "Track", "Lap", "Activity", "Course",
                                   "Run"):
        if element.tag == "Trackpoint":
            if paused:
                segments.append([])
            position = element.find("Position")
            position = element if position is None else position
            segments[-1].append((position.findtext("LongitudeDegrees"),
                                 position.findtext("LatitudeDegrees"),
                                 element.findtext("AltitudeMeters"), element.findtext("Time")))
        elif element.tag not in ("Track", "Lap"):
            yield Recording(element.findtext("Name"), segments)
            segments = [[]]
        paused = element.tag == "Track"
    yield Recording(None, segments)
