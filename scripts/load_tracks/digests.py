"""What tracks are known by, so that none is stored twice.

Tables hold these digests, so neither the hash nor `as_first_released` may ever change.
"""

import collections
import hashlib
import math
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import Any, Iterable, Optional

from .numerals import plain_number
from .source import BadFile
from .systems import to_degrees
from .track import Recording, Track


@dataclass
class Row:
    """A track to store. The digests differ if release 0.2.0 read it in another way."""

    track: Track
    digest: bytes
    earlier_digest: bytes


def rows_of(repaired: list[tuple[Recording, Track]]) -> list[Row]:
    tracks = [track for _, track in repaired]
    earlier = [as_first_released(recording.earlier or recording) or track
               for recording, track in repaired]
    digests = numbered_digests(tracks)
    return list(map(Row, tracks, digests,
                    digests if earlier == tracks else numbered_digests(earlier)))


def numbered_digests(tracks: list[Track]) -> list[bytes]:
    """Equal tracks of one file differ by their count."""
    seen: collections.Counter[bytes] = collections.Counter()
    digests = []
    for track in tracks:
        digest = hashlib.sha256(ascii(track.name).encode() + track.wkb(keep_gaps=True)).digest()
        seen[digest] += 1
        digests.append(hashlib.sha256(b"%b%d" % (digest, seen[digest])).digest())
    return digests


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
