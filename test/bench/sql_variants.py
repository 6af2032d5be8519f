"""Searches on geography and for parts of tracks, each against its natural baseline."""

from dataset import Dataset, Range
from run import Run
from sql_tasks import lateral_ranges, note_unused_index
from timing import Task, interleave
from units import duration, factor, number

SEGMENT_VERTICES = 100
SEGMENT_DISTANCE = 0.0003  # degrees: about 30 m
MATCHES = f"frechet_contains(c.geom, s.geom, {SEGMENT_DISTANCE})"
IS_CANDIDATE = "c.id = ANY (s.candidates)"


def geography(run: Run, dataset: Dataset) -> None:
    database = run.database
    plane = database.indexed_table(dataset)
    globe, build_seconds = database.geography_copy(plane)

    samples = {k: run.sample(dataset.ranges[k], 25) for k in sorted(dataset.ranges)}
    run.progress("  finding thresholds in metres")
    # The largest result comes last, so it decides how many neighbours are needed.
    needed = {query.query: query.results for queries in samples.values() for query in queries}
    neighbours = {query: database.execute(f"""
        SELECT c.geom <~> (SELECT geom FROM {globe} WHERE id = %s), c.id FROM {globe} c
        ORDER BY 1 LIMIT %s""", [query, results + 1]).rows for query, results in needed.items()}

    def in_metres(query: Range) -> Range | None:
        """The query with as many results on the globe, unless a tie there makes that impossible."""
        *inside, outside = neighbours[query.query][:query.results + 1]
        if len(inside) != query.results or inside[-1][0] == outside[0]:
            return None
        return query._replace(threshold=(inside[-1][0] + outside[0]) / 2,
                              id_sum=sum(curve for _, curve in inside))

    rows = []
    for k, queries in samples.items():
        twins = {query: twin for query in queries if (twin := in_metres(query))}
        if not twins:
            continue
        timings = interleave({"geometry": lateral_ranges(run, plane, list(twins)),
                              "geography": lateral_ranges(run, globe, list(twins.values()))},
                             run.rounds)
        ratio = timings.ratio("geography", "geometry")
        rows.append([str(k), duration(timings.seconds("geometry", len(twins))),
                     duration(timings.seconds("geography", len(twins))), factor(ratio)])
        run.report.at_most(f"geography against geometry, {dataset.name}, k = {k}", ratio, 2, factor)
    run.report.table(f"One range query on geography, {dataset.name}",
                     ["k", "geometry", "geography", "ratio"], rows)
    run.report.text(f"The geography index took {duration(build_seconds)} to build.")
    database.drop(globe)


def contains(run: Run, dataset: Dataset) -> None:
    database = run.database
    table = database.indexed_table(dataset)
    sources = [curve for curve, count in enumerate(dataset.vertex_counts)
               if count >= 2 * SEGMENT_VERTICES]
    run.random().shuffle(sources)
    sources = sorted(run.sample(sources, 20))
    if not sources:
        return
    searches = run.on_each_side("search", lambda side: _segment_search(side, dataset, sources))
    read = _for_each_segment(table, "sum(ST_NPoints(c.geom))", IS_CANDIDATE)
    timings = interleave({"read": lambda: database.execute(read).seconds, **searches}, run.rounds)
    run.compare_sides(f"segment search, {dataset.name}", timings, "search", len(sources))
    matches = database.execute(_for_each_segment(table, "count(*)", MATCHES)).rows
    run.report.table(
        f"One segment of {SEGMENT_VERTICES} vertices searched among all tracks, {dataset.name}",
        ["box candidates", "matches", "`frechet_contains`", "detoasting the candidates", "ratio"],
        [[number(database.value("SELECT avg(cardinality(candidates))::float8 FROM segments")),
          number(sum(count for _, count in matches) / len(sources)),
          duration(timings.seconds("search", len(sources))),
          duration(timings.seconds("read", len(sources))),
          factor(timings.ratio("search", "read"))]])
    run.report.at_most(f"segment search against detoasting, {dataset.name}",
                       timings.ratio("search", "read"), 3, factor)


def _for_each_segment(table: str, columns: str, condition: str) -> str:
    return f"""SELECT s.id, found.* FROM segments s,
               LATERAL (SELECT {columns} FROM {table} c WHERE {condition}) found"""


def _segment_search(run: Run, dataset: Dataset, sources: list[int]) -> Task:
    """Stores a segment of each source, and searches all tracks for them."""
    database = run.database
    table = database.indexed_table(dataset)
    # A box candidate is a track whose box, grown by the distance, covers the segment's.
    database.create("segments", f"""AS
        WITH boxes AS MATERIALIZED (
            SELECT id, ST_Expand(geom, {SEGMENT_DISTANCE}) AS box FROM {table}),
        cuts AS MATERIALIZED (
            SELECT id, ST_MakeLine(ARRAY(
                SELECT ST_PointN(geom, ST_NPoints(geom) / 2 + step)
                FROM generate_series(1, {SEGMENT_VERTICES}) step)) AS geom
            FROM {table} WHERE id = ANY (%s))
        SELECT id, geom, ARRAY(SELECT id FROM boxes WHERE box ~ cuts.geom) AS candidates
        FROM cuts""", [sources])
    database.settle("segments")

    search = _for_each_segment(table, "array_agg(c.id)", MATCHES)
    note_unused_index(run, table, search)

    def found_by(statement: str) -> tuple[float, list[set[int]]]:
        seconds, rows = database.execute(statement)
        return seconds, [set(ids or ()) for _, ids in sorted(rows)]

    _, expected = found_by(
        _for_each_segment(table, f"array_agg(c.id) FILTER (WHERE {MATCHES})", IS_CANDIDATE))
    run.check("a segment in its own track", sources, expected, sources, set.__contains__)

    def searching() -> float:
        seconds, found = found_by(search)
        run.check(f"frechet_contains on {table}", sources, found, expected)
        return seconds

    return searching
