"""Functions on groups of rows: clustering against a self-join and as rows grow; averaging laps."""

import math
import random
from collections import defaultdict
from collections.abc import Sequence
from contextlib import closing
from functools import partial

from database import Database
from dataset import Dataset
from run import Run
from sql_recordings import LAP_ERROR, LAP_RADIUS, LAP_SECONDS, LAPS
from sql_storage import FAMILY_DISTANCE, FAMILY_SIZE, create_short_tracks
from sql_tasks import note_unused_index
from timing import interleave
from units import ABSENT, duration, factor, number

DISTANCE = 100  # m
FRACTION = 0.8
MIN_POINTS = 3
LEADERS, DBSCAN = "`frechet_cluster`", "`frechet_cluster_dbscan`"
CEILINGS = {LEADERS: 1, DBSCAN: 1.5}
RUNS_AVERAGED = (2, 6)
MOST_SECONDS_FOR_LAPS = 2
METRES_IN_DEGREE = 111_000

Labels = Sequence[int | None]
# Of each row, in order and with itself.
Neighbours = Sequence[Sequence[int]]


def groups(run: Run, dataset: Dataset) -> None:
    database = run.database
    source = database.table(dataset)
    size = len(run.sample(range(dataset.size)))
    if size < dataset.size:
        database.create("groups_sample", f"AS SELECT * FROM {source} WHERE id < {size}")
        source = "groups_sample"
    table, _ = database.geography_copy(source)
    run.report.table(f"Clusters at {DISTANCE} m, on geography, {dataset.name}",
                     ["function", "alike by", "clusters", "time", "indexed self-join", "ratio"],
                     [*_against_join(run, dataset, table, None),
                      *_against_join(run, dataset, table, FRACTION)])
    for name in (table, "groups_sample"):
        database.drop(name)


