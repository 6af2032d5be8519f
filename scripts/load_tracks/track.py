"""A track as it was read, and as it is stored."""

import hashlib
import itertools
import math
import struct
from dataclasses import dataclass, field
from datetime import datetime, timezone
from typing import Optional, Sequence


class BadFile(Exception):
    """Why a file cannot be loaded."""


@dataclass
class Source:
    """What the user said about files that do not say it themselves, and what to tell the user."""

    srid: Optional[int]
    encoding: Optional[str]
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


@dataclass
class Track:
    """Fixes in recorded order. Z and M are each either empty, or given for every fix."""

    name: Optional[str]
    xy: list[tuple[float, float]]
    z: list[float]
    m: list[float]
    segment_sizes: list[int]

    def has_gaps(self) -> bool:
        starts = itertools.accumulate(self.segment_sizes[:-1])
        return any(self.xy[start - 1] != self.xy[start] for start in starts)

    def wkb(self, keep_gaps: bool) -> bytes:
        """A LINESTRING, or a MULTILINESTRING if there are gaps to keep, in ISO's binary form."""
        if not (keep_gaps and self.has_gaps()):
            return self._line(0, len(self.xy))
        bounds = [0, *itertools.accumulate(self.segment_sizes)]
        return self._header(5, len(self.segment_sizes)) + b"".join(
            map(self._line, bounds, bounds[1:]))

    def digest(self) -> bytes:
        return hashlib.sha256(ascii(self.name).encode() + self.wkb(keep_gaps=True)).digest()

    def _header(self, kind: int, count: int) -> bytes:
        return struct.pack("<BII", 1, kind + 1000 * bool(self.z) + 2000 * bool(self.m), count)

    def _line(self, start: int, end: int) -> bytes:
        columns = [*zip(*self.xy[start:end]), *(c[start:end] for c in (self.z, self.m) if c)]
        # A line needs two vertices, so a lone fix is repeated.
        fixes = list(zip(*columns)) * (2 if end - start == 1 else 1)
        return self._header(2, len(fixes)) + struct.pack(
            f"<{len(fixes) * len(columns)}d", *itertools.chain.from_iterable(fixes))


def complete(values: Sequence[Optional[float]], what: str, source: Source) -> list[float]:
    """The values if every fix has one, and otherwise none."""
    # Shapefiles mark a missing value by one under -1e38.
    known = [value for value in values if value is not None and -1e38 < value < math.inf]
    if len(known) == len(values):
        return known
    if known:
        source.note(f"left out the {what} of a track in which some fixes have none")
    return []


def epoch_seconds(time: object, source: Source) -> Optional[float]:
    """An ISO 8601 time, which is in UTC unless it says otherwise, in seconds since 1970."""
    if not time:
        return None
    try:
        parsed = datetime.fromisoformat(str(time).strip().upper())
    except ValueError:
        source.note("has times that are not in ISO 8601")
        return None
    return parsed.replace(tzinfo=parsed.tzinfo or timezone.utc).timestamp()
