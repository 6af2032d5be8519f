"""The calls that the README recommends, as it writes them: on geography, at its distances."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import ExitStack, closing
from functools import cache, partial
from statistics import median
from typing import NamedTuple

from database import Database, Row
from dataset import Dataset
from run import BASELINE, Run
from sql_tasks import note_unused_index
from timing import Timings, interleave
from units import duration, megabytes, number, percent

QUERIES = 50
NEAREST = 10
SAME_ROUTE_DISTANCE = 50  # m
SAME_ROAD_DISTANCE = 25  # m
MIN_SPAN = 1000  # m
FRACTION = 0.8
CHECKED_QUERIES = 3  # against a scan, which takes far longer than the search
CHECKED_LEADERS = 50
JOIN_DISTANCE = 100  # m
JOIN_SLICE = 100  # rows of the self-join's outer side in one statement
# Loads the libraries, which a new backend would otherwise do in its first timed statement.
WARM_UP = "SELECT frechet_distance('LINESTRING(0 0,1 1)'::geography, 'LINESTRING(0 0,1 1)')"


class Contest(NamedTuple):
    """The median time and the sorted rows of each statement, and the backend's peak memory."""
    seconds: list[float]
    rows: list[list[Row]]
    memory: int | None


class Search(NamedTuple):
    """A clause that compares the column {geog} with the track {route}."""
    clause: str

    @property
    def name(self) -> str:
        return f"`{self.clause.format(geog='geog', route='route')}`"

    def for_query(self, table: str, query: int) -> str:
        return self.clause.format(geog="geom", route=_track(table, query))


NEAREST_SEARCH = Search(f"ORDER BY {{geog}} <~> {{route}} LIMIT {NEAREST}")
SEARCHES = [
    Search(f"WHERE frechet_within({{geog}}, {{route}}, {SAME_ROUTE_DISTANCE})"),
    Search(f"WHERE frechet_similar({{geog}}, {{route}}, {SAME_ROUTE_DISTANCE})"),
    Search(f"WHERE frechet_similar({{geog}}, {{route}}, {SAME_ROUTE_DISTANCE}, directed => false)"),
    Search(f"WHERE frechet_shares_path({{route}}, {{geog}}, {SAME_ROAD_DISTANCE})"),
    Search(f"WHERE frechet_shares_path({{geog}}, {{route}}, {SAME_ROAD_DISTANCE}, {MIN_SPAN})"),
    Search(f"WHERE frechet_contains({{geog}}, {{route}}, {SAME_ROUTE_DISTANCE})"),
    NEAREST_SEARCH,
]
# The arguments after the tracks, and the predicate by which they make two tracks alike.
CLUSTERINGS = {f"{SAME_ROUTE_DISTANCE}, {FRACTION}": "frechet_similar",
               f"{SAME_ROUTE_DISTANCE}": "frechet_within"}


def searches(run: Run, dataset: Dataset) -> None:
    table = _geography_table(run, dataset)
    _build_index(run, dataset, table)
    queries = run.sample(run.random().sample(range(dataset.size), min(QUERIES, dataset.size)))
    rows = [_search(run, dataset, table, queries, search) for search in SEARCHES]
    run.report.table(f"The README's searches, on geography, {dataset.name}",
                     ["search", "mean rows", "mean time", "median query", "slowest query",
                      "peak memory"], rows)


def routes(run: Run, dataset: Dataset) -> None:
    table = _geography_table(run, dataset)
    run.report.table(f"The README's clusters, on geography, {dataset.name}",
                     ["call", "tracks", "clusters", "time", "peak memory"],
                     [_cluster(run, dataset, table, arguments) for arguments in CLUSTERINGS])


def similar_join(run: Run, dataset: Dataset) -> None:
    """The join is cut into slices, so that it takes many turns with the baseline's."""
    table = _geography_table(run, dataset)
    outer = run.sample(run.random().sample(range(dataset.size), dataset.size))
    condition = f"frechet_similar(b.geom, a.geom, {JOIN_DISTANCE})"
    statements = [f"""SELECT a.id, b.id FROM {table} a JOIN {table} b ON {condition}
                      WHERE a.id = ANY (ARRAY{outer[first:first + JOIN_SLICE]})"""
                  for first in range(0, len(outer), JOIN_SLICE)]
    note_unused_index(run, table, statements[0])
    name = f"the self-join on `frechet_similar` at {JOIN_DISTANCE} m"
    times, results, memory = _compete(run, name, statements)
    pairs = {pair for rows in results for pair in rows}
    asked = set(outer)
    run.check(name, ["pairs without their mirror", "rows unlike themselves"],
              [sum(b in asked and (b, a) not in pairs for a, b in pairs),
               sum((a, a) not in pairs for a in outer)], [0, 0])
    run.report.record(f"{name}, {dataset.name}", sum(times), duration)
    run.report.table(f"{name.capitalize()}, on geography, {dataset.name}",
                     ["outer rows", "pairs", "time", "peak memory"],
                     [[f"{len(outer):,}", f"{len(pairs):,}", duration(sum(times)),
                       megabytes(memory)]])


def _track(table: str, query: int) -> str:
    return f"(SELECT geom FROM {table} WHERE id = {query})"


def _build_index(run: Run, dataset: Dataset, table: str) -> None:
    database = run.database
    build = partial(database.build_index, table, "gist_frechet_geography_ops")
    seconds = interleave({"build": build}, run.rounds).seconds("build")
    database.settle(table)
    share = database.size(f"{table}_frechet") / database.size(table)
    run.report.record(f"index build on geography, {dataset.name}", seconds, duration)
    run.report.text(f"The geography index took {duration(seconds)} to build, and has "
                    f"{percent(share)} of the table's size.")


