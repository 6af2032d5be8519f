"""What the index and the table cost to build and to keep, and what they save in reading."""

import math
from contextlib import closing
from functools import partial

import batches
from database import Database
from dataset import Dataset, Range
from run import Run
from sql_tasks import lateral_ranges
from timing import interleave
from units import duration, factor, megabytes, number, percent

MAX_SHARE_READ = {100: 0.25, 1000: 0.10}  # by k
STORAGE_OPTIONS = {"lz4": "SET COMPRESSION lz4", "external": "SET STORAGE EXTERNAL"}

# Short tracks come in families of near copies, one family to a cell of a grid in metres.
FAMILY_SIZE = 4
FAMILY_DISTANCE = 10.0
CELL = 100
SHAPE_COUNT = 997


def index(run: Run, dataset: Dataset) -> None:
    database = run.database
    table = database.table(dataset)
    builds = interleave(run.on_each_side(
        "build", lambda side: partial(side.database.build_index, side.database.table(dataset))),
        run.rounds)
    seconds = builds.seconds("build")
    for side in run.sides():
        side.database.settle(table)
    index_size, table_size = database.size(f"{table}_frechet"), database.size(table)
    run.compare_sides(f"index build, {dataset.name}", builds, "build")
    if run.baseline:
        old_size = run.baseline.database.size(f"{table}_frechet")
        run.report.change(f"index size, {dataset.name}", megabytes(old_size), megabytes(index_size),
                          old_size / index_size)
    run.report.table(f"The index, {dataset.name}",
                     ["build", "size", "bytes a row", "table", "bytes a row", "index to table"],
                     [[duration(seconds), megabytes(index_size), number(index_size / dataset.size),
                       megabytes(table_size), number(table_size / dataset.size),
                       percent(index_size / table_size)]])
    if dataset.is_gps:
        run.report.at_most(f"index build, {dataset.name}", seconds, 5, duration)
        run.report.at_most(f"index size against the table's, {dataset.name}",
                           index_size / table_size, 0.05, percent)

    run.kernel.load(dataset.curves)
    rows = []
    for k in sorted(dataset.ranges):
        queries = run.sample(dataset.ranges[k], 200)
        candidates = sum(map(int, run.kernel.request(
            "candidates", batches.ranges(queries).items).answers))
        read = _count_rechecks(run, table, queries)
        rows.append([str(k), number(candidates / len(queries)), number(read / len(queries)),
                     percent(read / candidates)])
        if dataset.is_gps and k in MAX_SHARE_READ:
            run.report.at_most(f"candidates whose geometry is read, {dataset.name}, k = {k}",
                               read / candidates, MAX_SHARE_READ[k], percent)
    run.report.table(f"Geometries read by one range query, {dataset.name}",
                     ["k", "8-coordinate candidates", "read", "share"], rows)


def storage(run: Run, dataset: Dataset) -> None:
    database = run.database
    default = database.indexed_table(dataset)
    tables = {"pglz (default)": default}
    for name, option in STORAGE_OPTIONS.items():
        table = tables[name] = f"{default}_{name}"
        database.create(table, f"(LIKE {default} INCLUDING STORAGE, PRIMARY KEY (id))")
        # A plain copy would keep each value's old compression.
        database.execute(f"""ALTER TABLE {table} ALTER geom {option};
                             INSERT INTO {table} SELECT id, ST_SetSRID(geom, 0) FROM {default}""")
        database.build_index(table)
        database.settle(table)

    def read_all(table: str) -> float:
        seconds, rows = database.execute(f"SELECT sum(ST_NPoints(geom)) FROM {table}")
        run.check("counting vertices", [table], rows, [(sum(dataset.vertex_counts),)])
        return seconds

    readers = {name: partial(read_all, table) for name, table in tables.items()}
    columns = {"reading a curve": (interleave(readers, run.rounds), dataset.size)}
    for k in sorted({10, 100} & set(dataset.ranges)):
        queries = run.sample(dataset.ranges[k], 100)
        columns[f"range query, k = {k}"] = (interleave(
            {name: lateral_ranges(run, table, queries) for name, table in tables.items()},
            run.rounds), len(queries))
    run.report.table(
        f"Table storage, {dataset.name}", ["storage", "size", *columns],
        [[name, megabytes(database.size(table)),
          *(duration(timings.seconds(name, count)) for timings, count in columns.values())]
         for name, table in tables.items()])
    for name in STORAGE_OPTIONS:
        database.drop(tables[name])


