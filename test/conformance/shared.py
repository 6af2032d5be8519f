"""Shared paths on real trips: against the true routes, each other, a sliding window and a scan."""

from collections.abc import Iterator

from harness import Case, Harness
from searches import INDEX, plan_case

DISTANCE = 25  # m
SPAN = 4 * DISTANCE
WINDOW_STEP = 10  # m


def shared(db: Harness) -> None:
    tracks = db.table("hof", "tracks")
    db.execute(f"""
        CREATE TEMPORARY TABLE trips AS
        SELECT id, geom::geography AS geog, ST_Transform(ST_SetSRID(geom, 4326), 32632) AS geom
        FROM {tracks};
        ANALYZE trips""")
    _against_routes(db)
    # Pairs that come near each other include those that only cross, or meet head-on.
    db.execute(f"""
        CREATE TEMPORARY TABLE near_trips AS
        SELECT * FROM (
            SELECT format('trips %s and %s', a.id, b.id) AS label, md5(a.id || ' ' || b.id) AS draw,
                   a.geom AS a, b.geom AS b, a.geog AS a_geog, b.geog AS b_geog
            FROM trips a JOIN trips b ON a.id <> b.id AND a.geom && b.geom
            ORDER BY draw OFFSET 0) drawn
        WHERE ST_DWithin(a, b, {DISTANCE}) LIMIT {db.limit(quick=200, full=3000)}""")
    for type_name, a, b in (("geometry", "a", "b"), ("geography", "a_geog", "b_geog")):
        _agreement(db, type_name, a, b)
    _windows(db)
    for column, operator_class in (("geom", "gist_frechet_ops"), ("geom", "gist_geometry_ops_2d"),
                                   ("geog", "gist_frechet_geography_ops"),
                                   ("geog", "gist_geography_ops")):
        db.check(f"hof, {operator_class} against a scan, plan and result",
                 _index_cases(db, column, operator_class))


def _against_routes(db: Harness) -> None:
    truth = db.table("hof", "shared")
    hits, found, true = _score(db, f"SELECT a, b FROM {truth} WHERE metres >= 500", f"""
        SELECT a.id, b.id FROM trips a JOIN trips b ON a.id <> b.id,
               frechet_shared_paths(a.geog, b.geog, {DISTANCE}) path
        GROUP BY 1, 2 HAVING sum(ST_Length(path.geom)) >= 500""")
    precision, recall = hits / max(found, 1), hits / true
    db.check(f"hof, trips that share 500 m, precision {precision:.1%} and recall {recall:.1%}",
             [("precision is under 91%", precision >= 0.91),
              ("recall is under 94%", recall >= 0.94)])

    hits, found, true = _score(db, f"""
        SELECT a, b FROM {truth} x WHERE a < b AND share >= 0.8
        AND EXISTS (SELECT FROM {truth} WHERE (a, b) = (x.b, x.a) AND share >= 0.8)""", """
        SELECT a.id, b.id FROM trips a JOIN trips b
        ON a.id < b.id AND frechet_similar(a.geog, b.geog, 50)""")
    db.check(f"hof, the same route, {hits} of {true} pairs among {found} found",
             [("under 39 of the pairs are found", hits >= 39)])


def _score(db: Harness, true_pairs: str, found_pairs: str) -> tuple[int, int, int]:
    """The numbers of pairs that are rightly found, found, and true."""
    true, found = set(db.rows(true_pairs)), set(db.rows(found_pairs))
    return len(true & found), len(found), len(true)


def _agreement(db: Harness, type_name: str, a: str, b: str) -> None:
    arguments = f"{a}, {b}, {DISTANCE}, directed => directed"
    db.check(f"hof, the five functions agree on {type_name}", f"""
        SELECT format('%s, directed %s', label, directed),
               frechet_shares_path({arguments}) = (paths > 0)
               AND (coverage > 0) = (paths > 0) AND (coverage = 1) = (others = 0)
               AND matched AND abs(length - ST_Length({a})) < 0.01 AND in_order
               AND frechet_similar({arguments}, fraction => 0.3) = (least(coverage, back) >= 0.3)
        FROM near_trips, unnest(ARRAY[true, false]) directed,
             frechet_coverage({arguments}) coverage,
             frechet_coverage({b}, {a}, {DISTANCE}, directed => directed) back,
             LATERAL (
                 SELECT count(b_geom) AS paths, count(*) - count(b_geom) AS others,
                        every(frechet_within(geom, b_geom, {DISTANCE} + 0.01)) IS NOT FALSE
                            AS matched,
                        sum(ST_Length(geom)) AS length, every(in_order) AS in_order
                 FROM (SELECT *, start_position >= lag(end_position, 1, 1::float8)
                                     OVER (ORDER BY start_position, end_position) AS in_order
                       FROM (SELECT start_position, end_position, geom, b_geom
                             FROM frechet_shared_paths({arguments})
                             UNION ALL SELECT *, NULL FROM frechet_unshared_paths({arguments})
                       ) both_kinds) parts) totals""")


