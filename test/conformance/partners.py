"""The recipe for each line's partner in another network, on two maps of the same cycle tracks.

The maps have no labels. So a partner is judged by PostGIS alone: along the stretch that it was
given, no other line may be clearly nearer on average.
"""

from harness import Harness

DISTANCE = 15  # m
LEAST_LENGTH = 40  # m
SAMPLE_STEP = 5  # m
CLEARLY_NEARER = 1  # m
LEAST_PARTNERED = 0.85
MOST_FARTHER = 0.005


def partners(db: Harness) -> None:
    ours, theirs = db.table("copenhagen", "official"), db.table("copenhagen", "osm")
    db.execute(f"""
        CREATE INDEX ON {theirs} USING gist (geom);
        CREATE TEMPORARY TABLE our_lines AS
        SELECT id, geom AS line FROM {ours} WHERE ST_Length(geom) >= {LEAST_LENGTH}
        ORDER BY md5(id::text) LIMIT {db.limit(quick=600)}""")
    [(lines, partnered, farther)] = db.rows(f"""
        WITH partners AS (
            SELECT DISTINCT ON (id) id, edge, ST_Collect(track_geom) AS stretch
            FROM our_lines, frechet_map_match('TABLE {theirs}', line, {DISTANCE}) WHERE matched
            GROUP BY id, line, edge HAVING sum(ST_Length(geom)) >= ST_Length(line) / 2
            ORDER BY id, round(sum(ST_Length(geom))) DESC, edge)
        SELECT (SELECT count(*) FROM our_lines), count(*),
               count(*) FILTER (WHERE chosen > nearest + {CLEARLY_NEARER})
        FROM partners, LATERAL (
            SELECT min(apart) FILTER (WHERE id = edge) AS chosen, min(apart) AS nearest
            FROM (SELECT t.id, avg(ST_Distance(t.geom, sample.geom)) AS apart
                  FROM {theirs} t, ST_DumpPoints(ST_Segmentize(stretch, {SAMPLE_STEP})) sample
                  WHERE ST_DWithin(t.geom, stretch, {DISTANCE}) GROUP BY t.id) candidates) judged
        """)
    db.check(f"copenhagen, {partnered:,} of {lines:,} lines have a partner, "
             f"and {farther} of those a clearly nearer line",
             [(f"under {LEAST_PARTNERED:.0%} have a partner", partnered >= LEAST_PARTNERED * lines),
              (f"over {MOST_FARTHER:.1%} have a nearer line", farther <= MOST_FARTHER * partnered)])
