"""The calls that the README recommends, as it writes them: on geography, at its distances."""

from functools import cache, partial
from statistics import median
from typing import NamedTuple

from database import Database
from dataset import Dataset
from run import Run
from sql_tasks import note_unused_index
from timing import interleave
from units import duration, number, percent

QUERIES = 50
NEAREST = 10
SAME_ROUTE_DISTANCE = 50  # m
SAME_ROAD_DISTANCE = 25  # m
FRACTION = 0.8
CHECKED_QUERIES = 3  # against a scan, which takes far longer than the search
CHECKED_LEADERS = 50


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
    Search(f"WHERE frechet_contains({{geog}}, {{route}}, {SAME_ROUTE_DISTANCE})"),
    NEAREST_SEARCH,
]
# The arguments after the tracks, and the predicate by which they make two tracks alike.
CLUSTERINGS = {f"{SAME_ROUTE_DISTANCE}, {FRACTION}": "frechet_similar",
               f"{SAME_ROUTE_DISTANCE}": "frechet_within"}


def searches(run: Run, dataset: Dataset) -> None:
    table = run.database.geography_table(dataset)
    _build_index(run, dataset, table)
    queries = run.sample(run.random().sample(range(dataset.size), min(QUERIES, dataset.size)))
    rows = [_search(run, dataset, table, queries, search) for search in SEARCHES]
    run.report.table(f"The README's searches, on geography, {dataset.name}",
                     ["search", "mean rows", "mean time", "median query", "slowest query"], rows)


def routes(run: Run, dataset: Dataset) -> None:
    table = run.database.geography_table(dataset)
    run.report.table(f"The README's clusters, on geography, {dataset.name}",
                     ["call", "tracks", "clusters", "time"],
                     [_cluster(run, dataset, table, arguments) for arguments in CLUSTERINGS])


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


def _search(run: Run, dataset: Dataset, table: str, queries: list[int],
            search: Search) -> list[str]:
    """Each query is a statement of its own, as an application would send it."""
    run.progress(f"  {search.name}")
    statements = {query: f"SELECT id FROM {table} {search.for_query(table, query)}"
                  for query in queries}
    note_unused_index(run, table, statements[queries[0]])
    found: dict[int, list[int]] = {}

    def task(query: int) -> float:
        seconds, rows = run.database.execute(statements[query])
        ids = sorted(row for row, in rows)
        run.check(f"{search.name} in every round", [query], [ids], [found.setdefault(query, ids)])
        return seconds

    timings = interleave({str(query): partial(task, query) for query in queries}, run.rounds)
    for query in queries[:CHECKED_QUERIES]:
        _check_search(run, table, search, query, found[query])
    times = [timings.seconds(str(query)) or 0 for query in queries]
    mean = sum(times) / len(times)
    for kind, seconds in (("mean", mean), ("median", median(times)), ("slowest", max(times))):
        run.report.record(f"{search.name}, {dataset.name}: {kind} query", seconds, duration)
    return [search.name, number(sum(map(len, found.values())) / len(queries)), duration(mean),
            duration(median(times)), duration(max(times))]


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
    run.progress(f"  {name}")
    labels: list[int] = []

    def task() -> float:
        seconds, rows = run.database.execute(
            f"SELECT {call.format(geog='geom')} FROM {table} WHERE id < {size} ORDER BY id")
        found = [label for label, in rows]
        run.check(f"{name} in every round", range(size), found, labels or found)
        labels[:] = found
        return seconds

    seconds = interleave({name: task}, run.rounds).seconds(name)
    _check_clusters(run, name, table, f"{CLUSTERINGS[arguments]}(a.geom, b.geom, {arguments})",
                    labels)
    run.report.record(f"{name}, {dataset.name}", seconds, duration)
    return [name, f"{size:,}", f"{len(set(labels)):,}", duration(seconds)]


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
