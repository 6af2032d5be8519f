"""Simplifying with a limit on time, and positions, on real recordings."""

from harness import Harness

TOLERANCE = 5
SECONDS = 2
MOST_VERTICES = 26_500
EFFORT_METRES = 500
# At most this share of the efforts may change by more than these seconds.
MOST_CHANGED = 0.002
CHANGE = 5


def simplifying(db: Harness) -> None:
    db.execute(f"""
        CREATE TEMPORARY TABLE simplified AS
        SELECT id, geom, frechet_simplify(geom, {TOLERANCE}, {SECONDS}) AS small
        FROM {db.table("chicago", "tracks")}""")
    [(before, after)] = db.rows("""
        SELECT sum(ST_NPoints(geom)), sum(ST_NPoints(small)) FROM simplified""")
    db.check(f"chicago at {TOLERANCE} m and {SECONDS} s: {after:,} of {before:,} vertices stay",
             [(f"more than {MOST_VERTICES:,}", after <= MOST_VERTICES)])
    db.check("chicago, each result is within the tolerance", f"""
        SELECT format('track %s', id), frechet_within(small, geom, {TOLERANCE}) FROM simplified""")
    _check_efforts(db)
    _check_positions(db)


def _check_efforts(db: Harness) -> None:
    """Cuts each track into segments, and times its pass over each before and after simplifying."""
    effort = """
        SELECT ST_M(ST_EndPoint(pass.geom)) - ST_M(ST_StartPoint(pass.geom)) AS seconds
        FROM frechet_subcurves({track}, segment, 25) pass
        ORDER BY abs(ST_M(ST_StartPoint(pass.geom)) - ST_M(ST_StartPoint(segment))) LIMIT 1"""
    [(efforts, changed)] = db.rows(f"""
        SELECT count(*), count(*) FILTER (WHERE (abs(old.seconds - new.seconds) <= {CHANGE})
                                                IS NOT TRUE)
        FROM simplified,
             generate_series(1, floor(ST_Length(geom) / {EFFORT_METRES})::int) k,
             ST_LineSubstring(geom, (k - 1) * {EFFORT_METRES} / ST_Length(geom),
                              k * {EFFORT_METRES} / ST_Length(geom)) segment
        LEFT JOIN LATERAL ({effort.format(track="geom")}) old ON true
        LEFT JOIN LATERAL ({effort.format(track="small")}) new ON true""")
    db.check(f"chicago, {changed} of {efforts:,} efforts of {EFFORT_METRES} m change by over "
             f"{CHANGE} s ({changed / efforts:.2%})",
             [(f"more than {MOST_CHANGED:.1%}", changed <= MOST_CHANGED * efforts)])


def _check_positions(db: Harness) -> None:
    """Compares the point, length and part at some positions with PostGIS's."""
    db.check("chicago, points and lengths at positions agree with ST_LineInterpolatePoint", """
        SELECT format('track %s at %s', id, at),
               ST_Distance(ours, theirs) < 1e-6 AND abs(ST_M(ours) - ST_M(theirs)) < 1e-4
        FROM simplified, generate_series(0.05, 1, 0.1) share,
             float8(1 + share * (ST_NPoints(geom) - 1)) at, frechet_point_at(geom, at) ours,
             ST_LineInterpolatePoint(geom, frechet_length_at(geom, at) / ST_Length(geom)) theirs""")
    db.check("hof as geography, lengths and parts at positions agree with ST_Length", f"""
        SELECT format('track %s at %s', id, at),
               abs(ST_Length(frechet_substring(geog, 1, at)) - metres) < 1e-3 AND
               abs(ST_Length(frechet_substring(geog, last, at)) + metres - ST_Length(geog)) < 1e-3
        FROM {db.table("hof", "tracks")}, geography(geom) geog, ST_NPoints(geom) last,
             generate_series(0.05, 1, 0.1) share, float8(1 + share * (last - 1)) at,
             frechet_length_at(geog, at) metres""")
