"""Bad recordings on which a call could fall off a cliff. One seed can hide that, so each has many.

Every input is a table `input`, which the server generates at a full size and at a tenth of it.
"""

import math
from statistics import median
from typing import NamedTuple

import psycopg2

from run import Run
from sql_calls import fresh_backend, ratio
from units import duration, megabytes

SEEDS = 20
MOST_GROWTH = 20
# A call that takes longer is timed once for each seed, unless it then misses its target for time.
MOST_REPEATED_SECONDS = 0.25

SCATTER = "(random() + random() + random())"


class Cliff(NamedTuple):
    """`source` selects the input for %(size)s. `holds` checks `answer`, the value of `call`."""
    name: str
    size: int
    source: str
    call: str
    holds: str
    most_seconds: float | None = None
    most_growth: float | None = None


def _pair(vertex: str, last: str, finish: str = "line") -> str:
    """Two lines a and b. Their vertex i may depend on r, which is 1 or 2, and on a random shift."""
    return f"""
        WITH shifts AS MATERIALIZED (SELECT r, random() AS shift FROM generate_series(1, 2) r),
        lines AS MATERIALIZED (
            SELECT r, ST_MakeLine({vertex} ORDER BY i) AS line
            FROM shifts, generate_series(0, {last}) i GROUP BY r)
        SELECT (SELECT {finish} FROM lines WHERE r = 1) AS a,
               (SELECT {finish} FROM lines WHERE r = 2) AS b"""


def _stop(width: int, finish: str = "line") -> str:
    return _pair(f"ST_Point({width} * {SCATTER}, {width} * {SCATTER})", "%(size)s", finish)


def _laps(way: str) -> str:
    return _pair(f"""ST_Point(64 * cos(2 * pi() * i / 115) + 4 * {SCATTER},
                              {way} * 64 * sin(2 * pi() * i / 115) + 4 * {SCATTER})""",
                 "115 * %(size)s")


STOP_ON_A_TRIP = _pair(f"""
    CASE WHEN i IN (0, %(size)s) THEN ST_Point(2000 * i / %(size)s - 1000, 0)
         ELSE ST_Point(10 * {SCATTER}, 10 * {SCATTER}) END""", "%(size)s")
STRAY_FIXES = _pair("""
    CASE WHEN mod(i + floor(3600 * shift)::int, 3600 / %(size)s) = 0 THEN ST_Point(0, 0, 4326)
         ELSE ST_Point(11 + i * 5 / 74600.0,
                       48 + (300 * sin(i / 50.0) + 2 * sin(i * 0.1 * r)) / 111200, 4326) END""",
                    "3599", "line::geography")
TRIPS = """
    SELECT ST_Collect(trip) AS a, ST_Collect(trip) AS b FROM (
        SELECT ST_MakeLine(ST_Point(i * 100 + 10 * random(), 10 * random()) ORDER BY i) AS trip
        FROM generate_series(1, %(size)s) id, generate_series(0, 20) i GROUP BY id) trips"""
LOOPS = """
    SELECT id, ST_MakeLine(ST_Point(r * (cos(i * pi() / 20 + h) - cos(h)),
                                    r * (sin(i * pi() / 20 + h) - sin(h))) ORDER BY i) AS a
    FROM (SELECT id, 500 + 2000 * random() AS r, 7 * random() AS h
          FROM generate_series(1, %(size)s) id) shapes, generate_series(0, 40) i
    GROUP BY id"""
SAME_LAPS, OPPOSITE_LAPS = _laps("1"), _laps("(3 - 2 * r)")


def _coverage(name: str, size: int, source: str, distance: int, most_seconds: float | None = None,
              most_growth: float | None = None) -> Cliff:
    arguments = f"a, b, {distance}"
    return Cliff(f"coverage, {name}", size, source, f"frechet_coverage({arguments})",
                 f"answer <= 1 AND (answer > 0) = frechet_shares_path({arguments})",
                 most_seconds, most_growth)


def _shared_paths(name: str, source: str, distance: int, holds: str) -> Cliff:
    return Cliff(f"shared paths, {name}", 250, source,
                 f"(SELECT count(*) FROM frechet_shared_paths(a, b, {distance}))", holds,
                 most_growth=MOST_GROWTH)


def _distance(name: str, size: int, source: str, variant: str,
              most_seconds: float | None = None) -> Cliff:
    within = f"frechet_within{variant}"
    return Cliff(name, size, source, f"frechet_distance{variant}(a, b)",
                 f"{within}(a, b, answer) AND NOT {within}(a, b, answer * (1 - 1e-15))",
                 most_seconds)