def _windows(db: Harness) -> None:
    # With the length so far in M, a row and a window are both intervals of M.
    db.execute(f"""
        CREATE TEMPORARY TABLE windows AS
        WITH pairs AS MATERIALIZED (
            SELECT label, ST_AddMeasure(ST_Force2D(a), 0, ST_Length(a)) AS a, b
            FROM near_trips ORDER BY draw LIMIT {db.limit(quick=20, full=300)})
        SELECT label, start, start + size AS stop, part, b, shared
        FROM pairs, LATERAL (
                 SELECT coalesce(range_agg(numrange(
                            ST_M(ST_StartPoint(geom))::numeric - 0.001,
                            ST_M(ST_EndPoint(geom))::numeric + 0.001)), '{{}}') AS shared
                 FROM frechet_shared_paths(a, b, {DISTANCE}, {SPAN})) paths,
             unnest(ARRAY[{1.02 * SPAN}, {2 * SPAN}]) size,
             generate_series(0, (ST_Length(a) - size - 1)::int, {WINDOW_STEP}) start,
             ST_LineSubstring(a, start / ST_Length(a), (start + size) / ST_Length(a)) part""")
    db.check("hof, every window that frechet_contains accepts is shared", f"""
        SELECT format('%s, from %s m to %s m', label, start, stop), shared @> numrange(start, stop)
        FROM windows WHERE frechet_contains(b, part, {DISTANCE} - 0.001)
                       AND ST_MaxDistance(part, part) >= {1.01 * SPAN}""")
    # A row that starts afresh holds a whole shared path. One that continues another may be shorter.
    db.check("hof, frechet_contains accepts every row, and a first row has the span", f"""
        SELECT format('%s, from position %s', label, start_position),
               frechet_contains(b, geom, {DISTANCE} + 0.001)
               AND (ST_MaxDistance(geom, geom) >= {0.99 * SPAN} OR start_position
                    = lag(end_position) OVER (PARTITION BY label ORDER BY start_position))
        FROM near_trips, frechet_shared_paths(a, b, {DISTANCE}, {SPAN})""")


def _index_cases(db: Harness, column: str, operator_class: str) -> Iterator[Case]:
    """Two cases for each query and predicate: its plan and its result."""
    queries = db.rows(f"SELECT id, {column} FROM trips ORDER BY md5(id::text) "
                      f"LIMIT {db.limit(quick=8)}")
    query = f"%s::{'geometry' if column == 'geom' else 'geography'}"
    conditions = [f"frechet_shares_path({column}, {query}, {DISTANCE})",
                  f"frechet_shares_path({query}, {column}, {DISTANCE}, 1000, false)",
                  f"frechet_similar({column}, {query}, 50)",
                  f"frechet_similar({query}, {column}, 50, 0.4, false)"]
    # The table is so small that a scan could be the better plan.
    db.execute(f"""BEGIN; SET LOCAL enable_seqscan = off; SET LOCAL jit = off;
                   CREATE INDEX {INDEX} ON trips USING gist ({column} {operator_class})""")
    try:
        for trip, value in queries:
            for condition in conditions:
                label = f"trip {trip}, {condition}"
                search = f"SELECT id FROM trips WHERE {condition}"
                yield plan_case(db, label, "Index Cond", search, value)
                scanned = db.rows(f"SELECT id, {condition} FROM trips", value)
                yield label, ({found for found, in db.rows(search, value)} ==
                              {found for found, holds in scanned if holds})
    finally:
        db.execute("ROLLBACK")
