"""The time and the peak memory of frechet-load on exports of generated rides.

Usage: scripts/with-cluster python3 test/bench/loading.py [--rides N...] [--formats NAME...]
"""

import argparse
import gzip
import math
import random
import statistics
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path

FIXES = 4000
# A ride's own start time makes it new to the loader, so a few shapes are enough.
SHAPES = 10
FIRST_START = 1_600_000_000

# Each format's opening, fix and ending. As in Strava's files, a fix has readings of sensors too.
TEMPLATES = {
    "gpx": (
        '<gpx version="1.1" creator="bench" xmlns="http://www.topografix.com/GPX/1/1" '
        'xmlns:x="http://www.garmin.com/xmlschemas/TrackPointExtension/v1"><trk><trkseg>\n',
        '<trkpt lat="{lat:.7f}" lon="{lon:.7f}"><ele>{ele:.1f}</ele><time>DATE{clock}Z</time>'
        "<extensions><x:TrackPointExtension><x:hr>140</x:hr><x:cad>85</x:cad>"
        "</x:TrackPointExtension></extensions></trkpt>\n",
        "</trkseg></trk></gpx>"),
    "tcx": (
        "<TrainingCenterDatabase><Activities><Activity><Lap><Track>\n",
        "<Trackpoint><Time>DATE{clock}Z</Time><Position><LatitudeDegrees>{lat:.7f}"
        "</LatitudeDegrees><LongitudeDegrees>{lon:.7f}</LongitudeDegrees></Position>"
        "<AltitudeMeters>{ele:.1f}</AltitudeMeters><HeartRateBpm><Value>140</Value></HeartRateBpm>"
        "<Cadence>85</Cadence></Trackpoint>\n",
        "</Track></Lap></Activity></Activities></TrainingCenterDatabase>"),
    "csv": ("time,lat,lon,ele,hr\n", "DATE{clock}Z,{lat:.7f},{lon:.7f},{ele:.1f},140\n", ""),
}
# "fleet" is one CSV file of all the rides.
FORMATS = [*TEMPLATES, "fit", "fleet"]


def shape(seed: int, kind: str) -> str:
    """A smooth random walk of a fix a second, with DATE where the day belongs."""
    chance = random.Random(seed)
    opening, fix, ending = TEMPLATES[kind]
    lon, lat, ele, heading = 8.0, 50.0, 200.0, 0.0
    lines = []
    for second in range(FIXES):
        heading += chance.gauss(0, 0.1)
        lon += 1e-4 * math.sin(heading)
        lat += 6e-5 * math.cos(heading)
        ele += chance.gauss(0, 0.2)
        lines.append(fix.format(lon=lon, lat=lat, ele=ele,
                                clock=time.strftime("T%H:%M:%S", time.gmtime(second))))
    return opening + "".join(lines) + ending


def day_of(ride: int) -> str:
    return time.strftime("%Y-%m-%d", time.gmtime(FIRST_START + 86400 * ride))


def write_fleet(path: Path, rides: int) -> None:
    shapes = [shape(seed, "csv").partition("\n")[2] for seed in range(SHAPES)]
    with path.open("w") as table:
        table.write("trip," + TEMPLATES["csv"][0])
        for ride in range(rides):
            table.write(shapes[ride % SHAPES].replace("DATE", f"{ride},{day_of(ride)}"))


def write_export(path: Path, rides: int, kind: str) -> None:
    """A zip archive of gzipped rides, which is what Strava exports."""
    shapes = [shape(seed, "gpx" if kind == "fit" else kind) for seed in range(SHAPES)]
    with zipfile.ZipFile(path, "w") as archive:
        for ride in range(rides):
            data = shapes[ride % SHAPES].replace("DATE", day_of(ride)).encode()
            if kind == "fit":
                fit = path.with_suffix(".fit")
                subprocess.run(["gpsbabel", "-i", "gpx", "-f", "-", "-o", "garmin_fit", "-F", fit],
                               input=data, check=True)
                data = fit.read_bytes()
            archive.writestr(f"activities/{ride}.{kind}.gz", gzip.compress(data, 1))


def query(statement: str) -> str:
    return subprocess.check_output(
        ["psql", "-XAtq", "-c", "SET client_min_messages = warning", "-c", statement], text=True)


def load(export: Path, rides: int) -> tuple[float, float]:
    """The seconds, and the megabytes that the loader held at most, into a new table."""
    query("DROP TABLE IF EXISTS tracks")
    peak = export.with_suffix(".peak")
    start = time.monotonic()
    # A child of this process would inherit its peak, so a small program starts the loader.
    subprocess.run(["time", "--format=%M", f"--output={peak}", "frechet-load", export],
                   check=True, capture_output=True)
    seconds = time.monotonic() - start
    stored = query("SELECT count(*), sum(ST_NPoints(geog::geometry)) FROM tracks "
                   "WHERE ST_Zmflag(geog::geometry) = 3").strip()
    if stored != f"{rides}|{rides * FIXES}":
        raise SystemExit(f"The table has these tracks and fixes with Z and M: {stored}")
    return seconds, int(peak.read_text()) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rides", type=int, nargs="+", default=[50, 500])
    parser.add_argument("--formats", choices=FORMATS, nargs="+", default=FORMATS)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    query("CREATE EXTENSION IF NOT EXISTS frechet CASCADE")
    print(f"| format | rides of {FIXES} fixes | median seconds | peak MB |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        export = Path(scratch) / "export"
        for kind in options.formats:
            for rides in options.rides:
                if kind == "fleet":
                    write_fleet(export, rides)
                else:
                    write_export(export, rides, kind)
                seconds, peaks = zip(*(load(export, rides) for _ in range(options.runs)))
                print(f"| {kind} | {rides} | {statistics.median(seconds):.1f} | {max(peaks):.0f} |",
                      flush=True)


if __name__ == "__main__":
    main()
