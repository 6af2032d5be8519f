"""Finding a distorted piece of a track in that track."""

from harness import Harness


def passes(db: Harness) -> None:
    # A route is 100 vertices of a track, simplified by about 3 m and jittered by up to 2 m.
    # Simplifying can drop a backtrack, so the radius is measured, not assumed.
    db.execute(f"""
        SELECT setseed(0.5);
        CREATE TEMPORARY TABLE cuts AS
        SELECT id, geom AS track, first, piece, route,
               1.25 * frechet_distance(piece, route) AS radius
        FROM (SELECT * FROM {db.table("geolife", "curves")} WHERE ST_NPoints(geom) >= 300
              ORDER BY id * 7919 % 10007, id LIMIT {db.limit(quick=100, full=2000)}) tracks,
             div(ST_NPoints(geom), 3) first,
             LATERAL (SELECT ST_MakeLine(p.geom ORDER BY path) AS piece FROM ST_DumpPoints(geom) p
                      WHERE path[1] BETWEEN first AND first + 99) piece,
             LATERAL (SELECT ST_MakeLine(ST_Translate(p.geom, 4e-5 * (random() - 0.5),
                                                      4e-5 * (random() - 0.5)) ORDER BY path)
                             AS route
                      FROM ST_DumpPoints(ST_Simplify(piece, 3e-5, true)) p) route""")

    # A pass may begin and end anywhere in a pause, but it must include the piece's vertex that is
    # farthest from both ends. A piece with no vertex well clear of its ends has no one right place.
    db.check("geolife, a simplified and jittered piece is found where it was cut", """
        SELECT format('curve %s, from vertex %s, within %s', id, first, radius),
               frechet_contains(track, route, radius) AND (
                   SELECT every(frechet_distance(pass.geom, route) <= radius + 1e-12)
                          AND bool_or(middle BETWEEN start_position AND end_position)
                   FROM frechet_subcurves(track, route, radius) pass)
        FROM cuts, LATERAL (
            SELECT first + path[1] - 1 AS middle,
                   least(ST_Distance(geom, ST_StartPoint(piece)),
                         ST_Distance(geom, ST_EndPoint(piece))) AS clearance
            FROM ST_DumpPoints(piece) ORDER BY clearance DESC, middle LIMIT 1) anchor
        WHERE clearance > 3 * radius""")