def many_rows(run: Run) -> None:
    sizes = {"few": max(run.max_rows // 10, FAMILY_SIZE), "many": max(run.max_rows, FAMILY_SIZE)}
    tasks = {}
    rows = {}
    query_count = len(run.sample(range(1000)))
    for name, size in sizes.items():
        run.progress(f"  {size:,} rows")
        table = f"short_tracks_{name}"
        create_short_tracks(run, table, size)
        # A new backend, whose memory holds nothing of earlier sections.
        with closing(Database(run.server)) as fresh, fresh.sampled_memory() as memory:
            seconds = fresh.build_index(table)
        run.database.settle(table)
        rows[name] = [f"{size:,}", duration(seconds), megabytes(max(memory, default=None)),
                      number(run.database.size(f"{table}_frechet") / size)]
        families = run.random().choices(range(size // FAMILY_SIZE), k=query_count)
        members = (range(FAMILY_SIZE * family, FAMILY_SIZE * (family + 1)) for family in families)
        tasks[name] = lateral_ranges(
            run, table, [Range(ids[0], FAMILY_DISTANCE, len(ids), sum(ids)) for ids in members])
    timings = interleave(tasks, run.rounds)
    run.report.table("Many short tracks",
                     ["rows", "index build", "peak memory", "index bytes a row", "one query"],
                     [[*row, duration(timings.seconds(name, query_count))]
                      for name, row in rows.items()])
    run.report.at_most(f"a selective query on {sizes['many']:,} rows against {sizes['few']:,}",
                       timings.ratio("many", "few"), 3, factor)
    for name in sizes:
        run.database.drop(f"short_tracks_{name}")


def _count_rechecks(run: Run, table: str, queries: list[Range]) -> int:
    """The executor calls the index operator's function only for rows that it must recheck."""
    task = lateral_ranges(run, table, queries)
    calls = """SELECT coalesce(sum(calls), 0) FROM pg_stat_xact_user_functions
               WHERE funcname IN ('_frechet_matches', 'frechet_within')"""
    with run.database.settings(track_functions="all"):
        before = run.database.value(calls)
        task()
        return int(run.database.value(calls) - before)


def create_short_tracks(run: Run, table: str, size: int) -> None:
    """Families start at least half a cell apart, so a query finds its own and no other.

    The map grows with the table, which keeps the density of tracks the same.
    """
    rng = run.random()
    shapes = []
    for _ in range(SHAPE_COUNT):
        x, y, heading = rng.uniform(0, CELL / 2), rng.uniform(0, CELL / 2), rng.uniform(0, math.tau)
        vertices = []
        for _ in range(10):
            vertices.append(f"{x:.2f} {y:.2f}")
            heading += rng.gauss(0, 0.6)
            x, y = x + CELL * math.cos(heading), y + CELL * math.sin(heading)
        shapes.append(f"LINESTRING({','.join(vertices)})")
    side = math.isqrt(size // FAMILY_SIZE)
    run.database.create(table, f"""AS
        SELECT id, ST_Translate(shape, {CELL} * mod(family, {side}) + mod(id, {FAMILY_SIZE}),
                                {CELL} * (family / {side})) AS geom
        FROM (SELECT id, id / {FAMILY_SIZE} AS family FROM generate_series(0, {size - 1}) id) ids
        JOIN unnest(%s::geometry[]) WITH ORDINALITY AS shapes (shape, n)
          ON n = 1 + mod(family, {SHAPE_COUNT})
        ORDER BY hashint4(id)""", [shapes])
