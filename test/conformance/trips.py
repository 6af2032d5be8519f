"""Cleaning real tracks of seeded faults, and finding seeded stops along real roads."""

import json
import math
import random
import re
from collections.abc import Callable
from typing import NamedTuple

from harness import Harness
from timed_passes import METRES_PER_DEGREE, Road

MAX_SPEED = 50
CLEANING_FLOOR = 0.95
# The most fixes that cleaning may drop from each set as it is, and the type that gives metres.
UNALTERED = {"roads": (0, "geography"), "chicago": (0, "geometry"), "hof": (99, "geography")}
FIXES_IN_A_TRIAL = 400

DISTANCE = 25
SECONDS = 60
SPLITTING_FLOOR = 0.98
STOPS_IN_A_TRIAL = 3


class Fix(NamedTuple):
    lon: float
    lat: float
    time: float
    is_fault: bool = False

    def moved(self, metres: float, bearing: float) -> "Fix":
        degrees = metres / METRES_PER_DEGREE
        return Fix(self.lon + degrees * math.sin(bearing) / math.cos(math.radians(self.lat)),
                   self.lat + degrees * math.cos(bearing), self.time, is_fault=True)


def spoil_a_run(fixes: list[Fix], rng: random.Random, spoil: Callable[[Fix], Fix]) -> list[Fix]:
    """Spoils 1 to 10 fixes in a row, anywhere in the track."""
    count = rng.randint(1, 10)
    first = rng.randint(0, len(fixes) - count)
    return [spoil(fix) if first <= k < first + count else fix for k, fix in enumerate(fixes)]


def spike(fixes: list[Fix], rng: random.Random) -> list[Fix]:
    metres, bearing = rng.uniform(1000, 5000), rng.uniform(0, math.tau)
    return spoil_a_run(fixes, rng, lambda fix: fix.moved(metres, bearing))


def zeros(fixes: list[Fix], rng: random.Random) -> list[Fix]:
    for _ in range(5):
        fixes = spoil_a_run(fixes, rng, lambda fix: Fix(0, 0, fix.time, is_fault=True))
    return fixes


def stale_start(fixes: list[Fix], rng: random.Random) -> list[Fix]:
    """Until it has a fix, the receiver repeats where it was switched off, for up to 2 minutes."""
    stale = fixes[0].moved(rng.uniform(500, 20_000), rng.uniform(0, math.tau))
    return [stale._replace(time=stale.time - k) for k in range(rng.randint(1, 120), 0, -1)] + fixes


def wrong_clock(fixes: list[Fix], rng: random.Random) -> list[Fix]:
    """The clock is off by an hour, a day, or a rollover of the GPS week."""
    shift = rng.choice([-1, 1]) * rng.choice([3600, 86_400, 1024 * 7 * 86_400])
    return spoil_a_run(fixes, rng, lambda fix: fix._replace(time=fix.time + shift, is_fault=True))


def is_cleaned(db: Harness, fixes: list[Fix]) -> bool:
    """Z marks the faults."""
    track = ",".join(f"{lon} {lat} {int(is_fault)} {time}" for lon, lat, time, is_fault in fixes)
    return db.rows("SELECT ST_NPoints(kept), ST_ZMax(kept) "
                   "FROM geometry(frechet_clean(%s::geography, %s)) kept",
                   f"LINESTRING ZM({track})", MAX_SPEED
                   ) == [(sum(not fix.is_fault for fix in fixes), 0)]


