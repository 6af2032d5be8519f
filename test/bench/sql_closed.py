"""Closed curves begun at different places, against the same curves, open, begun at one place."""

import math
import random
from collections.abc import Callable, Iterator
from functools import partial

from run import Run
from sql_calls import wkt
from timing import interleave
from tracks import Point
from units import duration, factor

SIZES = (100, 1_000, 10_000, 100_000)
VERTICES_PER_SIZE = 100_000  # over all of a size's pairs, on one side
MOST_PAIRS = 200
STEP = 5.0  # m between vertices
ERROR = 2.0  # m
LAP_VERTICES = 100
STOP_SHARE = 0.9

# The true positions of a recording of so many vertices.
Shape = Callable[[int], Iterator[Point]]


def closed(run: Run) -> None:
    rows = []
    for name, shape, sizes in (("ring", _ring, SIZES), ("with a stop", _stop, SIZES[1:]),
                               ("laps", _laps, SIZES[1:3])):
        for size in (size for size in sizes if size <= run.max_vertices):
            run.progress(f"  {name}, {size:,} vertices")
            rows.append([name, f"{size:,}", *_compare(run, name, list(shape(size)))])
    run.database.drop("rings")
    run.report.table("Two noisy copies of one ring",
                     ["shape", "vertices", "open distance", "closed distance", "ratio",
                      "in either direction", "predicate at 2× the distance"], rows)


def _compare(run: Run, name: str, truth: list[Point]) -> list[str]:
    database = run.database
    rng = run.random()
    count = min(max(VERTICES_PER_SIZE // len(truth), 1), MOST_PAIRS)
    database.create("rings", """(id int, a geometry, b geometry, b_elsewhere geometry,
                                 b_backward geometry, distance float8)""")
    # Uncompressed, so that reading the values hides as little as it can.
    for column in ("a", "b", "b_elsewhere", "b_backward"):
        database.execute(f"ALTER TABLE rings ALTER {column} SET STORAGE EXTERNAL")
    for pair in range(count):
        a, b = _recording(truth, rng), _recording(truth, rng)
        database.execute("""
            INSERT INTO rings
            SELECT %s, a, b, moved, ST_Reverse(moved), frechet_distance_closed(a, b)
            FROM CAST(%s AS geometry) a, CAST(%s AS geometry) b, CAST(%s AS geometry) moved
            """, [pair, _begun_at(a, 0), _begun_at(b, 0), _begun_at(b, rng.randrange(len(b)))])
    database.settle("rings")

    def task(condition: str) -> float:
        seconds, answers = database.execute(f"SELECT {condition} FROM rings ORDER BY id")
        run.check(f"{name}, {condition}", range(count), answers, [(True,)] * count)
        return seconds

    task("frechet_within_closed(b_elsewhere, a, distance) AND "
         "NOT frechet_within_closed(b_elsewhere, a, distance * (1 - 1e-15))")
    timings = interleave({
        "open": partial(task, "frechet_distance(a, b) >= distance"),
        "closed": partial(task, "frechet_distance_closed(a, b_elsewhere) = distance"),
        "either": partial(task, "frechet_distance_closed(a, b_backward, false) = distance"),
        "predicate": partial(task, "frechet_within_closed(a, b_elsewhere, 2 * distance)"),
    }, run.rounds)
    ratio = timings.ratio("closed", "open")
    run.report.at_most(f"closed against open distance: {name}, {len(truth):,} vertices", ratio, 20,
                       factor, goal=5)
    times = [duration(timings.seconds(work, count))
             for work in ("open", "closed", "either", "predicate")]
    return [*times[:2], factor(ratio), *times[2:]]


def _ring(size: int) -> Iterator[Point]:
    """A loop with five bays."""
    for vertex in range(size):
        angle = math.tau * vertex / size
        radius = STEP * size / math.tau * (1 + 0.2 * math.sin(5 * angle))
        yield radius * math.cos(angle), radius * math.sin(angle)


def _stop(size: int) -> Iterator[Point]:
    """The recording begins in the middle of a stop, which holds most of its vertices."""
    standing = int(STOP_SHARE * size)
    loop = list(_ring(size - standing))
    yield from [loop[0]] * (standing // 2) + loop + [loop[0]] * (standing - standing // 2)


def _laps(size: int) -> Iterator[Point]:
    yield from list(_ring(LAP_VERTICES)) * (size // LAP_VERTICES)


def _recording(truth: list[Point], rng: random.Random) -> list[Point]:
    return [(rng.gauss(x, ERROR), rng.gauss(y, ERROR)) for x, y in truth]


def _begun_at(ring: list[Point], first: int) -> str:
    return wkt(ring[first:] + ring[:first + 1])
