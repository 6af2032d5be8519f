"""A file's tracks, ready to be stored. Their lines wait in a temporary file if they are many."""

from dataclasses import dataclass
from tempfile import SpooledTemporaryFile
from typing import Iterable, Optional

from .digests import Digests
from .track import Recording, Track

BYTES_IN_MEMORY = 4 << 20


@dataclass
class Row:
    name: Optional[str]
    has_gaps: bool
    # These differ if release 0.2.0 read the track in another way.
    digest: bytes
    earlier_digest: bytes
    # Where its line lies in the temporary file.
    offset: int
    size: int


class Batch:
    def __init__(self, repaired: Iterable[tuple[Recording, Track]], keep_gaps: bool) -> None:
        self.rows = []
        self._lines = SpooledTemporaryFile(BYTES_IN_MEMORY)
        digests = Digests()
        for recording, track in repaired:
            offset = self._lines.tell()
            size = self._lines.write(track.wkb(keep_gaps))
            self.rows.append(
                Row(track.name, track.has_gaps(), *digests.next(recording, track), offset, size))

    def wkb(self, row: Row) -> bytes:
        self._lines.seek(row.offset)
        return self._lines.read(row.size)

    def close(self) -> None:
        self._lines.close()
