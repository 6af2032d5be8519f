"""What tracks are known by, so that none is stored twice.

Tables hold these digests, so neither the hash nor `as_first_released` may ever change.
"""

import collections
import hashlib
import math
from datetime import datetime, timezone
from typing import Any, Iterable, Optional

from .numerals import plain_number
from .source import BadFile
from .systems import to_degrees
from .track import Recording, Track


class Digests:
    """Those of one file's tracks. Equal tracks differ by their count."""

    def __init__(self) -> None:
        self._seen: collections.Counter[bytes] = collections.Counter()
        self._seen_earlier: collections.Counter[bytes] = collections.Counter()

    def next(self, recording: Recording, track: Track) -> tuple[bytes, bytes]:
        """A track's digest, and the one that release 0.2.0 gave it."""
        earlier = as_first_released(recording.earlier or recording)
        content = content_hash(track)
        earlier_content = content if earlier is None or earlier == track else content_hash(earlier)
        return numbered(content, self._seen), numbered(earlier_content, self._seen_earlier)


def content_hash(track: Track) -> bytes:
    return hashlib.sha256(ascii(track.name).encode() + track.wkb(keep_gaps=True)).digest()


def numbered(content: bytes, seen: collections.Counter[bytes]) -> bytes:
    seen[content] += 1
    return hashlib.sha256(b"%b%d" % (content, seen[content])).digest()


def as_first_released(recording: Recording) -> Optional[Track]:
    """The track that 0.2.0 made. It repaired nothing, and kept Z and M only if they were whole."""
    segments = [placed for segment in recording.segments
                if (placed := [fix for fix in segment if fix[0] is not None])]
    fixes = [fix for segment in segments for fix in segment]
    try:
        xy = to_degrees([(float(fix[0]), float(fix[1])) for fix in fixes], recording.system)
    except (BadFile, OverflowError, TypeError, ValueError):
        return None
    measure = plain_number if recording.measured else iso_seconds
    return Track(recording.name, xy, whole(plain_number(fix[2]) for fix in fixes),
                 whole(measure(fix[3]) for fix in fixes), list(map(len, segments))) if xy else None


def whole(values: Iterable[float]) -> list[float]:
    column = []
    for value in values:
        if not -1e38 < value < math.inf:
            return []
        column.append(value)
    return column


def iso_seconds(time: Any) -> float:
    try:
        moment = datetime.fromisoformat(str(time).strip().upper())
    except ValueError:
        return math.nan
    return (moment if moment.tzinfo else moment.replace(tzinfo=timezone.utc)).timestamp()
