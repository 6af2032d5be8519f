"""Ordinary recordings on which a Fréchet algorithm easily turns quadratic, or splits too much."""

import heapq
import math
import random
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial

from database import Database
from dataset import Dataset
from run import Run
from sql_calls import Call, Case, Figures, fresh_backend, measure, ratio, wkt
from sql_tasks import note_unused_index
from timing import interleave
from tracks import Point
from units import duration, factor, megabytes

# The larger sizes. The smaller are a tenth of them.
STOP_SECONDS = 36_000
LAPS = 250
FLIGHTS = 20_000

DRIVE_SECONDS = 600
SPEED = 10.0  # m/s
STOP_ERROR = 5.0  # m
DRIFT_MEMORY = 0.99  # the share of the error that is still there a second later
LAP_RADIUS = 400 / math.tau
LAP_SECONDS = (100, 110)
LAP_ERROR = 2.0  # m
LONG_TRACKS = 2
COPY_ERROR = 5e-5  # degrees
AIRPORTS = 100
WAYPOINT_ERROR = 0.1  # degrees
FLIGHT_DISTANCE = 50_000  # m
FLIGHT_PAIRS = 2


def stops(run: Run) -> None:
    _standing(run, "stops", "Two trips with a stop", 0)


def drift(run: Run) -> None:
    _standing(run, "drift", "Two trips with a stop, and an error that drifts", DRIFT_MEMORY)


