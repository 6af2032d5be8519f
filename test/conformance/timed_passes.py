"""Timing drives along real roads, whose true times are known."""

import bisect
import itertools
import json
import math
import random
from collections.abc import Callable

from harness import Harness

Point = tuple[float, float]
# Metres along a road at each second of a drive.
Schedule = list[float]

DISTANCE = 25
SPEED = 8
# The receiver's error is a Gauss-Markov process on each axis, with this deviation and memory.
DRIFT_METRES = 4
DRIFT_SECONDS = 30
RUN_UP = 150
LAPS = 5
OVERLAP = 60
FLOOR = 0.98
METRES_PER_DEGREE = 111_250


class Road:
    """A line in metres east and north of an origin in degrees."""

    def __init__(self, points: list[Point], origin: Point) -> None:
        self.points = points
        self.origin = origin
        self.along = [0.0, *itertools.accumulate(map(math.dist, points, points[1:]))]
        self.length = self.along[-1]

    @classmethod
    def from_degrees(cls, degrees: list[Point]) -> "Road":
        lon, lat = degrees[0]
        east = METRES_PER_DEGREE * math.cos(math.radians(lat))
        return cls([((x - lon) * east, (y - lat) * METRES_PER_DEGREE) for x, y in degrees],
                   (lon, lat))

    def in_degrees(self, point: Point) -> str:
        lon, lat = self.origin
        east = METRES_PER_DEGREE * math.cos(math.radians(lat))
        return f"{lon + point[0] / east:.8f} {lat + point[1] / METRES_PER_DEGREE:.8f}"

    def at(self, metres: float) -> Point:
        edge = bisect.bisect_right(self.along, metres) - 1
        share = (metres - self.along[edge]) / (self.along[edge + 1] - self.along[edge])
        (x, y), (next_x, next_y) = self.points[edge:edge + 2]
        return x + share * (next_x - x), y + share * (next_y - y)

    def part(self, start: float, end: float) -> list[Point]:
        inner = slice(bisect.bisect_right(self.along, start), bisect.bisect_left(self.along, end))
        return [self.at(start), *self.points[inner], self.at(end)]

    def segment(self, start: float, end: float) -> str:
        return f"LINESTRING({','.join(map(self.in_degrees, self.part(start, end)))})"

    def recording(self, schedule: Schedule, rng: random.Random) -> str:
        kept = math.exp(-1 / DRIFT_SECONDS)
        fresh = DRIFT_METRES * math.sqrt(1 - kept * kept)
        east, north = rng.gauss(0, DRIFT_METRES), rng.gauss(0, DRIFT_METRES)
        fixes = []
        for second, metres in enumerate(schedule):
            x, y = self.at(metres)
            fixes.append(f"{self.in_degrees((x + east, y + north))} {second}")
            east, north = kept * east + rng.gauss(0, fresh), kept * north + rng.gauss(0, fresh)
        return f"LINESTRING M({','.join(fixes)})"


def drive(start: float, end: float) -> Schedule:
    return [start + SPEED * second for second in range(math.ceil((end - start) / SPEED))] + [end]


class Trial:
    """A random segment of a road, and drives along it. Its ends are not kept away from turns."""

    def __init__(self, db: Harness, road: Road, rng: random.Random) -> None:
        self.db = db
        self.road = road
        self.rng = rng
        length = rng.uniform(500, 1500)
        self.start = rng.uniform(RUN_UP, road.length - length - RUN_UP)
        self.end = self.start + length

    def seconds(self, road: Road, schedule: Schedule, start: float, end: float) -> list[float]:
        return [row[0] for row in self.db.rows(
            "SELECT end_time - start_time "
            "FROM frechet_timed_passes(%s::geography, %s::geography, %s)",
            road.recording(schedule, self.rng), road.segment(start, end), DISTANCE)]

    def is_timed(self, schedule: Schedule) -> bool:
        found = self.seconds(self.road, schedule, self.start, self.end)
        return len(found) == 1 and abs(found[0] - (self.end - self.start) / SPEED) <= 3

    def straight_through(self) -> bool:
        return self.is_timed(drive(self.start - RUN_UP, self.end + RUN_UP))

    def with_rests(self) -> bool:
        """Rests for 1 to 5 minutes, 10 to 20 m outside each line."""
        before = self.start - self.rng.uniform(10, 20)
        after = self.end + self.rng.uniform(10, 20)
        return self.is_timed(
            drive(self.start - RUN_UP, before) + [before] * self.rng.randint(60, 300)
            + drive(before, after) + [after] * self.rng.randint(60, 300)
            + drive(after, self.end + RUN_UP))

    def cut_short(self) -> bool:
        schedule = self.rng.choice([drive(self.start + 20, self.end + RUN_UP),
                                    drive(self.start - RUN_UP, self.end - 20)])
        return not self.seconds(self.road, schedule, self.start, self.end)

    def laps(self) -> bool:
        """The circuit runs round the road's first 300 m, at 60 m from it."""
        part = {"type": "LineString", "coordinates": self.road.part(self.start, self.start + 300)}
        [(ring,)] = self.db.rows(
            "SELECT ST_AsGeoJSON(ST_ExteriorRing(ST_Buffer(ST_GeomFromGeoJSON(%s), 60)))",
            json.dumps(part))
        circuit = Road(json.loads(ring)["coordinates"][:-1] * (LAPS + 3), self.road.origin)
        lap = circuit.along[len(circuit.points) // (LAPS + 3)]
        start = RUN_UP + self.rng.uniform(0, lap)
        found = self.seconds(circuit, drive(start - RUN_UP, start + LAPS * lap + RUN_UP),
                             start, start + lap + OVERLAP)
        return len(found) == LAPS and all(abs(seconds - (lap + OVERLAP) / SPEED) <= 3
                                          for seconds in found)


def timed_passes(db: Harness) -> None:
    routes = db.rows(f"SELECT ST_AsGeoJSON(geom) FROM {db.table('roads', 'routes')} ORDER BY id")
    roads = [Road.from_degrees(json.loads(route)["coordinates"]) for route, in routes]
    roads = [road for road in roads if road.length > 2000]
    kinds: dict[str, Callable[[Trial], bool]] = {
        "have one pass, within 3 s of the truth": Trial.straight_through,
        "have that pass with rests outside both lines": Trial.with_rests,
        "have none if they are 20 m short": Trial.cut_short,
        f"have all {LAPS} laps of a segment that overlaps itself, within 3 s": Trial.laps,
    }
    for title, kind in kinds.items():
        rng = random.Random(title)
        results = [kind(Trial(db, road, rng)) for road in roads * (8 if db.quick else 40)]
        share = sum(results) / len(results)
        db.check(f"roads, {share:.1%} of {len(results):,} drives with drift {title}",
                 [(f"under {FLOOR:.0%}", share >= FLOOR)])