CLIFFS = [
    _distance("distance, a 10 h stop", 36_000, STOP_ON_A_TRIP, "", most_seconds=1),
    _coverage("a 10 h indoor stop", 36_000, _stop(50), 25, most_seconds=1),
    _coverage("open stops of 20,000 fixes", 20_000, _stop(10), 9),
    _coverage("closed stops of 20,000 fixes", 20_000,
              _stop(10, "ST_AddPoint(line, ST_StartPoint(line))"), 9),
    _coverage("20 fixes at (0 0)", 20, STRAY_FIXES, 25, most_seconds=0.2),
    _coverage("5,000 collected trips", 5000, TRIPS, 10, most_growth=MOST_GROWTH),
    Cliff("clusters, 10,000 loops from one place", 10_000, LOOPS,
          "frechet_cluster(a, 50, 0.8) OVER (ORDER BY id)", "answer <= id",
          most_growth=MOST_GROWTH),
    _shared_paths("250 laps", SAME_LAPS, 25, "answer = 1"),
    _shared_paths("250 laps at a tight distance", SAME_LAPS, 5, "answer > 1"),
    _shared_paths("250 opposite laps", OPPOSITE_LAPS, 25, "answer = 0"),
    _distance("closed distance, 250 opposite laps", 250, OPPOSITE_LAPS, "_closed"),
]


class Outcome(NamedTuple):
    seconds: float  # infinite if the call was stopped
    memory: int | None


def cliffs(run: Run) -> None:
    rows = [_measure(run, cliff) for cliff in CLIFFS]
    run.database.drop("input")
    run.report.table("Cliffs", ["work", "seeds", "median", "worst", "median growth",
                                "worst growth", "peak memory"], rows)


def _measure(run: Run, cliff: Cliff) -> list[str]:
    run.progress(f"  {cliff.name}")
    rng = run.random()
    outcomes, growths = [], []
    for seed in run.sample([rng.random() for _ in range(SEEDS)]):
        small, large = (_call(run, cliff, size, seed) for size in (cliff.size // 10, cliff.size))
        outcomes.append(large)
        growths.append(large.seconds / small.seconds if math.isfinite(small.seconds) else math.inf)
        if not math.isfinite(large.seconds):
            break
    seconds = [outcome.seconds for outcome in outcomes]
    if cliff.most_seconds:
        run.report.at_most(f"{cliff.name}: the worst seed", max(seconds), cliff.most_seconds, _time)
    if cliff.most_growth:
        run.report.at_most(f"{cliff.name}: 10× the size, the worst seed", max(growths),
                           cliff.most_growth, ratio)
    return [cliff.name, str(len(outcomes)), _time(median(seconds)), _time(max(seconds)),
            ratio(median(growths)), ratio(max(growths)),
            megabytes(max(outcome.memory or 0 for outcome in outcomes) or None)]


def _call(run: Run, cliff: Cliff, size: int, seed: float) -> Outcome:
    """Times the call in a backend of its own, and checks its answers in another."""
    run.database.execute("SELECT setseed(%s)", [seed])
    run.database.drop("input")
    run.database.execute(f"CREATE UNLOGGED TABLE input AS {cliff.source}", {"size": size})
    run.database.execute("ALTER TABLE input ADD IF NOT EXISTS id integer DEFAULT 1; ANALYZE input")
    statement = f"SELECT {cliff.call} FROM input ORDER BY id"
    with fresh_backend(run) as backend:
        backend.execute("SET statement_timeout = %s", [1000 * run.timeout])
        try:
            results = [backend.execute(statement)]
            if not MOST_REPEATED_SECONDS < results[0].seconds <= (cliff.most_seconds or math.inf):
                results += [backend.execute(statement) for _ in range(run.rounds - 1)]
        except psycopg2.extensions.QueryCanceledError:
            return Outcome(math.inf, backend.peak_memory())
        memory = backend.peak_memory()
    for answer, in run.database.execute(f"""
            SELECT answer FROM unnest(%s) WITH ORDINALITY AS answers (answer, id)
            JOIN input USING (id) WHERE ({cliff.holds}) IS NOT TRUE LIMIT 1
            """, [[answer for answer, in results[0].rows]]).rows:
        run.report.fail(f"{cliff.name}, size {size}: the answer {answer} fails `{cliff.holds}`")
    return Outcome(median(result.seconds for result in results), memory)


def _time(seconds: float) -> str:
    return duration(seconds) if math.isfinite(seconds) else "unfinished"