def laps(run: Run) -> None:
    rng = run.random()
    first, second = LAP_SECONDS
    cases = [Case(f"{count} laps", [(wkt(_laps(count, first, rng)),
                                     wkt(_laps(count, second, rng)))])
             for count in _sizes(min(LAPS, run.max_vertices // second))]
    _report_targets(run, "laps", measure(run, "Laps against laps", cases))


def long_tracks(run: Run, dataset: Dataset) -> None:
    rng = run.random()
    counts = dataset.vertex_counts
    longest = heapq.nlargest(LONG_TRACKS, range(dataset.size), key=counts.__getitem__)
    with dataset.curves.open() as file:
        lines = [line for curve, line in enumerate(file) if curve in longest]
    cases = []
    for line in lines:
        vertices = line[line.index("(") + 1:line.rindex(")")].split(",")[:run.max_vertices]
        track = [(float(x), float(y)) for x, y in map(str.split, vertices)]
        cases.append(Case(f"{len(track):,} vertices",
                          [(wkt(track), wkt(_noisy(track, COPY_ERROR, rng)))]))
    results = measure(run, f"The longest tracks against noisy copies, {dataset.name}", cases,
                      grows=False)
    _report_explanations(run, f"longest tracks, {dataset.name}", results)


def flights(run: Run) -> None:
    rng = run.random()
    sizes = _sizes(min(FLIGHTS, run.max_rows))
    routes = _flights(sizes[-1], rng)
    _flight_tables(run, sizes, [wkt(route) for route in routes])
    pairs = [(wkt(route), wkt(_noisy(route, WAYPOINT_ERROR, rng)))
             for route in routes[:FLIGHT_PAIRS]]
    measure(run, "Flights against noisy copies, on geography",
            [Case(f"{len(pairs)} pairs", pairs)], "geography", grows=False)


def _sizes(larger: int) -> list[int]:
    smaller = max(larger // 10, 1)
    return [smaller, 10 * smaller]


def _standing(run: Run, name: str, title: str, memory: float) -> None:
    rng = run.random()
    cases = [Case(f"{seconds / 3600:.2g} h",
                  [(wkt(_trip(seconds, memory, rng)), wkt(_trip(seconds, memory, rng)))])
             for seconds in _sizes(min(STOP_SECONDS, run.max_vertices))]
    _report_targets(run, name, measure(run, title, cases))


def _report_targets(run: Run, name: str, results: dict[Call, Figures]) -> None:
    worst = max(results, key=lambda call: results[call].growth)
    run.report.at_most(f"{name}: 10× the size, the worst function ({worst.name})",
                       results[worst].growth, 20, ratio, goal=12)
    _report_explanations(run, name, results)


def _report_explanations(run: Run, name: str, results: dict[Call, Figures]) -> None:
    for call, figures in results.items():
        if call.explains:
            run.report.at_most(f"{name}: {call.name}, against the distance", figures.to_distance,
                               20, ratio, goal=5)


def _flight_tables(run: Run, sizes: list[int], routes: list[str]) -> None:
    rows = []
    for size in sizes:
        run.progress(f"  {size:,} flights")
        run.database.create("flights", """AS
            SELECT * FROM unnest(%s::geography[]) WITH ORDINALITY AS flight (geom, id)
            """, [routes[:size]])
        run.database.settle("flights")
        search = f"""SELECT array_agg(id ORDER BY id) FROM flights
                     WHERE frechet_within(geom, '{routes[0]}'::geography, {FLIGHT_DISTANCE})"""
        # The distance does not go through the predicate's shortcuts, or the index.
        expected = run.database.value("""
            SELECT array_agg(id ORDER BY id) FROM flights, CAST(%s AS geography) route
            WHERE CASE WHEN ST_DWithin(ST_StartPoint(geom::geometry)::geography,
                                       ST_StartPoint(route::geometry)::geography, %s)
                       THEN frechet_distance(geom, route) <= %s END
            """, [routes[0], 2 * FLIGHT_DISTANCE, FLIGHT_DISTANCE])

        def plain_index(backend: Database) -> float:
            with backend.settings():
                return backend.execute("CREATE INDEX ON flights USING gist (geom)").seconds

        def find(indexed: bool, backend: Database) -> float:
            with backend.settings(enable_indexscan=indexed, enable_bitmapscan=indexed):
                seconds, found = backend.execute(search)
            run.check(f"a search of {size:,} flights", [routes[0]], found, [(expected,)])
            return seconds

        works: dict[str, Callable[[Database], float]] = {
            "plain index build": plain_index,
            "index build": lambda backend: backend.build_index("flights",
                                                               "gist_frechet_geography_ops"),
            "scan": partial(find, False),
            "indexed search": partial(find, True)}
        with ExitStack() as stack:
            backends = {name: stack.enter_context(fresh_backend(run)) for name in works}
            timings = interleave({name: partial(work, backends[name])
                                  for name, work in works.items()}, run.rounds)
            rows += [[name, f"{size:,}", duration(timings.seconds(name)),
                      megabytes(backend.peak_memory())] for name, backend in backends.items()]
        note_unused_index(run, "flights", search)
        run.report.at_most(f"flights: index build against a plain index, {size:,} rows",
                           timings.ratio("index build", "plain index build"), 10, factor, goal=3)
    run.database.drop("flights")
    run.report.table("A table of flights, on geography", ["work", "rows", "time", "peak memory"],
                     rows)


def _trip(stop_seconds: int, memory: float, rng: random.Random) -> Iterator[Point]:
    """A drive, a stop and a drive, at 1 Hz. The error has the same spread whatever its memory."""
    step = STOP_ERROR * math.sqrt(1 - memory**2)
    dx, dy = rng.gauss(0, STOP_ERROR), rng.gauss(0, STOP_ERROR)
    for second in range(-DRIVE_SECONDS, stop_seconds + DRIVE_SECONDS + 1):
        yield SPEED * (min(second, 0) + max(second - stop_seconds, 0)) + dx, dy
        dx, dy = memory * dx + rng.gauss(0, step), memory * dy + rng.gauss(0, step)


def _laps(count: int, lap_seconds: int, rng: random.Random) -> list[Point]:
    angles = (math.tau * second / lap_seconds for second in range(count * lap_seconds + 1))
    return _noisy([(LAP_RADIUS * math.cos(angle), LAP_RADIUS * math.sin(angle))
                   for angle in angles], LAP_ERROR, rng)


def _noisy(points: list[Point], error: float, rng: random.Random) -> list[Point]:
    return [(rng.gauss(x, error), rng.gauss(y, error)) for x, y in points]


def _flights(count: int, rng: random.Random) -> list[list[Point]]:
    """From one airport to another, by two waypoints. Some cross the antimeridian."""
    airports = [(rng.uniform(-180, 180), rng.uniform(-60, 60)) for _ in range(AIRPORTS)]
    routes = []
    for _ in range(count):
        start, end = rng.sample(airports, 2)
        east, north = math.remainder(end[0] - start[0], 360), end[1] - start[1]
        waypoints = _noisy([(start[0] + east * share, start[1] + north * share)
                            for share in (1 / 3, 2 / 3)], WAYPOINT_ERROR, rng)
        routes.append([start, *((math.remainder(x, 360), y) for x, y in waypoints), end])
    return routes
