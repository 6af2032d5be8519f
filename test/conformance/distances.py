"""Distances and decisions in the plane and in space."""

from harness import SETS, Harness, agrees


def check_exact(db: Harness, name: str, distance: str, predicate: str, arguments: str) -> None:
    """The distance matches bit for bit, and the predicate flips exactly there."""
    table = db.exact(name)
    db.check(f"exact.{name}, {distance}({arguments}) bit for bit", f"""
        SELECT format('%s: %s, not %s', label, got, distance),
               float8send(got) = float8send(distance)
        FROM {table}, {distance}({arguments}) got""")
    db.check(f"exact.{name}, {predicate}({arguments}) flips at the distance", f"""
        SELECT label, {predicate}({arguments}, distance)
                      AND (below IS NULL OR NOT {predicate}({arguments}, below))
        FROM {table}""")


def plane(db: Harness) -> None:
    for arguments in ("a, b", "b, a"):
        check_exact(db, "plane", "frechet_distance", "frechet_within", arguments)


def space(db: Harness) -> None:
    for arguments in ("a, b", "b, a"):
        check_exact(db, "space", "frechet_distance_3d", "frechet_within_3d", arguments)


def subcurve(db: Harness) -> None:
    check_exact(db, "subcurve", "frechet_subcurve_distance", "frechet_contains", "a, b")


def closed(db: Harness) -> None:
    for arguments in ("a, b", "b, a", "ST_Reverse(a), ST_Reverse(b)",
                      "a, ST_RemovePoint(b, ST_NPoints(b) - 1)"):
        check_exact(db, "closed", "frechet_distance_closed", "frechet_within_closed", arguments)
    buildings(db)


def buildings(db: Harness) -> None:
    """The manual's recipe, against the labels. A part of a building counts for neither side."""
    outlines, labels = db.table("buildings", "outlines"), db.table("buildings", "pairs")
    db.execute(f"CREATE INDEX ON {outlines} USING gist (geom gist_frechet_ops)")
    db.execute(f"""
        CREATE TEMPORARY TABLE judged AS
        WITH single AS (SELECT id FROM {labels}, unnest(ARRAY[a, b]) id WHERE same
                        GROUP BY id HAVING count(*) = 1),
        matches AS MATERIALIZED (
            SELECT x.id AS a, y.id AS b, true AS found
            FROM {outlines} x JOIN {outlines} y ON frechet_within_closed(x.geom, y.geom, 7))
        SELECT a, b, same, found IS TRUE AS found FROM {labels} LEFT JOIN matches USING (a, b)
        WHERE NOT same OR a IN (TABLE single) AND b IN (TABLE single)""")
    db.check("buildings, the join agrees with the distance", f"""
        SELECT a || ' and ' || b, found = (frechet_distance_closed(x.geom, y.geom) <= 7)
        FROM judged JOIN {outlines} x ON x.id = a JOIN {outlines} y ON y.id = b""")
    right, found, same = db.rows("""SELECT count(*) FILTER (WHERE same AND found),
        count(*) FILTER (WHERE found), count(*) FILTER (WHERE same) FROM judged""")[0]
    db.check(f"buildings at 7 m, {right} right of {found} found and {same} labelled",
             [("precision", right >= 0.99 * found), ("recall", right >= 0.88 * same)])


def pairs(db: Harness) -> None:
    factors = [1 + sign * 2.0**level for level in range(-10, 0) for sign in (-1, 1)] + [2.0]
    for name in SETS:
        sample = db.pairs(name, quick=500)
        db.check(f"{name} pairs, distance", f"""
            SELECT format('%s: %s, not %s', label, got, distance), {agrees("got", "distance")}
            FROM {sample}, frechet_distance(a, b) got""")
        db.check(f"{name} pairs, {len(factors)} decisions each", f"""
            SELECT label, (SELECT every(frechet_within(a, b, distance * factor) = (factor > 1))
                           FROM unnest(ARRAY{factors}::float8[]) factor)
            FROM {sample}""")
