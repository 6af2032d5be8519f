"""Averaging against the true route, and simplifying against ST_Simplify."""

import random
from statistics import median

from dataset import Dataset
from run import Run
from timing import Task, interleave
from tracks import Point
from units import ABSENT, duration, factor, number, percent

TOLERANCE = 10  # m

GROUPS = 20
RECORDINGS = 20
SPEED = 10  # m/s
INTERVALS = (0.2, 1, 2, 5)  # s between fixes
NOISE = 5  # m, the standard deviation along each axis
SPIKE = 1000  # m
STOP = 3600  # fixes
POINTS = 1000  # at which a line's error is measured
# How much of the error is still there a second later.
MEMORIES = {"white": 0.0, "drifting": 0.95}


def simplify(run: Run, dataset: Dataset) -> None:
    database = run.database
    table = database.table(dataset)
    zone = database.value(f"""SELECT 32631 + floor(ST_X(ST_StartPoint(geom)) / 6)::int
                              FROM {table} WHERE id = 0""")
    database.create("projected", f"""AS
        SELECT ST_Transform(ST_SetSRID(geom, 4326), {zone}) AS geom, geom::geography AS geog
        FROM {table} ORDER BY id LIMIT %s""", [run.sample_limit])
    database.settle("projected")
    ours, theirs = "`frechet_simplify`", "`ST_Simplify`"
    calls = {theirs: (f"ST_Simplify(geom, {TOLERANCE}, true)", "geom"),
             ours: (f"frechet_simplify(geom, {TOLERANCE})", "geom"),
             f"{ours} on geography": (f"frechet_simplify(geog, {TOLERANCE})", "geog")}
    results = {name: database.execute(f"""
        SELECT sum(ST_NPoints(small::geometry)), max(small <~> {column}) FILTER (WHERE NOT within),
               avg((NOT within)::int)::float8
        FROM projected, {call} small, frechet_within(small, {column}, {TOLERANCE}) within
        """).rows[0] for name, (call, column) in calls.items()}

    def task(name: str) -> Task:
        def timed() -> float:
            seconds, rows = database.execute(
                f"SELECT sum(ST_NPoints({calls[name][0]}::geometry)) FROM projected")
            run.check("simplifying", [name], rows, [results[name][:1]])
            return seconds

        return timed

    timings = interleave({name: task(name) for name in calls}, run.rounds)
    guaranteed = [name for name in calls if name != theirs]
    run.check("the share out of bounds", guaranteed, [results[name][2] for name in guaranteed],
              [0] * len(guaranteed))
    run.report.table(
        f"Simplifying all tracks at {TOLERANCE} m, {dataset.name}",
        ["function", "vertices left", "out of bounds", "the farthest of those", "time"],
        [[name, f"{vertices:,}", percent(beyond), f"{number(farthest)} m" if farthest else ABSENT,
          duration(timings.seconds(name))]
         for name, (vertices, farthest, beyond) in results.items()])
    run.report.at_most(f"{ours} against {theirs}: vertices, {dataset.name}",
                       results[ours][0] / results[theirs][0], 0.9, factor)
    run.report.at_most(f"{ours} against {theirs}: time, {dataset.name}",
                       timings.ratio(ours, theirs), 4, factor)
    database.drop("projected")


def average(run: Run) -> None:
    database = run.database
    rng = run.random()
    statement = "SELECT route, truth, frechet_average(geom) AS geom FROM recordings GROUP BY 1, 2"
    error = f"""(SELECT avg(ST_Distance(point.geom, truth))
                 FROM ST_Dump(ST_LineInterpolatePoints(line.geom, 1.0 / {POINTS})) point)"""
    rows = []
    for name, memory in MEMORIES.items():
        database.create("recordings", "(route integer, truth geometry, geom geometry)")
        for group in range(GROUPS):
            route = _route(rng)
            database.execute(
                "INSERT INTO recordings SELECT %s, ST_Simplify(%s, 0.05), unnest(%s::geometry[])",
                [group, _text(route),
                 [_text(_recording(route, member, memory, rng)) for member in range(RECORDINGS)]])
        database.settle("recordings")
        members = [value for value, in database.execute(f"""
            SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY {error})
            FROM recordings line GROUP BY route ORDER BY route""").rows]
        averages = [value for value, in database.execute(
            f"SELECT {error} FROM ({statement}) line ORDER BY route").rows]
        worst = max(ours / theirs for ours, theirs in zip(averages, members))
        timings = interleave({name: lambda: database.execute(statement).seconds}, run.rounds)
        rows.append([name, f"{number(median(members))} m", f"{number(median(averages))} m",
                     factor(worst), duration(timings.seconds(name, GROUPS))])
        run.report.at_most(f"the average's error against the median member's, {name} noise", worst,
                           0.5, factor)
    run.report.table(f"The average of {RECORDINGS} recordings",
                     ["noise", "median member's error", "average's error", "worst ratio", "time"],
                     rows)
    database.drop("recordings")


def _route(rng: random.Random) -> list[Point]:
    """About 4 km of streets with corners, as a point for each metre."""
    place, heading = 0j, 1 + 0j
    route = []
    for _ in range(10):
        bend = 1j ** rng.uniform(-0.002, 0.002)
        for _ in range(rng.randrange(100, 700)):
            route.append((place.real, place.imag))
            place += heading
            heading *= bend
        heading *= 1j ** rng.uniform(-1, 1)
    return route


def _recording(route: list[Point], member: int, memory: float, rng: random.Random) -> list[Point]:
    """The first member has a spike, and the second a stop."""
    interval = INTERVALS[member % len(INTERVALS)]
    step = round(SPEED * interval)
    places = [route[0], *route[rng.randint(1, step)::step], route[-1]]
    event = rng.randrange(1, len(places) - 1)
    if member == 0:
        places[event] = (places[event][0], places[event][1] + SPIKE)
    if member == 1:
        places[event:event] = [places[event]] * STOP
    kept = memory ** interval
    fresh = NOISE * (1 - kept * kept) ** 0.5
    east, north = rng.gauss(0, NOISE), rng.gauss(0, NOISE)
    fixes = []
    for x, y in places:
        east, north = kept * east + rng.gauss(0, fresh), kept * north + rng.gauss(0, fresh)
        fixes.append((x + east, y + north))
    return fixes


def _text(line: list[Point]) -> str:
    return f"LINESTRING({','.join(f'{x:.2f} {y:.2f}' for x, y in line)})"
