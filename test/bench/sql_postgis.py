"""PostGIS's own queries through a plain GiST index, through ours, and with both to choose from."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

import psycopg2

from database import Database, Row
from dataset import Dataset
from run import Run
from timing import interleave
from units import ABSENT, duration, factor, number

PLAIN, OURS, BOTH = "plain", "ours", "both"
MAX_RATIO = 1.5
DRAWN_PLACES = 500
QUIET_PLACES = 5
TYPICAL_PLACES = 1
# A slower statement spends its time in PostGIS's exact test, which says nothing about an index.
MAX_MILLISECONDS = 500
# Half the sides of a place's squares, in degrees: about 50 m and 1 km.
BLOCK = 0.0005
DISTRICT = 0.01


class Search(NamedTuple):
    name: str
    statement: str
    types: tuple[str, ...] = ("geometry", "geography")
    has_target_alone: bool = False
    needs_plain: bool = False


def _where(condition: str) -> str:
    return f"SELECT count(*), sum(id) FROM {{table}} WHERE {condition}"


SEARCHES = [
    Search("`ST_Intersects`, square", _where("ST_Intersects(geom, {block})"),
           has_target_alone=True),
    Search("`ST_Intersects`, point", _where("ST_Intersects(geom, {point})"), has_target_alone=True),
    Search("`ST_DWithin`, square", _where("ST_DWithin(geom, {block}, {distance})"),
           has_target_alone=True),
    Search("`ST_DWithin`, point", _where("ST_DWithin(geom, {point}, {distance})"),
           has_target_alone=True),
    Search("`ST_Within`", _where("ST_Within(geom, {district})"), ("geometry",)),
    Search("`ST_Contains`", _where("ST_Contains(geom, {point})"), ("geometry",)),
    Search("`&&`", _where("geom && {block}")),
    # The same statement for every place, so it is run once.
    Search("join", "SELECT count(*), sum(c.id) FROM places p JOIN {table} c "
                   "ON ST_Intersects(c.geom, p.block)"),
    Search("`ORDER BY <->`", "SELECT geom <-> {point} FROM {table} ORDER BY 1 LIMIT 10",
           needs_plain=True),
]


def postgis(run: Run, dataset: Dataset) -> None:
    database = run.database
    plane = database.indexed_table(dataset)
    with _plain_index(database, plane):
        places = _draw_places(run, dataset, plane)
        _compare(run, dataset, plane, "geometry", places)
    globe, _ = database.geography_copy(plane)
    with _plain_index(database, globe):
        _compare(run, dataset, globe, "geography", places)
    database.drop(globe)


@contextmanager
def _plain_index(database: Database, table: str) -> Iterator[None]:
    """Other sections must not find it."""
    database.execute(f"CREATE INDEX IF NOT EXISTS {table}_plain ON {table} USING gist (geom)")
    try:
        database.settle(table)
        yield
    finally:
        database.execute(f"DROP INDEX {table}_plain")


def _draw_places(run: Run, dataset: Dataset, table: str) -> dict[str, list[str]]:
    """Vertices of tracks. The fewer boxes meet a place, the more of a search is the index's."""
    rng = run.random()
    curves = rng.choices(range(dataset.size), k=DRAWN_PLACES)
    vertices = [rng.randint(1, dataset.vertex_counts[curve]) for curve in curves]
    _, rows = run.database.execute(f"""
        WITH drawn AS MATERIALIZED (
            SELECT n, ST_PointN(geom, vertex) AS point
            FROM unnest(%s, %s) WITH ORDINALITY AS v (id, vertex, n) JOIN {table} USING (id))
        SELECT point FROM drawn
        ORDER BY (SELECT count(*) FROM {table} WHERE geom && ST_Expand(point, {BLOCK})), n
        """, [curves, vertices])
    ranked = [point for point, in rows]
    return {"quiet": run.sample(ranked, QUIET_PLACES),
            "typical": run.sample(ranked[len(ranked) // 2:], TYPICAL_PLACES)}


def _compare(run: Run, dataset: Dataset, table: str, type_name: str,
             places: dict[str, list[str]]) -> None:
    database = run.database
    distance = BLOCK if type_name == "geometry" else 50
    rows = []
    for kind, points in places.items():
        run.progress(f"  {type_name}, {kind} places")
        database.create("places", f"""AS
            SELECT point::{type_name}, ST_Expand(point, {BLOCK})::{type_name} AS block,
                   ST_Expand(point, {DISTRICT})::{type_name} AS district
            FROM unnest(%s::geometry[]) point""", [points])
        database.settle("places")
        shapes = [[f"'{wkb}'::{type_name}" for wkb in place]
                  for place in database.execute("TABLE places").rows]
        candidates = database.value(
            f"SELECT count(*) FROM places JOIN {table} ON geom && block") / len(points)
        for search in SEARCHES:
            if type_name in search.types:
                statements = [search.statement.format(table=table, point=point, block=block,
                                                      district=district, distance=distance)
                              for point, block, district in shapes]
                work = f"{search.name}, {kind}, {type_name}, {dataset.name}"
                rows.append([search.name, f"{kind} ({number(candidates)})", *_measure(
                    run, work, table, search, list(dict.fromkeys(statements)), len(points))])
    run.report.table(f"One PostGIS query on {type_name}, {dataset.name}",
                     ["query", "places (boxes met)", PLAIN, OURS, "ratio", BOTH, "ratio", "chosen"],
                     rows)


def _measure(run: Run, work: str, table: str, search: Search, statements: list[str],
             place_count: int) -> list[str]:
    database = run.database

    @contextmanager
    def having(indexes: str, timeout: int = 0) -> Iterator[None]:
        """All contestants read one heap. The rollback brings back the index that was dropped."""
        with database.settings(statement_timeout=timeout):
            if indexes != BOTH:
                database.execute(f"DROP INDEX {table}_{'frechet' if indexes == PLAIN else 'plain'}")
            # Reloads the catalog caches, which the drop or the last rollback has emptied.
            database.plan(statements[0])
            yield

    def answers(indexes: str, timeout: int = 0) -> tuple[float, list[list[Row]]]:
        with having(indexes, timeout):
            results = [database.execute(statement) for statement in statements]
        return sum(result.seconds for result in results), [result.rows for result in results]

    def chosen(indexes: str) -> str:
        with having(indexes):
            plans = [database.plan(statement) for statement in statements]
        return ", ".join(sorted({OURS if f"{table}_frechet" in plan else
                                 PLAIN if f"{table}_plain" in plan else "none" for plan in plans}))

    try:
        _, expected = answers(PLAIN, MAX_MILLISECONDS)
    except psycopg2.extensions.QueryCanceledError:
        return ["too slow", *[ABSENT] * 5]

    def task(indexes: str) -> float:
        seconds, found = answers(indexes)
        run.check(f"{work}, with {indexes}", statements, found, expected)
        return seconds

    contestants = [PLAIN, BOTH] if search.needs_plain else [OURS, PLAIN, BOTH]
    timings = interleave({name: partial(task, name) for name in contestants}, run.rounds)
    if search.has_target_alone:
        run.report.at_most(f"our index against a plain one: {work}", timings.ratio(OURS, PLAIN),
                           MAX_RATIO, factor)
    run.report.at_most(f"both indexes against a plain one: {work}", timings.ratio(BOTH, PLAIN),
                       MAX_RATIO, factor)
    if OURS in timings and chosen(OURS) != OURS:
        run.report.text(f"The planner did not always use the Fréchet index for {work}.")
    return [duration(timings.seconds(PLAIN, place_count)),
            duration(timings.seconds(OURS, place_count)), factor(timings.ratio(OURS, PLAIN)),
            duration(timings.seconds(BOTH, place_count)), factor(timings.ratio(BOTH, PLAIN)),
            chosen(BOTH)]
