"""Certificates, matchings and leashes."""

from collections.abc import Iterator

from harness import SETS, Harness

# Points on edges are rounded to doubles: allow 256 roundings at the coordinates' magnitude.
ROUNDING = """LATERAL (
    SELECT 2 ^ -45 * greatest(-ST_XMin(box), ST_XMax(box), -ST_YMin(box), ST_YMax(box)) AS rounding
    FROM Box3D(ST_Collect(a, b)) box) r"""


def check_certificates(db: Harness, title: str, source: str, near: str, far: str) -> None:
    db.check(title, f"""
        SELECT format('%s, at %s', label, delta),
               proof -> 'within' = to_jsonb(within) AND frechet_verify(a, b, delta, proof)
        FROM {source}, LATERAL (VALUES ({near}, true), ({far}, false)) side (delta, within),
             frechet_certificate(a, b, delta) proof
        WHERE delta IS NOT NULL""")


def certificates(db: Harness) -> None:
    check_certificates(db, "exact.plane, certificates at the distance and one double below",
                       db.exact("plane"), "distance", "below")
    for name in SETS:
        check_certificates(db, f"{name} pairs, certificates at 1 +/- 2^-10 times the distance",
                           db.pairs(name, quick=100),
                           "distance * (1 + 2 ^ -10)", "distance * (1 - 2 ^ -10)")


def leash_sources(db: Harness) -> Iterator[tuple[str, str]]:
    yield "exact.plane", db.exact("plane")
    for name in SETS:
        yield f"{name} pairs (sample)", db.pairs(name, quick=50, full=1000)


def leashes(db: Harness) -> None:
    for title, source in leash_sources(db):
        db.check(f"{title}, the longest leash joins the curves at their distance", f"""
            SELECT format('%s: %s, not %s', label, ST_Length(leash), exact),
                   abs(ST_Length(leash) - exact) <= rounding
                   AND ST_Distance(ST_StartPoint(leash), a) <= rounding
                   AND ST_Distance(ST_EndPoint(leash), b) <= rounding
            FROM {source}, {ROUNDING}, frechet_distance(a, b) exact,
                 frechet_longest_leash(a, b) leash""")
        db.check(f"{title}, the matching is a traversal that attains the distance", f"""
            SELECT format('%s: %s, not %s, or no traversal', label, longest, exact),
                   abs(longest - exact) <= rounding AND traverses
            FROM {source}, {ROUNDING}, frechet_distance(a, b) exact, LATERAL (
                SELECT max(ST_Length(leash)) AS longest,
                       every(forward) AND min(a_position) = 1 AND min(b_position) = 1
                       AND max(a_position) = ST_NPoints(a) AND max(b_position) = ST_NPoints(b)
                       AS traverses
                FROM (SELECT *, a_position >= lag(a_position) OVER steps
                                AND b_position >= lag(b_position) OVER steps AS forward
                      FROM frechet_matching(a, b) WINDOW steps AS (ORDER BY step)) m) matching""")
