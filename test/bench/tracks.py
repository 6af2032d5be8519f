"""Seeded curves: GPS tracks in a made-up city, and a pair that defeats all pruning."""

import math
import random
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

Point = tuple[float, float]

CENTRE = (8.54, 47.37)
METRES_PER_DEGREE = 111_195
BLOCK_METRES = 200
ROUNDABOUT_DISTANCE = 3.0


def write_curves(path: Path, curves: Iterable[Iterable[Point]]) -> None:
    with path.open("w") as file:
        for number, curve in enumerate(curves):
            vertices = ",".join(f"{x:.7f} {y:.7f}" for x, y in curve)
            file.write(f"{number}\tLINESTRING({vertices})\n")


def city_tracks(count: int, rng: random.Random) -> Iterator[Iterable[Point]]:
    """Trips between popular places. As in real logs, a few routes are taken again and again."""
    places = [(round(rng.gauss(0, 12)), round(rng.gauss(0, 12))) for _ in range(40)]
    places = list(dict.fromkeys(places))
    popularity = [1 / rank for rank in range(1, len(places) + 1)]
    for _ in range(count):
        start = end = (0, 0)
        while start == end:
            start, end = rng.choices(places, popularity, k=2)
        habit = random.Random(f"{start} {end} {rng.randrange(3)}")
        spacing = rng.choice((4, 8, 15, 30, 60))  # walking to driving, at various logging rates
        yield _record(_street_route(start, end, habit), spacing, rng)


def similar_tracks(vertices: int, rng: random.Random) -> list[Iterable[Point]]:
    """Two recordings of one winding route, each of exactly `vertices` fixes."""
    route = [(0.0, 0.0)]
    heading = 0.0
    for _ in range(vertices // 10):
        heading = 0.98 * heading + rng.gauss(0, 0.5)
        x, y = route[-1]
        route.append((x + 50 * math.cos(heading), y + 50 * math.sin(heading)))
    recordings: list[Iterable[Point]] = []
    for _ in range(2):
        fixes = list(_record(route, 4, rng))
        # Receivers drop fixes, each its own; the ends stay, so that the middle sets the distance.
        kept = sorted(rng.sample(range(1, len(fixes) - 1), vertices - 2))
        recordings.append([fixes[index] for index in (0, *kept, -1)])
    return recordings


def stop_pair(seconds: int, rng: random.Random) -> list[Iterable[Point]]:
    """Two recordings in metres of one stop, with a fix a second and 5 m of scatter."""
    def scatter() -> float:
        return 10 * (rng.random() + rng.random() + rng.random())

    return [[(-1000, 0), *((scatter(), scatter()) for _ in range(seconds - 1)), (1000, 0)]
            for _ in range(2)]


def roundabout_pair(vertices: int) -> list[Iterable[Point]]:
    """Laps of a triangle: about `vertices` vertices, and twice as many, at ROUNDABOUT_DISTANCE.

    The laps can be paired at any offset. Every offset fails, but only halfway, where the first
    curve turns the other way for a lap. That lap's corners are 3 from the opposite sides.
    """
    lap: list[Point] = [(2, 0), (-1, 1.75), (-1, -1.75)]
    half = lap * (vertices // 6)
    return [[(0, 0), *half, lap[0], lap[2], lap[1], *half, (0, 0)], half * 4]


def _street_route(start: tuple[int, int], end: tuple[int, int], rng: random.Random) -> list[Point]:
    corner = list(start)
    route = [_crossing(*corner)]
    axis = rng.randrange(2)
    while tuple(corner) != end:
        if corner[axis] == end[axis] or (rng.random() < 0.25 and corner[1 - axis] != end[1 - axis]):
            axis = 1 - axis
        corner[axis] += 1 if end[axis] > corner[axis] else -1
        route.append(_crossing(*corner))
    return route


def _crossing(column: int, row: int) -> Point:
    """Bends the street grid, so that no street is parallel to an axis."""
    return (BLOCK_METRES * (column + 0.8 * math.sin(row / 4)),
            BLOCK_METRES * (row + 0.8 * math.sin(column / 5)))


def _record(route: list[Point], spacing: float, rng: random.Random) -> Iterator[Point]:
    """Fixes along a route given in metres, with changing speed, stops and drifting error."""
    east = 1 / (METRES_PER_DEGREE * math.cos(math.radians(CENTRE[1])))
    north = 1 / METRES_PER_DEGREE
    error_x = error_y = along = 0.0
    waiting = 0
    for (x0, y0), (x1, y1) in pairwise(route):
        length = math.hypot(x1 - x0, y1 - y0)
        while along < length:
            error_x = 0.9 * error_x + rng.gauss(0, 2)
            error_y = 0.9 * error_y + rng.gauss(0, 2)
            share = along / length
            yield (CENTRE[0] + (x0 + share * (x1 - x0) + error_x) * east,
                   CENTRE[1] + (y0 + share * (y1 - y0) + error_y) * north)
            if waiting > 0:
                waiting -= 1
            elif rng.random() < 0.005:
                waiting = rng.randrange(40)
            else:
                along += spacing * rng.uniform(0.6, 1.4)
        along -= length
