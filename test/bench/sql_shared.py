"""Shared paths on geography: coverage against a buffer, and searches against reading the rows."""

from collections.abc import Sequence
from typing import NamedTuple

from database import Row
from dataset import Dataset
from run import Run
from sql_tasks import note_unused_index
from timing import Task, interleave
from units import duration, factor, number, percent

QUERIES = 5
QUERY_SPAN = 2000  # m, at least, between a query's ends
PAIRS_PER_QUERY = 2
PAIR_VERTICES = 5000  # at most, since a buffer of more can take minutes
DISTANCE = 25  # m
MIN_SPAN = 1000  # m
SAME_ROUTE_DISTANCE = 50  # m
BUFFER_MARGIN = 1.05  # for checks, since a buffer's arcs are cut short


class Search(NamedTuple):
    """For the tracks c that match the query q."""
    name: str
    condition: str
    distance: float
    floor: float
    goal: float


SHARES = Search("`frechet_shares_path(column, query)`",
                f"frechet_shares_path(c.geom, q.geom, {DISTANCE}, {MIN_SPAN})", DISTANCE, 2, 10)
SEARCHES = [
    SHARES,
    SHARES._replace(name="`frechet_shares_path(query, column)`",
                    condition=f"frechet_shares_path(q.geom, c.geom, {DISTANCE}, {MIN_SPAN})"),
    Search("`frechet_similar`", f"frechet_similar(c.geom, q.geom, {SAME_ROUTE_DISTANCE})",
           SAME_ROUTE_DISTANCE, 10, 50),
]


def shared(run: Run, dataset: Dataset) -> None:
    database = run.database
    table = database.geography_table(dataset)
    queries = _store_queries(run, dataset, table)
    if queries:
        # PostGIS's C function for geometry, which detoasts a value and does nothing else with it.
        library, symbol = database.execute("""SELECT probin, prosrc FROM pg_proc
            WHERE oid = 'ST_MemSize(geometry)'::regprocedure""").rows[0]
        database.execute("""CREATE OR REPLACE FUNCTION detoasted_size(geography) RETURNS integer
                            AS %s, %s LANGUAGE c STRICT""", [library, symbol])
        database.create("shared_boxes",
                        f"AS SELECT id, box2d(geom) AS box FROM {database.table(dataset)}")
        run.report.table(
            f"One search for shared paths, on geography, {dataset.name}",
            ["search", "near boxes", "matches", "time", "detoasting those near", "ratio"],
            [_search(run, dataset, table, queries, search) for search in SEARCHES])
        _coverage(run, dataset, table)
    for name in ("shared_queries", "shared_boxes", "shared_near", "shared_pairs"):
        database.drop(name)


def _store_queries(run: Run, dataset: Dataset, table: str) -> list[int]:
    """Draws tracks that go far enough to have a shared path with themselves."""
    drawn = run.random().sample(range(dataset.size), min(20 * QUERIES, dataset.size))
    queries = sorted(run.sample([query for query, in run.database.execute(f"""
        SELECT id FROM unnest(%s) WITH ORDINALITY AS drawn (id, n) JOIN {table} USING (id)
        WHERE ST_DistanceSphere(ST_StartPoint(geom::geometry), ST_EndPoint(geom::geometry)) > %s
        ORDER BY n""", [drawn, QUERY_SPAN]).rows], QUERIES))
    run.database.create("shared_queries", f"AS SELECT * FROM {table} WHERE id = ANY (%s)",
                        [queries])
    run.database.settle("shared_queries")
    return queries


