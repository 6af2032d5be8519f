"""The files to load, on the disk or in zip archives, and perhaps gzipped.

The names in an archive serve only as labels: nothing is ever written under them. Its sizes are
checked before anything is unpacked, and zipfile gives no more than the size that is declared.
"""

import contextlib
import gzip
import os
import re
import stat
import tempfile
import zipfile
import zlib
from dataclasses import dataclass
from typing import IO, Callable, Iterator, Optional, cast

from .source import BadFile, NoTrack

CHUNK = 1 << 20
START_BYTES = 1 << 15
MAX_FILE_BYTES = 2 << 30
MAX_DEPTH = 4
# An archive may unpack to this many bytes, and to this multiple of its own size on top.
FREE_BYTES = 64 << 20
MAX_RATIO = 200
SHAPEFILE_COMPANIONS = (".shx", ".dbf", ".prj", ".cpg")


class Bomb(BadFile):
    """An archive is past a limit. That ends the outermost one, and not only the file at hand."""


@dataclass
class Allowance:
    """The bytes that an archive and all those inside it may still unpack to."""

    left: int

    def spend(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise Bomb(f"unpacks to more than {MAX_RATIO} times its size; if you trust it, unpack "
                       "it yourself")


@dataclass
class Entry:
    # What messages call it, and what the table calls it.
    label: str
    path: str
    open_raw: Callable[[], IO[bytes]]
    # Finds another file of the same folder or archive, by its label.
    beside: Callable[[str], Optional["Entry"]]
    # The number of archives around it.
    depth: int = 0
    allowance: Optional[Allowance] = None

    @contextlib.contextmanager
    def _opened(self) -> Iterator[IO[bytes]]:
        try:
            with self.open_raw() as raw:
                packed = raw.read(2) == b"\x1f\x8b"
                raw.seek(0)
                yield cast(IO[bytes], gzip.GzipFile(fileobj=raw)) if packed else raw
        except (EOFError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error, ValueError) as error:
            raise BadFile(f"is damaged or cut short: {error}") from None

    def start(self) -> bytes:
        with self._opened() as stream:
            return stream.read(START_BYTES)

    def chunks(self) -> Iterator[bytes]:
        with self._opened() as stream:
            while chunk := stream.read(CHUNK):
                if self.allowance and isinstance(stream, gzip.GzipFile):
                    self.allowance.spend(len(chunk))
                yield chunk

    def contents(self) -> Iterator[bytes]:
        """The chunks of a file of tracks, which unlike an archive has a limit of its own."""
        for number, chunk in enumerate(self.chunks()):
            if number * CHUNK >= MAX_FILE_BYTES:
                raise BadFile(f"holds more than {MAX_FILE_BYTES >> 30} GB; split it")
            yield chunk

    def read(self) -> bytes:
        return b"".join(self.contents())


def on_disk(path: str) -> Entry:
    def open_raw() -> IO[bytes]:
        if not stat.S_ISREG(os.stat(path).st_mode):
            raise NoTrack("is not a regular file")
        return open(path, "rb")

    return Entry(path, os.path.realpath(path), open_raw,
                 lambda other: on_disk(other) if os.path.exists(other) else None)


def in_folder(folder: str) -> list[Entry]:
    """A folder's files and folders. A link to a folder might lead in a circle, and is left out."""
    with os.scandir(folder) as listing:
        paths = sorted(item.path for item in listing if not is_hidden(item.name)
                       and not (item.is_symlink() and item.is_dir()))
    return list(map(on_disk, without_companions(paths)))


def is_hidden(name: str) -> bool:
    return any(part == "__MACOSX" or (part.startswith(".") and part not in (".", ".."))
               for part in name.split("/"))


def is_archive(start: bytes) -> bool:
    return start.startswith((b"PK\3\4", b"PK\5\6"))


@contextlib.contextmanager
def in_archive(entry: Entry) -> Iterator[list[Entry]]:
    """An archive's files, which can be read as long as the context lasts."""
    if entry.depth >= MAX_DEPTH:
        raise Bomb(f"has archives more than {MAX_DEPTH} deep")
    with contextlib.ExitStack() as stack:
        file = stack.enter_context(entry.open_raw())
        allowance = entry.allowance or Allowance(
            FREE_BYTES + MAX_RATIO * os.fstat(file.fileno()).st_size)
        # A zip archive is read from its end, and one that is itself packed cannot seek quickly.
        if entry.depth or not is_archive(file.read(4)):
            entry.allowance = allowance
            file = stack.enter_context(tempfile.TemporaryFile())
            file.writelines(entry.chunks())
        try:
            archive = stack.enter_context(zipfile.ZipFile(file))
        except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
            raise BadFile(f"is damaged or cut short: {error}") from None
        if "[Content_Types].xml" in archive.namelist():
            raise NoTrack("is an office document; save a table of points as CSV")
        allowance.spend(sum(member.file_size for member in archive.infolist()))
        yield members_of(archive, entry, allowance)


def members_of(archive: zipfile.ZipFile, outer: Entry, allowance: Allowance) -> list[Entry]:
    members: dict[str, Entry] = {}

    def opener(member: zipfile.ZipInfo) -> Callable[[], IO[bytes]]:
        def open_raw() -> IO[bytes]:
            # With other methods, zipfile sets no bound on what a few bytes unpack to.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise BadFile("is packed by another method than deflate; unpack it yourself")
            try:
                return archive.open(member)
            except RuntimeError:
                raise BadFile("is encrypted; unpack it yourself") from None
        return open_raw

    for number, member in enumerate(archive.infolist()):
        name = member.filename
        if name.endswith("/") or is_hidden(name):
            continue
        # Each needs a path of its own, or --replace would delete the rows of its namesake.
        if f"{outer.label}/{name}" in members:
            name += f" ({number})"
        label = f"{outer.label}/{name}"
        members[label] = Entry(label, f"{outer.path}/{name}", opener(member), members.get,
                               outer.depth + 1, allowance)
    return [members[label] for label in without_companions(sorted(members))]


def split_name(path: str) -> tuple[str, str]:
    """A path's stem, and its suffix in lower case, without regard to .gz."""
    stem, suffix = os.path.splitext(re.sub(r"(?i)\.gz\Z", "", path))
    return stem, suffix.lower()


def without_companions(paths: list[str]) -> list[str]:
    """Leaves out the files that belong to a shapefile in the list, as after rides.*."""
    stems = {stem for stem, suffix in map(split_name, paths) if suffix == ".shp"}
    others = (*SHAPEFILE_COMPANIONS, ".qix", ".sbn", ".sbx")
    return [path for path, (stem, suffix) in zip(paths, map(split_name, paths))
            if stem not in stems or suffix not in others]