def _sides(run: Run) -> list[Run]:
    """The checkout, and the baseline unless it is from before these calls."""
    return [side for side in run.sides() if side.database.value(
        "SELECT count(*) FROM pg_proc WHERE proname = 'frechet_similar'")]


def _geography_table(run: Run, dataset: Dataset) -> str:
    return [side.database.geography_table(dataset) for side in _sides(run)][0]


def _compete(run: Run, work: str, statements: Sequence[str]) -> Contest:
    """Runs each statement in a new backend, in turn with the baseline's."""
    run.progress(f"  {work}")
    results: dict[str, dict[str, list[Row]]] = defaultdict(dict)

    def task(side: Run, database: Database, statement: str) -> float:
        seconds, rows = database.execute(statement)
        rows.sort()
        side.check(f"{work} in every round", [statement], [rows],
                   [results[side.prefix].setdefault(statement, rows)])
        return seconds

    with ExitStack() as stack:
        backends = [(side, stack.enter_context(closing(Database(side.server))))
                    for side in _sides(run)]
        for _, database in backends:
            database.execute(WARM_UP)
        timings = [interleave({side.prefix + work: partial(task, side, database, statement)
                               for side, database in backends}, run.rounds)
                   for statement in statements]
        memory = backends[0][1].peak_memory()
    total = Timings()
    for part in timings:
        total.include(part)
    if len(backends) > 1:
        run.compare_sides(work, total, work)
        if results[BASELINE] != results[run.prefix]:
            run.report.text(f"The baseline gives other rows for {work}.")
    return Contest([part.seconds(work) or 0 for part in timings],
                   [results[run.prefix][statement] for statement in statements], memory)


def _search(run: Run, dataset: Dataset, table: str, queries: list[int],
            search: Search) -> list[str]:
    """Each query is a statement of its own, as an application would send it."""
    statements = [f"SELECT id FROM {table} {search.for_query(table, query)}" for query in queries]
    note_unused_index(run, table, statements[0])
    times, results, memory = _compete(run, search.name, statements)
    for query, rows in zip(queries[:CHECKED_QUERIES], results):
        _check_search(run, table, search, query, [row for row, in rows])
    mean = sum(times) / len(times)
    for kind, seconds in (("mean", mean), ("median", median(times)), ("slowest", max(times))):
        run.report.record(f"{search.name}, {dataset.name}: {kind} query", seconds, duration)
    return [search.name, number(sum(map(len, results)) / len(queries)), duration(mean),
            duration(median(times)), duration(max(times)), megabytes(memory)]


def _check_search(run: Run, table: str, search: Search, query: int, found: list[int]) -> None:
    """Compares the rows with those of a test of every track, without the index."""
    clause = search.for_query(table, query)
    if search is NEAREST_SEARCH:
        # Tracks may tie for the last place, so only those that are nearer must have been found.
        route = _track(table, query)
        last = run.database.value(
            f"SELECT max(geom <~> {route}) FROM {table} WHERE id = ANY (%s)", [found])
        clause = (f"WHERE id = ANY (ARRAY{found}) "
                  f"OR frechet_within(geom, {route}, {last!r}) AND geom <~> {route} < {last!r}")
        run.check(f"the rows of {search.name}", [query], [len(found)], [NEAREST])
    run.check(f"{search.name} against a scan", [query], [found],
              [_scan(run.database, table, clause)])


@cache
def _scan(database: Database, table: str, clause: str) -> list[int]:
    """The ids that pass. Later runs ask the same again."""
    return list(database.value(
        f"SELECT array_agg(id ORDER BY id) FILTER ({clause}) FROM {table}") or [])


def _cluster(run: Run, dataset: Dataset, table: str, arguments: str) -> list[str]:
    size = len(run.sample(range(dataset.size)))
    call = f"frechet_cluster({{geog}}, {arguments}) OVER (ORDER BY id)"
    name = f"`{call.format(geog='geog')}`"
    (seconds,), (rows,), memory = _compete(
        run, name, [f"SELECT id, {call.format(geog='geom')} FROM {table} WHERE id < {size}"])
    labels = [label for _, label in rows]
    _check_clusters(run, name, table, f"{CLUSTERINGS[arguments]}(a.geom, b.geom, {arguments})",
                    labels)
    run.report.record(f"{name}, {dataset.name}", seconds, duration)
    return [name, f"{size:,}", f"{len(set(labels)):,}", duration(seconds), megabytes(memory)]


def _check_clusters(run: Run, name: str, table: str, alike: str, labels: list[int]) -> None:
    """Each row must be alike to its cluster's first row, and no such leader to an earlier one."""
    leaders: dict[int, int] = {}
    for row, label in enumerate(labels):
        leaders.setdefault(label, row)
    members = [row for row, label in enumerate(labels) if leaders[label] != row]
    strays = run.database.value(f"""
        SELECT count(*) FILTER (WHERE NOT {alike})
        FROM unnest(%s::integer[], %s::integer[]) pair (member, leader),
             LATERAL (SELECT geom FROM {table} WHERE id = member OFFSET 0) a,
             LATERAL (SELECT geom FROM {table} WHERE id = leader OFFSET 0) b
        """, [members, [leaders[labels[row]] for row in members]])
    leading = set(leaders.values())
    drawn = run.random().sample(sorted(leading), min(CHECKED_LEADERS, len(leading)))
    pairs = run.database.execute(f"""
        SELECT a.id, b.id FROM {table} b,
             LATERAL (SELECT id FROM {table} a WHERE {alike} OFFSET 0) a
        WHERE b.id = ANY (%s)""", [drawn]).rows
    needless = sum(a < b and a in leading for a, b in pairs)
    run.check(name, ["rows unlike their leader", "leaders like an earlier one"],
              [strays, needless], [0, 0])
