"""The functions for positions and times, on ordinary and on hard recordings of two sizes."""

import math
import random
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import NamedTuple

from database import Database
from run import Run
from sql_calls import fresh_backend
from timing import interleave
from tracks import Point
from units import duration, factor, megabytes

FIXES = 100_000  # the larger size; the smaller is a tenth of it
MOST_SECONDS = 1
MOST_BYTES = 200e6
MOST_GROWTH = 20

SPEED = 8.0  # m/s, with a fix each second
ERROR = 2.0  # m
LAP_FIXES = 50
MOVING_FIXES = 300  # before a stop, and after it
WRONG_BY = 5000.0  # m, at most
SEGMENT = slice(10, 60)  # of the true route's vertices
METRES_IN_DEGREE = 111_000


class Call(NamedTuple):
    """SQL over a `track` of `fixes` fixes, its true `route`, and a `segment` of that.

    `holds` checks the expression's value, `answer`, against PostGIS or against the input.
    """
    name: str
    expression: str
    holds: str


EVERY_EDGE = "FROM generate_series(1.5, fixes) middle"
CALLS = [
    Call("`frechet_point_at`, for each edge",
         f"(SELECT sum(ST_M(frechet_point_at(track, middle)::geometry)) {EVERY_EDGE})",
         "answer = (fixes - 1)::float8 ^ 2 / 2"),
    Call("`frechet_length_at`, for each edge",
         f"(SELECT max(frechet_length_at(track, middle + 0.5)) {EVERY_EDGE})",
         "abs(answer / ST_Length(track) - 1) < 1e-5"),
    Call("`frechet_substring`", "ST_NPoints(frechet_substring(track, 1.5, fixes)::geometry)",
         "answer = fixes"),
    Call("`frechet_locate`", "(SELECT count(along) FROM frechet_locate(route, track, 50))",
         "answer >= good_fixes"),
    Call("`frechet_timed_passes`",
         "(SELECT count(*) FROM frechet_timed_passes(track, segment, 25))",
         "(answer > 0) = frechet_contains(track, segment, 25)"),
    Call("`frechet_clean`", "ST_NPoints(frechet_clean(track, 50)::geometry)",
         "answer BETWEEN good_fixes AND good_fixes + (fixes - good_fixes) / 100"),
    Call("`frechet_split`", "(SELECT sum(end_time - start_time) FROM frechet_split(track, 25, 60))",
         "answer = fixes - 1"),
    Call("`frechet_simplify`, with times", "ST_NPoints(frechet_simplify(track, 5, 2)::geometry)",
         "answer < fixes AND frechet_within(track, frechet_simplify(track, 5, 2), 5)"),
]


def _ride(fixes: int, rng: random.Random) -> Iterator[Point]:
    """Winds, but keeps heading east."""
    x = y = heading = 0.0
    for _ in range(fixes):
        yield x, y
        heading = 0.99 * heading + rng.gauss(0, 0.05)
        x, y = x + SPEED * math.cos(heading), y + SPEED * math.sin(heading)


def _stop(fixes: int, _rng: random.Random) -> Iterator[Point]:
    for second in range(fixes):
        yield SPEED * (min(second, MOVING_FIXES) + max(second - (fixes - MOVING_FIXES), 0)), 0


def _laps(fixes: int, _rng: random.Random) -> Iterator[Point]:
    radius = SPEED * LAP_FIXES / math.tau
    for second in range(fixes):
        angle = math.tau * second / LAP_FIXES
        yield radius * math.cos(angle), radius * math.sin(angle)


class Recording(NamedTuple):
    name: str
    route: Callable[[int, random.Random], Iterator[Point]]
    wrong_share: float = 0


RECORDINGS = [Recording("a ride", _ride), Recording("a stop", _stop), Recording("laps", _laps),
              Recording("half of the fixes wrong", _ride, 0.5)]


def times(run: Run) -> None:
    larger = max(min(FIXES, run.max_vertices), 20 * MOVING_FIXES + 10)
    sizes = [larger // 10, larger]
    rows = []
    for recording in RECORDINGS:
        run.progress(f"  {recording.name}")
        tables = [_store(run, recording, size) for size in sizes]
        rows += [_measure(run, recording, call, tables) for call in CALLS]
        for table in tables:
            run.database.drop(table)
    run.report.table("Positions and times, on geography",
                     ["function", "recording", *(f"{size:,} fixes" for size in sizes), "growth",
                      "peak memory"], sorted(rows, key=lambda row: row[0]))


def _wkt(points: list[Point]) -> str:
    vertices = (f"{x / METRES_IN_DEGREE!r} {y / METRES_IN_DEGREE!r} {second}"
                for second, (x, y) in enumerate(points))
    return f"LINESTRING M({','.join(vertices)})"


def _store(run: Run, recording: Recording, fixes: int) -> str:
    rng = run.random()
    route = list(recording.route(fixes, rng))
    wrong = [rng.random() < recording.wrong_share for _ in route]
    track = [(x + rng.uniform(-WRONG_BY, WRONG_BY), y + rng.uniform(-WRONG_BY, WRONG_BY))
             if is_wrong else (rng.gauss(x, ERROR), rng.gauss(y, ERROR))
             for (x, y), is_wrong in zip(route, wrong)]
    table = f"recording_{fixes}"
    run.database.create(table, """AS
        SELECT %s::geography AS track, %s::geography AS route, %s::geography AS segment,
               %s AS fixes, %s AS good_fixes""",
                        [_wkt(track), _wkt(route), _wkt(route[SEGMENT]), fixes, wrong.count(False)])
    run.database.settle(table)
    return table


def _measure(run: Run, recording: Recording, call: Call, tables: list[str]) -> list[str]:
    work = f"{call.name}, {recording.name}"
    answers = {}

    def task(backend: Database, table: str) -> float:
        seconds, rows = backend.execute(f"SELECT {call.expression} FROM {table}")
        answers[table] = rows[0][0]
        return seconds

    with ExitStack() as stack:
        backends = [stack.enter_context(fresh_backend(run)) for _ in tables]
        timings = interleave({table: partial(task, backend, table)
                              for table, backend in zip(tables, backends)}, run.rounds)
        memory = backends[-1].peak_memory()
    for table, answer in answers.items():
        if not run.database.value(f"SELECT {call.holds} FROM {table}, CAST(%s AS float8) answer",
                                  [answer]):
            run.report.fail(f"{work}: the answer {answer} fails `{call.holds}`")

    growth = timings.ratio(tables[-1], tables[0])
    run.report.at_most(f"{work}: time", timings.seconds(tables[-1]), MOST_SECONDS, duration)
    run.report.at_most(f"{work}: 10× the fixes", growth, MOST_GROWTH, factor)
    run.report.at_most(f"{work}: memory", memory, MOST_BYTES, megabytes)
    return [call.name, recording.name, *(duration(timings.seconds(table)) for table in tables),
            factor(growth), megabytes(memory)]