def cleaning(db: Harness) -> None:
    for name, (most, space) in UNALTERED.items():
        [(fixes, dropped)] = db.rows(f"""
            SELECT sum(ST_NPoints(geom)),
                   sum(ST_NPoints(geom)
                       - ST_NPoints(frechet_clean(geom::{space}, {MAX_SPEED})::geometry))
            FROM {db.table(name, "tracks")}""")
        db.check(f"{name}, cleaning drops {dropped:,} of {fixes:,} fixes",
                 [(f"over {most}", dropped <= most)])

    tracks = [[Fix(float(lon), float(lat), float(time))
               for lon, lat, time in re.findall(r"([^(, ]+) ([^, ]+) ([^,)]+)(?=[,)])", vertices)]
              for vertices, in db.rows(f"""SELECT substring(ST_AsText(geom) FROM '[(].*')
                                           FROM {db.table("roads", "tracks")} ORDER BY network""")]
    faults = {"a spike of 1 to 10 fixes": spike, "five runs of zeros": zeros,
              "a stale start": stale_start, "1 to 10 fixes with a wrong clock": wrong_clock}
    for title, fault in faults.items():
        rng = random.Random(title)
        results = []
        for track in tracks * (6 if db.quick else 40):
            first = rng.randint(0, max(len(track) - FIXES_IN_A_TRIAL, 0))
            results.append(is_cleaned(db, fault(track[first:first + FIXES_IN_A_TRIAL], rng)))
        report(db, results, CLEANING_FLOOR, f"lose exactly {title}")


class Outing(NamedTuple):
    """Errors are standard deviations on each axis, in metres."""

    speed: float = 10
    noise: float = 1
    # A Gauss-Markov process, with a memory of five minutes.
    drift: float = 0
    # One fix anywhere in each stop is 30 to 70 m off.
    has_outliers: bool = False


def are_stops_found(db: Harness, road: Road, outing: Outing, rng: random.Random) -> bool:
    """Stops last 3 to 10 minutes, with 200 to 400 m before and after each, at a fix a second."""
    along = [rng.uniform(0, road.length - 500 * (STOPS_IN_A_TRIAL + 1))]
    stops = []
    for leg in range(STOPS_IN_A_TRIAL + 1):
        if leg > 0:
            seconds = rng.randint(180, 600)
            stops.append((len(along) - 1, len(along) - 1 + seconds))
            along += [along[-1]] * seconds
        along += [along[-1] + outing.speed * second
                  for second in range(1, round(rng.uniform(200, 400) / outing.speed))]
    outliers = {rng.randint(*stop) for stop in stops if outing.has_outliers}

    kept = math.exp(-1 / 300)
    drift = gaussian(rng, outing.drift)
    fixes = []
    for second, metres in enumerate(along):
        drift = kept * drift + gaussian(rng, outing.drift * math.sqrt(1 - kept * kept))
        point = complex(*road.at(metres)) + drift + gaussian(rng, outing.noise)
        if second in outliers:
            point += rng.uniform(30, 70) * 1j ** rng.uniform(0, 4)
        fixes.append(f"{road.in_degrees((point.real, point.imag))} {second}")
    found = db.rows("SELECT start_time, end_time FROM frechet_split(%s::geography, %s, %s) "
                    "WHERE kind <> 'move'", f"LINESTRING M({','.join(fixes)})", DISTANCE, SECONDS)
    # An outlier may cut off an end of a stop that is too short to be a stop itself.
    tolerance = SECONDS if outing.has_outliers else 30
    return len(found) == len(stops) and all(
        abs(time - truth) <= tolerance
        for row, stop in zip(found, stops) for time, truth in zip(row, stop))


def gaussian(rng: random.Random, deviation: float) -> complex:
    return complex(rng.gauss(0, deviation), rng.gauss(0, deviation))


def splitting(db: Harness) -> None:
    routes = db.rows(f"SELECT ST_AsGeoJSON(geom) FROM {db.table('roads', 'routes')} ORDER BY id")
    roads = [Road.from_degrees(json.loads(route)["coordinates"]) for route, in routes]
    roads = [road for road in roads if road.length > 500 * (STOPS_IN_A_TRIAL + 1)]
    outings = {"with 3 m of noise": Outing(noise=3), "with 10 m of drift": Outing(drift=10),
               "with an outlier in each": Outing(has_outliers=True),
               "on foot": Outing(speed=1.4, noise=2, drift=4)}
    for title, outing in outings.items():
        rng = random.Random(title)
        results = [are_stops_found(db, road, outing, rng)
                   for road in roads * (2 if db.quick else 20)]
        report(db, results, SPLITTING_FLOOR, f"have exactly their stops, {title}")


def report(db: Harness, results: list[bool], floor: float, claim: str) -> None:
    share = sum(results) / len(results)
    db.check(f"roads, {share:.1%} of {len(results):,} tracks {claim}",
             [(f"under {floor:.0%}", share >= floor)])
