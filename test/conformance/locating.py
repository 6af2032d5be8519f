"""frechet_locate on transit feeds: stops along their shapes, and buses' sparse fixes on routes."""

from harness import Harness

DISTANCE = 100  # m, as the manual recommends
TOLERANCE = 25  # m between a stop's place and its feed's shape_dist_traveled
MOST_WRONG_STOPS = {"right": 1, "both": 6}
ON_ROUTE = 0.9  # the share of a trip's fixes that must be placed


def locating(db: Harness) -> None:
    _stops(db)
    _buses(db)


def _stops(db: Harness) -> None:
    shapes, stops = db.table("gtfs", "shapes"), db.table("gtfs", "stops")
    for side, most in MOST_WRONG_STOPS.items():
        [(wrong, count)] = db.rows(f"""
            SELECT count(*) FILTER (WHERE (abs(along - truth[n]) <= {TOLERANCE}) IS NOT TRUE),
                   count(*)
            FROM (SELECT feed, shape, array_agg(along ORDER BY seq) AS truth,
                         ST_Collect(ST_Point(lon, lat) ORDER BY seq) AS points
                  FROM {stops} GROUP BY feed, pattern, shape) patterns
            JOIN {shapes} s USING (feed, shape),
                 frechet_locate(s.geom::geography, points::geography, {DISTANCE}, '{side}')""")
        db.check(f"gtfs, side '{side}': {wrong} of {count:,} stops are wrong",
                 [(f"more than {most} are wrong", wrong <= most),
                  ("a stop has no row", [(count,)] == db.rows(f"SELECT count(*) FROM {stops}"))])


def _buses(db: Harness) -> None:
    shapes, fixes, trips = (db.table("austin", kind) for kind in ("shapes", "fixes", "trips"))
    for title, line, expected in (("are on their shape", "s.geom", "true"),
                                  ("are not on its reverse", "ST_Reverse(s.geom)", "false")):
        db.check(f"austin: complete trips {title}", f"""
            SELECT format('vehicle %s, trip %s', vehicle, trip),
                   (SELECT count(along) >= {ON_ROUTE} * count(*)
                    FROM frechet_locate({line}::geography, points, {DISTANCE})) = {expected}
            FROM (SELECT vehicle, trip, shape,
                         ST_Collect(ST_Point(lon, lat) ORDER BY seconds)::geography AS points
                  FROM {trips} JOIN {fixes} USING (vehicle, trip, shape) GROUP BY 1, 2, 3) t
            JOIN {shapes} s USING (shape)""")
