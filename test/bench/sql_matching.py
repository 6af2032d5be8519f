"""Map matching: real tracks against snapping each fix, and generated ones on a growing network."""

import lzma
import math
from pathlib import Path

from run import Run
from sql_calls import fresh_backend
from timing import Task, interleave
from units import duration, factor, megabytes

DISTANCE = 50  # m
SNAPPED_SHARE = 10  # one fix in this many is snapped, and the time multiplied
BLOCK = 100  # m
BLOCKS_DRIVEN = 40
TRIPS = 500


def matching(run: Run) -> None:
    if run.data and (run.data / "roads.edges.tsv.xz").exists():
        _real_roads(run, run.data)
    run.report.table(
        f"Matching trips of {10 * BLOCKS_DRIVEN + 1} fixes on a street grid",
        ["edges", "all edges, one trip", "peak memory", "each further trip",
         "nearby edges, each trip", "peak memory"],
        [_grid(run, edges) for edges in (run.max_rows // 100, run.max_rows)])


def _real_roads(run: Run, data: Path) -> None:
    database = run.database
    topology = "source int, target int, cost float8, reverse_cost float8,"
    for table, columns in (("edges", topology), ("tracks", "")):
        database.create(f"roads_{table}", f"(network int, id int, {columns} geom geometry)")
        with lzma.open(data / f"roads.{table}.tsv.xz", "rt") as file:
            database.copy(f"roads_{table}", file)
    database.execute("CREATE INDEX ON roads_edges USING gist (geom)")
    for table in ("roads_edges", "roads_tracks"):
        database.settle(table)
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
    for table in ("roads_edges", "roads_tracks"):
        database.drop(table)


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