def growth(run: Run) -> None:
    sizes = {name: max(run.max_rows // share // FAMILY_SIZE, 1) * FAMILY_SIZE
             for name, share in (("few", 100), ("many", 10))}
    for name, size in sizes.items():
        create_short_tracks(run, f"groups_{name}", size)
        run.database.settle(f"groups_{name}")

    def task(database: Database, call: str, name: str) -> float:
        seconds, rows = database.execute(f"""
            SELECT max(label) + 1, count(label)
            FROM (SELECT {call} OVER () AS label FROM groups_{name}) labelled""")
        run.check(f"{call} finds the families", [name], rows,
                  [(sizes[name] // FAMILY_SIZE, sizes[name])])
        return seconds

    rows = []
    for function, call in _calls(FAMILY_DISTANCE, None).items():
        timings = interleave({name: partial(task, run.database, call, name) for name in sizes},
                             run.rounds)
        # A new backend, whose memory holds nothing of earlier sections.
        with closing(Database(run.server)) as fresh:
            task(fresh, call, "few")
            before = fresh.peak_memory()
            task(fresh, call, "many")
            after = fresh.peak_memory()
        ratio = timings.ratio("many", "few")
        added = max(sizes["many"] - sizes["few"], 1)
        rows.append([function, *(duration(timings.seconds(name)) for name in sizes), factor(ratio),
                     number((after - before) / added) if before and after else ABSENT])
        run.report.at_most(f"{function} on {sizes['many']:,} rows against {sizes['few']:,}", ratio,
                           15, factor)
    run.report.table("Clusters of short tracks, at the same density",
                     ["function", *(f"{size:,} rows" for size in sizes.values()), "ratio",
                      "bytes for each added row"], rows)
    for name in sizes:
        run.database.drop(f"groups_{name}")


def average_laps(run: Run) -> None:
    database = run.database
    rng = run.random()
    laps = max(min(LAPS, run.max_vertices // max(LAP_SECONDS)), 1)
    database.create("runs", "(id integer, geom geometry, geog geography)")
    for row in range(max(RUNS_AVERAGED)):
        database.execute(f"""
            INSERT INTO runs
            SELECT %s, geom, ST_Scale(geom, 1.0 / {METRES_IN_DEGREE}, 1.0 / {METRES_IN_DEGREE})
            FROM CAST(%s AS geometry) geom""", [row, _run_of_laps(laps, rng)])
    database.settle("runs")

    def task(column: str, count: int) -> float:
        seconds, rows = database.execute(f"""
            SELECT array_agg(atan2(ST_Y(geom), ST_X(geom)) ORDER BY path)
            FROM ST_DumpPoints((SELECT frechet_average({column})::geometry
                                FROM runs WHERE id < {count}))""")
        angles = rows[0][0]
        turned = sum(math.remainder(b - a, math.tau) for a, b in zip(angles, angles[1:]))
        run.check("the laps of an average", [f"{count} runs in {column}"],
                  [round(abs(turned) / math.tau)], [laps])
        return seconds

    columns = {"geometry": "geom", "geography": "geog"}
    rows = []
    for count in RUNS_AVERAGED:
        timings = interleave({name: partial(task, column, count)
                              for name, column in columns.items()}, run.rounds)
        rows.append([str(count), *(duration(timings.seconds(name)) for name in columns)])
        for name in columns:
            run.report.at_most(f"the average of {count} runs of {laps} laps, on {name}",
                               timings.seconds(name), MOST_SECONDS_FOR_LAPS, duration)
    run.report.table(f"The average of runs of {laps} laps", ["runs", *columns], rows)
    database.drop("runs")


def _run_of_laps(laps: int, rng: random.Random) -> str:
    """WKT with a fix each second. Each run has its own pace, start and direction."""
    seconds = laps * rng.randint(*LAP_SECONDS)
    start, turn = rng.uniform(0, math.tau), rng.choice((-1, 1)) * laps * math.tau
    angles = (start + turn * second / seconds for second in range(seconds + 1))
    fixes = (f"{rng.gauss(LAP_RADIUS * math.cos(angle), LAP_ERROR):.2f} "
             f"{rng.gauss(LAP_RADIUS * math.sin(angle), LAP_ERROR):.2f}" for angle in angles)
    return f"LINESTRING({','.join(fixes)})"


def _calls(distance: float, fraction: float | None) -> dict[str, str]:
    return {LEADERS: f"frechet_cluster(geom, {distance}, {fraction or 'NULL'})",
            DBSCAN: f"frechet_cluster_dbscan(geom, {distance}, {MIN_POINTS}, {fraction or 'NULL'})"}


def _against_join(run: Run, dataset: Dataset, table: str,
                  fraction: float | None) -> list[list[str]]:
    predicate = "frechet_similar" if fraction else "frechet_within"
    run.progress(f"  {predicate}")
    arguments = f"{DISTANCE}, {fraction}" if fraction else DISTANCE
    join = f"""SELECT a.id, b.id FROM {table} a
               JOIN {table} b ON {predicate}(b.geom, a.geom, {arguments})"""
    note_unused_index(run, table, join)
    labels: dict[str, Labels] = {}

    def task(function: str, call: str) -> float:
        seconds, rows = run.database.execute(
            f"SELECT {call} OVER (ORDER BY id) FROM {table} ORDER BY id")
        labels[function] = [label for label, in rows]
        return seconds

    join_seconds, pairs = run.database.execute(join)
    calls = _calls(DISTANCE, fraction)
    timings = interleave({name: partial(task, name, call) for name, call in calls.items()},
                         1 if fraction else run.rounds)

    found = defaultdict(list)
    for a, b in sorted(pairs):
        found[a].append(b)
    ids = range(len(labels[LEADERS]))
    neighbours = [found[row] for row in ids]
    run.check(f"{LEADERS} by {predicate}", ids, labels[LEADERS],
              _allowed_clusters(neighbours, labels[LEADERS]), lambda x, allowed: x in allowed)
    run.check(f"{DBSCAN} by {predicate}", ids, labels[DBSCAN], _dbscan(neighbours))

    rows = []
    for function, ceiling in CEILINGS.items():
        seconds = timings.seconds(function) or 0
        run.report.at_most(f"{function} against the self-join on `{predicate}`, {dataset.name}",
                           seconds / join_seconds, ceiling, factor)
        rows.append([function, f"`{predicate}`", f"{len(set(labels[function]) - {None}):,}",
                     duration(seconds), duration(join_seconds), factor(seconds / join_seconds)])
    return rows


def _allowed_clusters(neighbours: Neighbours, labels: Labels) -> list[list[int]]:
    """For each row, those of the earlier leaders that are alike to it, or else a new one."""
    leaders: dict[int, int] = {}
    allowed = []
    for row, around in enumerate(neighbours):
        allowed.append([leaders[other] for other in around if other in leaders] or [len(leaders)])
        if labels[row] == len(leaders):
            leaders[row] = len(leaders)
    return allowed


def _dbscan(neighbours: Neighbours) -> Labels:
    cores = [[other for other in around if len(neighbours[other]) >= MIN_POINTS]
             for around in neighbours]
    seeds: dict[int, int] = {}
    for seed, around in enumerate(neighbours):
        stack = [seed] if len(around) >= MIN_POINTS else []
        while stack:
            row = stack.pop()
            if row not in seeds:
                seeds[row] = seed
                stack += cores[row]
    numbers: dict[int, int] = {}
    return [numbers.setdefault(seeds[around[0]], len(numbers)) if around else None
            for around in cores]
