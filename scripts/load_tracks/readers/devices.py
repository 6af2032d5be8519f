"""FIT, IGC and NMEA, which GPSBabel turns into GPX. It sees only a copy under a fixed name."""

import os
import subprocess
from pathlib import Path

from ..source import BadFile, Source
from ..track import Recording
from . import gpx
from .markup import mended

TIMEOUT_SECONDS = 120


def read_fit(data: bytes, scratch: Path, source: Source) -> list[Recording]:
    """A FIT file may be a chain of several, of which GPSBabel would read only the first."""
    recordings = []
    start = 0
    while data[start + 8:start + 12] == b".FIT":
        # The header gives its own size and that of the records. A checksum of two bytes follows.
        end = start + data[start] + int.from_bytes(data[start + 4:start + 8], "little") + 2
        recordings += convert(data[start:end], "garmin_fit", scratch, source)
        start = end
    if data[start:].strip(b"\0\xff"):
        source.note("bytes after the end of its records were skipped", len(data) - start)
    return recordings


def read_igc(data: bytes, scratch: Path, source: Source) -> list[Recording]:
    """GPSBabel gives the flight once for each altimeter, and the declared task as a route."""
    flights = {recording.name: recording for recording in convert(data, "igc", scratch, source)}
    flight = flights.get("GNSSALTTRK") or flights.get("PRESALTTRK")
    return [Recording(None, flight.segments)] if flight else []


def read_nmea(data: bytes, scratch: Path, source: Source) -> list[Recording]:
    return convert(data, "nmea", scratch, source)


def convert(data: bytes, babel_format: str, scratch: Path, source: Source) -> list[Recording]:
    (scratch / "copy").write_bytes(data)
    try:
        # An empty -p keeps the user's preferences for GPSBabel out of it.
        done = subprocess.run(
            ["gpsbabel", "-p", "", "-t", "-i", babel_format, "-f", "copy", "-o", "gpx", "-F", "-"],
            cwd=scratch, env={**os.environ, "TZ": "UTC", "LC_ALL": "C.UTF-8"},
            stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT_SECONDS)
    except FileNotFoundError:
        raise BadFile("needs the program GPSBabel; install the package gpsbabel") from None
    except subprocess.TimeoutExpired:
        raise BadFile(f"GPSBabel did not finish it in {TIMEOUT_SECONDS} seconds") from None
    warning = done.stderr.decode(errors="replace").strip().partition("\n")[0][:200]
    warning = warning.replace(" in file copy.", "")
    if done.returncode:
        raise BadFile(f"is damaged or cut short: {warning or 'GPSBabel failed on it'}")
    recordings = list(gpx.read(mended(done.stdout.decode(errors="replace"), source), source))
    if warning:
        if not any(any(recording.segments) for recording in recordings):
            raise BadFile(f"GPSBabel finds no track in it: {warning}")
        source.note(f"GPSBabel says: {warning}")
    return recordings
