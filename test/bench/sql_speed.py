"""Searches and distances through SQL, against the peer in memory and against PostGIS."""

from collections.abc import Callable
from functools import partial
from statistics import median

import batches
from batches import same_distance
from dataset import Dataset, Nearest, Pair, Range
from run import BASELINE, PEER, Run
from sql_tasks import lateral_ranges, note_unused_index, prepared_ranges, store_queries
from timing import Task, Timings, interleave
from units import duration, factor, number, percent

QUERY_LIMIT = 200
JOIN_LIMIT = 2500


def ranges(run: Run, dataset: Dataset) -> None:
    rows = []
    for k in sorted(dataset.ranges):
        run.progress(f"  k = {k}")
        queries = run.sample(dataset.ranges[k], QUERY_LIMIT)

        def tasks(style: str, make: Callable[[Run, str, list[Range]], Task]) -> dict[str, Task]:
            return run.on_each_side(
                style, lambda side: make(side, side.database.indexed_table(dataset), queries))

        timings = interleave({**_peer_ranges(run, dataset, queries),
                              **tasks("lateral", lateral_ranges),
                              **tasks("prepared", prepared_ranges)}, run.rounds)
        rows.append([str(k), duration(timings.seconds(PEER, len(queries)))])
        work = f"range query, {dataset.name}, k = {k}"
        run.record_times(work, timings, [PEER, "lateral", "prepared"], len(queries))
        for style in ("lateral", "prepared"):
            run.report.record(f"{work}: speed-up, {style}", timings.ratio(PEER, style), factor)
            rows[-1] += [duration(timings.seconds(style, len(queries))),
                         factor(timings.ratio(PEER, style))]
            run.compare_sides(f"range query, {style}, {dataset.name}, k = {k}", timings, style,
                              len(queries))
        if dataset.is_gps:
            _range_targets(run, f"{dataset.name}, k = {k}", k, timings)
    run.report.table(f"One range query through SQL, {dataset.name}",
                     ["k", PEER, "lateral join", "speed-up", "prepared", "speed-up"], rows)


def nearest(run: Run, dataset: Dataset) -> None:
    questions = run.sample(dataset.nearest, QUERY_LIMIT)
    count = len(questions)
    by_query = {query.query: query for query in dataset.ranges.get(10, [])}
    comparable = [by_query[question.query] for question in questions if question.query in by_query]
    tasks = _peer_ranges(run, dataset, comparable) if len(comparable) == count else {}
    searches = {f"{limit} nearest, {returning}": (limit, returning)
                for limit in (10, 1) for returning in ("ids", "distances")}
    for name, search in searches.items():
        tasks |= run.on_each_side(name, partial(_nearest_task, run, dataset, questions, *search))
    timings = interleave(tasks, run.rounds)
    run.report.table(
        f"Nearest neighbours through SQL, {dataset.name}",
        ["returning", "one query", "peer's range query, k = 10", "ratio"],
        [[name, duration(timings.seconds(name, count)), duration(timings.seconds(PEER, count)),
          factor(timings.ratio(name, PEER))] for name in searches])
    for name in searches:
        run.compare_sides(f"{name}, {dataset.name}", timings, name, count)
    run.record_times(f"one query, {dataset.name}", timings, list(searches), count)
    if dataset.is_gps:
        for limit, floor in ((10, 2), (1, 3)):
            name = f"{limit} nearest, ids"
            run.report.at_least(f"{limit} nearest against the baseline, {dataset.name}",
                                timings.ratio(BASELINE + name, name), floor, factor)
            run.report.at_most(
                f"{limit} nearest against the peer's k = 10 range query, {dataset.name}",
                timings.ratio(name, PEER), None, factor, goal=1)


def discrete(run: Run, dataset: Dataset) -> None:
    database = run.database
    table = database.table(dataset)
    # ST_FrechetDistance needs n × m memory, and has crashed the server at 163 × 39,986 vertices.
    pairs = run.small_pairs(dataset, lambda n, m: n * m < 2e7 and n + m < 15_000, 5)
    if not pairs:
        return

    def measure(function: str, chosen: list[Pair]) -> tuple[float, list[float]]:
        seconds, rows = database.execute(f"""
            SELECT {function}(a.geom, b.geom)
            FROM unnest(%s, %s) WITH ORDINALITY AS pair (a, b, n),
                 LATERAL (SELECT geom FROM {table} WHERE id = pair.a OFFSET 0) a,
                 LATERAL (SELECT geom FROM {table} WHERE id = pair.b OFFSET 0) b
            ORDER BY n""", [[pair.a for pair in chosen], [pair.b for pair in chosen]])
        return seconds, [value for value, in rows]

    our_rounds = []
    theirs = 0.0
    differing = 0
    # PostGIS is too slow to repeat, so its rounds share out the pairs.
    for share in filter(None, (pairs[start::run.rounds] for start in range(run.rounds))):
        seconds, values = measure("ST_FrechetDistance", share)
        theirs += seconds
        differing += sum(abs(value / pair.distance - 1) > 0.01
                         for pair, value in zip(share, values))
        seconds, values = measure("frechet_distance", pairs)
        our_rounds.append(seconds)
        run.check("frechet_distance", pairs, values, [pair.distance for pair in pairs],
                  same_distance)
    ours = median(our_rounds)
    run.report.table(
        f"One distance through SQL, {dataset.name}",
        ["pairs", "`frechet_distance`", "`ST_FrechetDistance`", "speed-up", "values over 1% apart"],
        [[str(len(pairs)), duration(ours / len(pairs)), duration(theirs / len(pairs)),
          factor(theirs / ours), percent(differing / len(pairs))]])
    for function, seconds in (("frechet_distance", ours), ("ST_FrechetDistance", theirs)):
        run.report.record(f"`{function}`, {dataset.name}", seconds / len(pairs), duration)
    run.report.at_least(f"`frechet_distance` against `ST_FrechetDistance`, {dataset.name}",
                        theirs / ours, 1000, factor)


