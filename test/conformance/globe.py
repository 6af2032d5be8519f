"""Distances on geography."""

from harness import Harness

# The documented accuracy of the distance `metres`.
ACCURACY = "CASE WHEN metres <= 1e5 THEN 0.01 + 1e-6 * metres ELSE 0.005 * metres END"

METRES = "frechet_distance(a::geography, b::geography) metres"


def projected(curve: str) -> str:
    # On 500 m edges, a straight line in the projection is within 0.1 mm of the great circle.
    return f"""ST_Transform(ST_Segmentize({curve}::geography, 500)::geometry,
                            '+proj=longlat +ellps=WGS84', projection)"""


def geography(db: Harness) -> None:
    sample = db.pairs("geolife", quick=200)

    # At the angle c from its centre, the azimuthal equidistant projection stretches lengths by
    # at most c / sin c.
    db.check("geolife pairs as geography, against a local projection", f"""
        SELECT format('%s: %s m, but %s m in the projection', label, metres, planar),
               abs(metres - planar) <= {ACCURACY} + planar * (c / sin(c) - 1)
        FROM {sample}, {METRES},
             ST_Centroid(ST_Envelope(ST_Collect(a, b))) centre,
             format('+proj=aeqd +ellps=WGS84 +lon_0=%s +lat_0=%s', ST_X(centre), ST_Y(centre))
                 projection,
             {projected("a")} flat_a, {projected("b")} flat_b,
             frechet_distance(flat_a, flat_b) planar,
             LATERAL (SELECT ST_MaxDistance(ST_Collect(flat_a, flat_b), ST_Point(0, 0)) / 6.35e6
                      AS c OFFSET 0) angle""")

    db.check("geolife pairs as geography, moved onto the antimeridian", f"""
        SELECT format('%s: %s m, but %s m when moved', label, metres, moved),
               abs(metres - moved) <= {ACCURACY}
        FROM {sample}, {METRES}, float8(180 - (ST_XMin(a) + ST_XMax(a)) / 2) shift,
             frechet_distance(ST_ShiftLongitude(ST_Translate(a, shift, 0))::geography,
                              ST_ShiftLongitude(ST_Translate(b, shift, 0))::geography) moved""")
