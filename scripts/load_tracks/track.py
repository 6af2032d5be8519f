"""A track as a file has it, and as it is stored."""

import itertools
import struct
from dataclasses import dataclass
from typing import Any, Optional

# X, Y, elevation and time, each as the file has it: a text, a number, or None.
Fix = tuple[Any, Any, Any, Any]
Position = tuple[float, float]


@dataclass
class Recording:
    """What a reader gives."""

    # Digests tell None from "", so a reader must not change which it gives for a missing name.
    name: Optional[str]
    segments: list[list[Fix]]
    # The coordinate system in WKT, or None for longitudes and latitudes on WGS 84.
    system: Optional[str] = None
    # Whether the times are already the values of M.
    measured: bool = False
    # What the reader of release 0.2.0 gave for this track, if that was something else.
    earlier: Optional["Recording"] = None


@dataclass
class Track:
    """Fixes in WGS 84. Z and M are each either empty, or given for every fix."""

    name: Optional[str]
    xy: list[Position]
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

    def _header(self, kind: int, count: int) -> bytes:
        return struct.pack("<BII", 1, kind + 1000 * bool(self.z) + 2000 * bool(self.m), count)

    def _line(self, start: int, end: int) -> bytes:
        columns = [*zip(*self.xy[start:end]), *(c[start:end] for c in (self.z, self.m) if c)]
        vertices = b"".join(map(struct.Struct(f"<{len(columns)}d").pack, *columns))
        # A line needs two vertices, so a lone fix is repeated.
        copies = 2 if end - start == 1 else 1
        return self._header(2, copies * (end - start)) + copies * vertices