def self_join(run: Run, dataset: Dataset) -> None:
    database = run.database
    table = database.indexed_table(dataset)
    k = min(dataset.ranges, key=lambda k: abs(k - 1))
    threshold = median(query.threshold for query in dataset.ranges[k])
    outer = len(run.sample(range(dataset.size), JOIN_LIMIT))
    run.kernel.load(dataset.curves)
    reply = run.kernel.request("range", [f"{curve} {threshold!r}" for curve in range(outer)])
    counts, id_sums = zip(*(map(int, answer.split(",")) for answer in reply.answers))
    expected = (sum(counts), sum(id_sums))
    statement = f"""SELECT count(*), sum(b.id) FROM {table} a JOIN {table} b
                    ON frechet_within(b.geom, a.geom, {threshold!r}) WHERE a.id < {outer}"""
    note_unused_index(run, table, statement)
    planned = {}

    def join(workers: str) -> float:
        # On default settings, a small set or sample would never get a parallel plan.
        with database.settings(max_parallel_workers_per_gather=workers, parallel_setup_cost=0,
                               min_parallel_table_scan_size=0, min_parallel_index_scan_size=0):
            planned[workers] = "parallel" if "Gather" in database.plan(statement) else "serial"
            seconds, rows = database.execute(statement)
        run.check(f"self-join on {table}", [threshold], rows, [expected])
        return seconds

    timings = interleave({workers: partial(join, workers) for workers in ("0", "1")}, run.rounds)
    run.report.table(
        f"Self-join, {dataset.name} ({outer:,} curves, {number(expected[0] / outer)} matches each)",
        ["workers", "plan", "time", "speed-up"],
        [[workers, plan, duration(timings.seconds(workers)), factor(timings.ratio("0", workers))]
         for workers, plan in planned.items()])
    run.report.at_least(f"self-join with a parallel worker, {dataset.name}",
                        timings.ratio("0", "1") if planned["1"] == "parallel" else 0, 1, factor)


def _range_targets(run: Run, case: str, k: int, timings: Timings) -> None:
    work = "SQL range query against the"
    to_peer = timings.ratio(PEER, "lateral")
    if 0 < k < 10:
        run.report.at_least(f"{work} peer, {case}", to_peer, 1, factor)
        return
    run.report.at_least(f"{work} baseline, {case}", timings.ratio(BASELINE + "lateral", "lateral"),
                        1.15 if k else 1.3, factor)
    run.report.at_least(f"{work} peer, {case}", to_peer, None, factor, goal=3 if k else 1)


def _nearest_task(run: Run, dataset: Dataset, questions: list[Nearest], limit: int,
                  returning: str, side: Run) -> Task:
    table = side.database.indexed_table(dataset)
    ids = [question.query for question in questions]
    queries = store_queries(side, table, ids)
    column = "c.id" if returning == "ids" else "c.geom <~> q.geom"
    statement = f"""SELECT q.n, ARRAY(SELECT {column} FROM {table} c
                                      ORDER BY c.geom <~> q.geom LIMIT {limit}) FROM {queries} q"""
    note_unused_index(side, table, statement)
    run.kernel.load(dataset.curves)

    def task() -> float:
        seconds, rows = side.database.execute(statement)
        found = [values for _, values in sorted(rows)]
        if returning == "ids":
            # Curves may tie, so ids are checked through their distances.
            pairs = ([f"{query} {other}" for other in others] for query, others in zip(ids, found))
            found = [run.kernel.request("distance", items).answers for items in pairs]
        side.check(f"nearest neighbours on {table}", ids, found,
                   [question.distances[:limit] for question in questions],
                   lambda xs, ys: len(xs) == len(ys) and all(map(same_distance, xs, ys)))
        return seconds

    return task


def _peer_ranges(run: Run, dataset: Dataset, queries: list[Range]) -> dict[str, Task]:
    if run.peer is None:
        return {}
    run.peer.load(dataset.curves)
    return {PEER: run.task(run.peer, batches.ranges(queries))}