def _search(run: Run, dataset: Dataset, table: str, queries: list[int],
            search: Search) -> list[str]:
    database = run.database
    run.progress(f"  {search.name}")
    # A degree of latitude has at least 110 km.
    database.create("shared_near", f"""AS
        SELECT id, ARRAY(SELECT c.id FROM shared_boxes c WHERE c.box && grown) AS near
        FROM shared_queries JOIN shared_boxes USING (id),
             CAST({search.distance} / 110e3 AS float8) degrees,
             ST_Expand(box, degrees / cos(radians(ST_YMax(box))), degrees) grown""")
    database.settle("shared_near")

    def for_each_query(columns: str, condition: str) -> str:
        return f"""SELECT found.* FROM shared_queries q JOIN shared_near n USING (id),
                   LATERAL (SELECT {columns} FROM {table} c WHERE {condition}) found
                   ORDER BY q.id"""

    ids, is_near = "array_agg(c.id ORDER BY c.id)", "c.id = ANY (n.near)"
    indexed = for_each_query(ids, search.condition)
    note_unused_index(run, table, indexed)
    expected = database.execute(
        for_each_query(f"{ids} FILTER (WHERE {search.condition})", is_near)).rows
    matches = [found or [] for found, in expected]
    run.check(f"{search.name} finds the query", queries, matches, queries, list.__contains__)

    read = for_each_query("sum(detoasted_size(c.geom))", is_near)
    timings = interleave({"search": _checked(run, search.name, indexed, queries, expected),
                          "read": lambda: database.execute(read).seconds}, run.rounds)
    ratio = timings.ratio("read", "search")
    run.report.at_least(f"detoasting against {search.name}, {dataset.name}", ratio, search.floor,
                        factor, goal=search.goal)
    return [search.name,
            number(database.value("SELECT avg(cardinality(near))::float8 FROM shared_near")),
            number(sum(map(len, matches)) / len(queries)),
            duration(timings.seconds("search", len(queries))),
            duration(timings.seconds("read", len(queries))), factor(ratio)]


def _coverage(run: Run, dataset: Dataset, table: str) -> None:
    database = run.database
    run.progress("  coverage")
    small = [curve for curve, count in enumerate(dataset.vertex_counts) if count <= PAIR_VERTICES]
    database.create("shared_pairs", f"""AS
        SELECT format('%%s and %%s', q.id, c.id) AS pair, q.geom AS a, c.geom AS b
        FROM shared_queries q, LATERAL (
            SELECT * FROM {table} c WHERE c.id <> q.id AND c.id = ANY (%s) AND {SHARES.condition}
            ORDER BY md5(c.id::text) LIMIT {PAIRS_PER_QUERY}) c
        WHERE q.id = ANY (%s)""", [small, small])
    database.settle("shared_pairs")

    def for_each_pair(expression: str) -> str:
        return f"SELECT {expression} FROM shared_pairs ORDER BY pair"

    pairs = [pair for pair, in database.execute(for_each_pair("pair")).rows]
    if not pairs:
        return
    coverage = for_each_pair(f"frechet_coverage(a, b, {DISTANCE})")
    expected = database.execute(coverage).rows
    run.check("an overlapping pair's coverage", pairs, expected, pairs,
              lambda row, _: bool(0 < row[0] <= 1))
    inside = database.execute(for_each_pair(f"""(
        SELECT every(ST_Covers(buffer, geom::geometry))
        FROM frechet_shared_paths(a, b, {DISTANCE}),
             geometry(ST_Buffer(b, {BUFFER_MARGIN * DISTANCE})) buffer)""")).rows
    run.check("shared paths lie in the buffer", pairs, inside, [(True,)] * len(pairs))

    buffer = for_each_pair(f"ST_Length(ST_Intersection(a, ST_Buffer(b, {DISTANCE})))")
    timings = interleave({"coverage": _checked(run, "coverage", coverage, pairs, expected),
                          "buffer": lambda: database.execute(buffer).seconds}, run.rounds)
    ratio = timings.ratio("buffer", "coverage")
    run.report.table(
        f"The coverage of one overlapping pair, on geography, {dataset.name}",
        ["pairs", "mean coverage", "`frechet_coverage`", "intersecting with a buffer", "ratio"],
        [[str(len(pairs)), percent(sum(share for share, in expected) / len(pairs)),
          duration(timings.seconds("coverage", len(pairs))),
          duration(timings.seconds("buffer", len(pairs))), factor(ratio)]])
    run.record_times(f"one overlapping pair, {dataset.name}", timings, ["coverage", "buffer"],
                     len(pairs))
    run.report.at_least(f"a buffer against `frechet_coverage`, {dataset.name}", ratio, 100, factor,
                        goal=500)


def _checked(run: Run, work: str, statement: str, questions: Sequence[object],
             expected: list[Row]) -> Task:
    def task() -> float:
        seconds, rows = run.database.execute(statement)
        run.check(work, questions, rows, expected)
        return seconds

    return task
