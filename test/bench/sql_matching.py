"""Map matching: real tracks against the baseline and against snapping each fix, generated ones on
a growing network, and two hard networks."""

import lzma
import math
from contextlib import ExitStack
from pathlib import Path

from database import Database
from run import BASELINE, Run
from sql_calls import fresh_backend
from timing import Task, interleave
from units import duration, factor, megabytes

DISTANCE = 50  # m
SNAPPED_SHARE = 10  # one fix in this many is snapped, and the time multiplied
BLOCK = 100  # m
BLOCKS_DRIVEN = 40
TRIPS = 500
NOISE = 20  # m on each axis
METRES_PER_DEGREE = 111_250
# A statement matches this many further copies of a track, so that they outweigh reading the roads.
SPARSE_COPIES = 10
DENSE_COPIES = 4


def matching(run: Run) -> None:
    if run.data and (run.data / "roads.edges.tsv.xz").exists():
        for side in run.sides():
            _load_roads(side.database, run.data)
        _against_snapping(run)
        for side in run.sides():
            # Made only now, since it would change the plan of snapping by <->.
            side.database.execute("CREATE INDEX ON roads_edges (network)")
        run.report.table(
            "Matching real tracks, on geography, without reading their edges",
            ["fixes", "each fix", "peak memory", "baseline", "its peak memory", "now to baseline",
             "`frechet_snap`", "its peak memory"],
            [_real_tracks(run, seconds, noise) for noise in (0, NOISE) for seconds in (0, 60)])
        for side in run.sides():
            for table in ("roads_edges", "roads_tracks", "degraded"):
                side.database.drop(table)
    run.report.table(
        f"Matching trips of {10 * BLOCKS_DRIVEN + 1} fixes on a street grid",
        ["edges", "all edges, one trip", "peak memory", "each further trip",
         "nearby edges, each trip", "peak memory"],
        [_grid(run, edges) for edges in (run.max_rows // 100, run.max_rows)])
    run.report.table("Matching on hard networks",
                     ["network", "time", "peak memory", "baseline", "its peak memory"],
                     [*(_hops(run, hops) for hops in (19, 199)),
                      *(_duplicates(run, copies) for copies in (10, 100))])


def _load_roads(database: Database, data: Path) -> None:
    topology = "source int, target int, cost float8, reverse_cost float8,"
    for table, columns in (("edges", topology), ("tracks", "")):
        database.create(f"roads_{table}", f"(network int, id int, {columns} geom geometry)")
        with lzma.open(data / f"roads.{table}.tsv.xz", "rt") as file:
            database.copy(f"roads_{table}", file)
    database.execute("CREATE INDEX ON roads_edges USING gist (geom)")
    for table in ("roads_edges", "roads_tracks"):
        database.settle(table)


def _against_snapping(run: Run) -> None:
    database = run.database
    tracks, fixes = database.execute(
        "SELECT count(*), sum(ST_NPoints(geom)) FROM roads_tracks").rows[0]

    def match() -> float:
        seconds, rows = database.execute(f"""
            SELECT count(DISTINCT network) FROM roads_tracks, frechet_map_match(
                'SELECT id, source, target, cost, reverse_cost, geom::geography FROM roads_edges
                 WHERE geom && ST_Expand($1::geometry, 0.01) AND network = ' || network,
                geom::geography, {DISTANCE})""")
        run.check("map matching", ["the tracks with a result"], [rows[0][0]], [tracks])
        return seconds

    def snap() -> float:
        return SNAPPED_SHARE * database.execute(f"""
            SELECT count((SELECT id FROM roads_edges e WHERE e.network = t.network
                          ORDER BY e.geom <-> fix.geom LIMIT 1))
            FROM roads_tracks t, ST_DumpPoints(geom) fix
            WHERE path[1] % {SNAPPED_SHARE} = 0""").seconds

    # Compiling would be charged to the sample of snapped fixes ten times over.
    with database.settings(jit="off"):
        timings = interleave({"match": match, "snap": snap}, run.rounds)
    ratio = timings.ratio("snap", "match")
    run.report.table("Matching real tracks, on geography, with reading their edges",
                     ["tracks", "fixes", "`frechet_map_match`", "snapping by `<->`", "ratio"],
                     [[str(tracks), f"{fixes:,}", duration(timings.seconds("match")),
                       duration(timings.seconds("snap")), factor(ratio)]])
    run.record_times("one fix of a real track", timings, ["match", "snap"], fixes)
    run.report.at_least("snapping against map matching", ratio, 4, factor, goal=20)


def _real_tracks(run: Run, seconds: int, noise: int) -> list[str]:
    """Each statement reads a record's roads once. One with a single track is then taken off."""
    label = (f"one in {seconds} s" if seconds else "all") + (", noisy" if noise else "")
    copies = SPARSE_COPIES if seconds else DENSE_COPIES
    for side in run.sides():
        _degrade(side, seconds, noise, copies)
    fixes = run.database.value("SELECT sum(ST_NPoints(track::geometry)) FROM degraded "
                               "WHERE copy > 0")
    networks = run.database.value("SELECT array_agg(network ORDER BY network) FROM roads_tracks")

    def task(side: Run, backend: Database, function: str) -> Task:
        def call(network: int, last_copy: int) -> float:
            elapsed, rows = backend.execute(f"""
                SELECT count(DISTINCT copy) FROM degraded, {function}(
                    'SELECT id, source, target, cost, reverse_cost, geom::geography
                     FROM roads_edges WHERE network = {network}', track, {DISTANCE})
                WHERE network = {network} AND copy <= {last_copy} AND edge IS NOT NULL""")
            side.check(function, [f"record {network}, {label}"], [rows[0][0]], [last_copy + 1])
            return elapsed
        return lambda: sum(call(network, copies) - call(network, 0) for network in networks)

    calls = {side.prefix + "match": (side, "frechet_map_match") for side in run.sides()}
    calls["snap"] = (run, "frechet_snap")
    with ExitStack() as stack:
        backends = {name: stack.enter_context(fresh_backend(side))
                    for name, (side, _) in calls.items()}
        for backend in backends.values():
            backend.execute("SET jit = off")
        timings = interleave({name: task(side, backends[name], function)
                              for name, (side, function) in calls.items()}, run.rounds)
        memory = {name: backend.peak_memory() for name, backend in backends.items()}

    def cells(name: str) -> list[str]:
        return [duration(timings.seconds(name, fixes)), megabytes(memory.get(name))]

    ratio = timings.ratio("match", BASELINE + "match")
    run.record_times(f"one fix without reading, {label}", timings, list(calls), fixes)
    run.report.at_most(f"map matching against the baseline, {label}", ratio, 1.5, factor)
    return [label, *cells("match"), *cells(BASELINE + "match"), factor(ratio), *cells("snap")]


def _degrade(side: Run, seconds: int, noise: int, copies: int) -> None:
    """Keeps the first fix of each period, and adds Gaussian noise by the Box-Muller transform."""
    period = f"floor(ST_M(p.geom) / {seconds})" if seconds else "path[1]"
    side.database.execute("SELECT setseed(1.0 / %s)", [max(abs(side.seed), 1)])
    side.database.create("degraded", f"""AS
        WITH errors AS MATERIALIZED (
            SELECT *, {noise / METRES_PER_DEGREE} * sqrt(-2 * ln(1 - random())) AS degrees,
                   2 * pi() * random() AS bearing
            FROM (SELECT DISTINCT ON (1, 2) network, {period}, path[1] AS n, p.geom AS fix
                  FROM roads_tracks t, ST_DumpPoints(t.geom) p ORDER BY 1, 2, 3) kept)
        SELECT network, generate_series(0, {copies}) AS copy,
               ST_MakeLine(ST_Translate(fix, degrees * sin(bearing) / cosd(ST_Y(fix)),
                                        degrees * cos(bearing)) ORDER BY n)::geography AS track
        FROM errors GROUP BY network""")
    side.database.settle("degraded")


def _hops(run: Run, hops: int) -> list[str]:
    """The track hops between a town and an island, so each search for a connection fails."""
    return _hard_network(run, f"{hops} hops between unconnected roads", f"""
        SELECT row_number() OVER () AS id,
               ST_MakeLine(ST_Point(x, y), ST_Point(x + east, y + {BLOCK} - east)) AS geom
        FROM generate_series(-10000, 10000, {BLOCK}) x, generate_series(-10000, 10000, {BLOCK}) y,
             unnest(ARRAY[0, {BLOCK}]) east
        UNION ALL SELECT 0, 'LINESTRING(50000 0, 50000 9000)'""", f"""
        SELECT ST_MakeLine(ST_Point(fix / 20 % 2 * 50000, fix % 20 * 20) ORDER BY fix)
        FROM generate_series(0, {20 * (hops + 1) - 1}) fix""", parts=hops + 1)


def _duplicates(run: Run, copies: int) -> list[str]:
    return _hard_network(run, f"each edge {copies} times", f"""
        SELECT row_number() OVER () AS id,
               ST_MakeLine(ST_Point(x, 0), ST_Point(x + {BLOCK}, 0)) AS geom
        FROM generate_series(1, {copies}) copy, generate_series(0, 2000, {BLOCK}) x""",
                         "SELECT ST_Segmentize('LINESTRING(0 3, 1900 5)'::geometry, 10)", parts=1)


def _hard_network(run: Run, label: str, edges: str, track: str, parts: int) -> list[str]:
    memory: dict[str, int | None] = {}

    def task(side: Run) -> Task:
        side.database.create("hard_edges", f"AS {edges}")
        side.database.settle("hard_edges")

        def attempt() -> float:
            with fresh_backend(side) as backend:
                seconds, rows = backend.execute(f"""
                    SELECT max(part)
                    FROM frechet_map_match('TABLE hard_edges', ({track}), {DISTANCE})""")
                memory[side.prefix] = backend.peak_memory()
            side.check(label, ["the parts"], [rows[0][0]], [parts])
            return seconds
        return attempt

    timings = interleave(run.on_each_side("match", task), run.rounds)
    for side in run.sides():
        side.database.drop("hard_edges")
    run.compare_sides(label, timings, "match")
    return [label, duration(timings.seconds("match")), megabytes(memory[run.prefix]),
            duration(timings.seconds(BASELINE + "match")), megabytes(memory.get(BASELINE))]


def _grid(run: Run, edges: int) -> list[str]:
    """Each trip goes east and then north, from the middle of one block to that of another."""
    side = max(round(math.sqrt(edges / 2)), BLOCKS_DRIVEN)
    leg = BLOCK * BLOCKS_DRIVEN // 2
    database = run.database
    database.create("grid", f"""AS
        SELECT row_number() OVER () AS id, ST_MakeLine(ST_Point({BLOCK} * x, {BLOCK} * y),
               ST_Point({BLOCK} * (x + 1 - up), {BLOCK} * (y + up))) AS geom
        FROM generate_series(0, {side - 1}) x, generate_series(0, {side - 1}) y,
             generate_series(0, 1) up""")
    database.execute("CREATE INDEX ON grid USING gist (geom); SELECT setseed(1.0 / %s)",
                     [max(abs(run.seed), 1)])
    database.create("grid_trips", f"""AS
        WITH corners AS MATERIALIZED (
            SELECT id, {leg} + {BLOCK} * floor(random() * {side - BLOCKS_DRIVEN // 2}) AS x,
                   {BLOCK} * floor(random() * {side - BLOCKS_DRIVEN // 2}) AS y
            FROM generate_series(1, {TRIPS}) id)
        SELECT id, ST_MakeLine(ST_Point(x + least(along, 0) + 10 * random() - 5,
                                        y + greatest(along, 0) + 10 * random() - 5)
                               ORDER BY along) AS track
        FROM corners, generate_series({BLOCK // 2 - leg}, {BLOCK // 2 + leg}, 10) along
        GROUP BY id""")
    for table in ("grid", "grid_trips"):
        database.settle(table)

    with fresh_backend(run) as whole, fresh_backend(run) as nearby:
        def task(near: bool, trips: int) -> Task:
            def attempt() -> float:
                condition = "WHERE geom && ST_Expand($1, 10 * $2)" if near else ""
                seconds, rows = (nearby if near else whole).execute(f"""
                    SELECT count(*) FILTER (WHERE matched) FROM grid_trips,
                        frechet_map_match('SELECT * FROM grid {condition}', track, {DISTANCE})
                    WHERE id <= {trips}""")
                run.check("map matching on a grid", ["the matched rows"], [rows[0][0]],
                          [trips * (BLOCKS_DRIVEN + 1)])
                return seconds
            return attempt

        timings = interleave({"one": task(False, 1), "all": task(False, TRIPS),
                              "near": task(True, TRIPS)}, run.rounds)
        memory = whole.peak_memory(), nearby.peak_memory()
    for table in ("grid", "grid_trips"):
        database.drop(table)
    one, every = timings.seconds("one") or 0, timings.seconds("all") or 0
    return [f"{2 * side * side:,}", duration(one), megabytes(memory[0]),
            duration(max(every - one, 0) / (TRIPS - 1)), duration(timings.seconds("near", TRIPS)),
            megabytes(memory[1])]
