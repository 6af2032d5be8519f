"""Range and nearest-neighbour queries through each index, on default planner settings."""

from collections.abc import Iterator
from contextlib import contextmanager

from harness import Case, Harness, agrees

SETS = ("characters", "geolife")
INDEX = "index_under_test"


@contextmanager
def index(db: Harness, name: str, operator_class: str) -> Iterator[None]:
    db.execute(f"CREATE INDEX {INDEX} ON {db.table(name, 'curves')} "
               f"USING gist (geom {operator_class})")
    try:
        yield
    finally:
        db.execute(f"DROP INDEX {INDEX}")


def plan_case(db: Harness, label: str, condition: str, sql: str, *parameters: object) -> Case:
    plan = "\n".join(line for line, in db.rows(f"EXPLAIN {sql}", *parameters))
    return f"{label}: the plan does not use the index", INDEX in plan and condition in plan


def curve(db: Harness, name: str, number: int) -> object:
    return db.rows(f"SELECT geom FROM {db.table(name, 'curves')} WHERE id = %s", number)[0][0]


def range_cases(db: Harness, name: str, limit: str) -> Iterator[Case]:
    """Two cases for each query, its plan and its result, up to `limit` queries for each k."""
    sql = f"""SELECT count(*), sum(id) FROM {db.table(name, "curves")}
              WHERE frechet_within(geom, %s::geometry, %s)"""
    ranges = db.table(name, "ranges")
    for k, query, threshold, count, id_sum in db.rows(f"""
            SELECT r.* FROM (SELECT DISTINCT k FROM {ranges}) ks,
            LATERAL (SELECT * FROM {ranges} WHERE k = ks.k ORDER BY query LIMIT {limit}) r"""):
        label = f"curve {query}, k = {k}"
        parameters = (curve(db, name, query), threshold)
        yield plan_case(db, label, "Index Cond", sql, *parameters)
        got = db.rows(sql, *parameters)[0]
        yield f"{label}: count and sum {got}, not {count, id_sum}", got == (count, id_sum)


def nearest_cases(db: Harness, name: str) -> Iterator[Case]:
    """Two cases for each query: its plan and its ten distances."""
    sql = f"""SELECT geom <~> %s::geometry AS distance FROM {db.table(name, "curves")}
              ORDER BY distance LIMIT 10"""
    for query, distances in db.rows(
            f"SELECT * FROM {db.table(name, 'nearest')} ORDER BY query LIMIT {db.limit(20)}"):
        geometry = curve(db, name, query)
        yield plan_case(db, f"curve {query}", "Order By", sql, geometry)
        got = [distance for distance, in db.rows(sql, geometry)]
        [(holds,)] = db.rows(f"""SELECT every(({agrees("got", "wanted")}) IS TRUE)
                                 FROM unnest(%s::float8[], %s::float8[]) d (got, wanted)""",
                             got, distances)
        yield f"curve {query}: {got}, not {distances}", holds


def postgis_index(db: Harness) -> None:
    for name in SETS:
        with index(db, name, "gist_geometry_ops_2d"):
            db.check(f"{name} ranges, PostGIS index, plan and result",
                     range_cases(db, name, db.limit(quick=4, full=100)))


def frechet_index(db: Harness) -> None:
    for name in SETS:
        with index(db, name, "gist_frechet_ops"):
            db.check(f"{name} ranges, gist_frechet_ops, plan and result",
                     range_cases(db, name, db.limit(quick=20)))
            db.check(f"{name} nearest, gist_frechet_ops, plan and result", nearest_cases(db, name))
