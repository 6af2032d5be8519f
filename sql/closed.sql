-- Closed curves: loops and outlines, wherever they start.
\i sql/setup.psql

CREATE FUNCTION ring(vertices text) RETURNS geometry IMMUTABLE
  RETURN ('POLYGON((' || vertices || '))')::geometry;
\set square '''0 0,20 0,20 20,0 20,0 0'''

-- The predicate flips exactly at the distance, in either order.
SELECT name, d AS directed, u AS undirected,
       frechet_distance_closed(b, a) = d AND frechet_within_closed(b, a, d)
       AND frechet_within_closed(a, b, u, false)
       AND (d = 0 OR NOT frechet_within_closed(a, b, below(d)))
       AND (u = 0 OR NOT frechet_within_closed(b, a, below(u), false)) AS consistent
FROM (VALUES
  ('opposite corner', curve('20 20,0 20,0 0,20 0,20 20')),
  ('begun on an edge', curve('20 7,20 20,0 20,0 0,20 0,20 7')),
  ('left open', curve('20 0,20 20,0 20,0 0')),
  ('in two parts', 'MULTILINESTRING((20 0,20 20),(20 20,0 20,0 0))'),
  ('with Z and M', 'LINESTRING ZM(20 0 1 2,20 20 3 4,0 20 5 6,0 0 7 8,20 0 9 10)'),
  ('moved by 3 and 4', curve('23 24,3 24,3 4,23 4')),
  ('6 back at the start', curve('10 0,7 0,20 0,20 20,0 20,0 0,13 0')),
  ('the other way', curve('0 0,0 20,20 20,20 0')),
  ('polygon, the other way', ring('0 0,0 20,20 20,20 0,0 0')),
  ('polygon with a hole', 'POLYGON((20 0,20 20,0 20,0 0,20 0),(5 5,9 5,9 9,5 5))'),
  ('multipolygon of one', 'MULTIPOLYGON(((0 0,0 20,20 20,20 0,0 0)),EMPTY)'),
  ('point', 'POINT(-10 -20)')) v (name, b),
  curve(:square) a, frechet_distance_closed(a, b) d, frechet_distance_closed(a, b, false) u;

-- Bare literals are geometry. Going round twice is not going round once.
SELECT frechet_distance_closed('LINESTRING(0 0,10 0)', 'LINESTRING(0 0,10 0,0 0,10 0)') AS twice,
       frechet_within_closed('POINT(0 0)', 'POINT(3 4)', 5) AS points,
       frechet_within_closed('POINT(0 0)', 'POINT(3 4)', 'Infinity') AS unbounded,
       frechet_distance_closed('POLYGON EMPTY', 'POINT(0 0)') AS empty,
       frechet_within_closed('POINT(0 0)', 'POLYGON EMPTY', 1) AS empty,
       frechet_within_closed('POINT(0 0)', 'POINT(0 0)', 1, NULL) AS unknown;

-- On the globe, the closing edge is a great circle like any other.
SELECT name, round(d::numeric) AS metres, round(ST_Distance(p, q, true)::numeric) AS by_postgis,
       frechet_within_closed(a, b, d) AND (d = 0 OR NOT frechet_within_closed(a, b, below(d))) AS flips
FROM (VALUES
  ('long closing edge', 'LINESTRING(0 50,5 40,10 50)'::geography,
   'POLYGON((5 40,0 50,10 50,5 40))'::geography, 'POINT(0 0)'::geography, 'POINT(0 0)'::geography),
  ('antimeridian', 'POLYGON((179.9 0,-179.9 0,180 0.1,179.9 0))',
   'POLYGON((-180 0.11,179.9 0,-179.9 0,-180 0.11))', 'POINT(180 0.1)', 'POINT(180 0.11)'),
  ('round the pole', 'LINESTRING(0 89,120 89,-120 89)', 'LINESTRING(120 89,-120 88.99,0 89)',
   'POINT(-120 89)', 'POINT(-120 88.99)')) v (name, a, b, p, q),
  frechet_distance_closed(a, b) d;

\set SHOW_CONTEXT never
SELECT frechet_distance(ring(:square), ring(:square));
SELECT frechet_distance_closed(ring(:square), 'MULTIPOLYGON(((0 0,1 0,1 1,0 0)),((5 5,6 5,6 6,5 5)))');
SELECT frechet_distance_closed('LINESTRING(0 0,90 0,180 0)'::geography, 'POINT(0 0)');
SELECT frechet_distance_closed('POLYGON((0 0,90 0,179.99999 0,0 0))'::geography, 'POINT(0 0)');
SELECT frechet_distance_closed('LINESTRING(0 0,1e70 0)', 'POINT(0 0)');
SELECT frechet_within_closed(ring(:square), ring(:square), -1);

-- Lines that are stored out of line are first judged by their start alone.
CREATE TABLE stored (id int, geom geometry, geog geography);
ALTER TABLE stored ALTER geom SET STORAGE EXTERNAL, ALTER geog SET STORAGE EXTERNAL;
INSERT INTO stored SELECT id, line, line
FROM generate_series(0, 3) id,
     ST_Segmentize(ST_Translate(curve('0.02 0.01,0.02 0.02,0 0.02,0 0,0.02 0'), id * 1e-3, 0), 1e-4) line;
SELECT id, frechet_within_closed(geom, 'POLYGON((0 0,0.02 0,0.02 0.02,0 0.02,0 0))', 0.0015) AS geometry,
       frechet_within_closed('POLYGON((0 0,0.02 0,0.02 0.02,0 0.02,0 0))', geog, 112) AS geography
FROM stored ORDER BY id;

-- Loops round 30 places, begun anywhere: closed, open, backwards, and as polygons.
CREATE TABLE loops (id int, geom geometry(Geometry, 4326), plain geometry, geog geography);
INSERT INTO loops
SELECT id, g, g, g
FROM generate_series(1, 600) id,
     LATERAL (SELECT id % 30 AS place, 4 + id % 30 * 5 AS corners) s,
     LATERAL (SELECT ST_MakeLine(ST_Point(place % 6 * 3 + r * cos(t), place / 6 * 3 + r * sin(t)) ORDER BY k)
              FROM generate_series(id, id + corners - 1) k,
                   LATERAL (SELECT 2 * pi() * k / corners, 9 + noise(place, k % corners)) polar (t, r)) l (line),
     jitter(line, id, abs(noise(id, 0))) open,
     ST_AddPoint(open, ST_StartPoint(open)) closed,
     ST_SetSRID(ST_Affine(CASE id / 30 % 6 WHEN 0 THEN open WHEN 1 THEN closed WHEN 2 THEN ST_Reverse(open)
                                           WHEN 3 THEN ST_MakePolygon(closed)
                                           WHEN 4 THEN ST_Multi(ST_MakePolygon(ST_Reverse(closed)))
                                           ELSE ST_Translate(closed, 0.5, 0) END,
                          1e-3, 0, 0, 1e-3, 13, 0), 4326) g;
-- On the globe, the edge that closes 601 leaves its box, which that of 602 does not.
INSERT INTO loops SELECT id, g, g, g
FROM (VALUES (601, 'LINESTRING(-40 60,-10 59,10 59,40 60)'), (602, 'LINESTRING(-40 60,40 60,10 59,-10 59)'),
             (603, 'LINESTRING(40 60,-40 60,-10 59,10 59)'), (604, 'POLYGON EMPTY'), (605, NULL),
             (-1, 'MULTIPOINT(13 0,13.01 0)'), (-2, 'MULTILINESTRING((13 0,13.01 0),(13 0.01,13 0.02))'),
             (-3, 'MULTIPOLYGON(((13 0,14 0,14 1,13 0)),((15 5,16 5,16 6,15 5)))')) v (id, wkt),
     ST_GeomFromText(wkt, 4326) g;
CREATE TABLE wanted AS SELECT * FROM loops WHERE id IN (1, 59, 75, 100, 148, 603, 604);

CREATE VIEW agreement AS
SELECT col, count(*) AS searches, min(rows) > 20 AS all_find_rows, index_scan, bitmap_scan
FROM (VALUES ('geom', 9e-4), ('plain', 9e-4), ('geog', 100)) class (col, distance),
     unnest(ARRAY['frechet_within_closed(r.%1$s, w.%1$s, %2$s)',
                  'frechet_within_closed(w.%1$s, r.%1$s, %2$s)',
                  'frechet_within_closed(r.%1$s, w.%1$s, 2 * %2$s, false)',
                  'frechet_within_closed(w.%1$s, r.%1$s, 4 * %2$s, w.id > 60)']) call,
     compare_scans('SELECT w.id, r.id FROM wanted w, loops r WHERE r.id > 0 AND '
                   || format(call, col, distance))
GROUP BY col, index_scan, bitmap_scan ORDER BY 1, 4, 5;

CREATE INDEX geom_index ON loops USING gist (geom gist_frechet_ops);
CREATE INDEX plain_index ON loops USING gist (plain gist_frechet_ops);
CREATE INDEX geog_index ON loops USING gist (geog gist_frechet_geography_ops);
ANALYZE loops, wanted;
TABLE agreement;

-- The planner takes the index by itself, which skips the rows that are no rings.
SELECT geom AS query FROM wanted WHERE id = 100 \gset
SELECT scans(query), outcome(query)::int = expected AS same
FROM format('SELECT count(*) FROM loops WHERE frechet_within_closed(geom, %L, 9e-4)', :'query') query,
     LATERAL (SELECT count(*) FROM loops
              WHERE CASE WHEN id > 0 THEN frechet_distance_closed(geom, :'query') <= 9e-4 END) e (expected);
CREATE VIEW bulging AS
SELECT * FROM compare_scans($$SELECT id FROM loops WHERE id > 0 AND frechet_within_closed(
                                geog, 'LINESTRING(40 60,-40 60,-10 59,10 59)', 1, false)$$);
TABLE bulging;

-- Estimates are within a factor of 10, and follow the distance.
BEGIN;
DELETE FROM loops WHERE id NOT BETWEEN 1 AND 600;
ANALYZE loops;
SELECT distance, estimate BETWEEN actual / 10.0 AND actual * 10 AS sensible
FROM unnest('{0.002, 0.02, 1}'::float8[]) distance,
     format('FROM loops WHERE frechet_within_closed(geom, %L, %s)', :'query', distance) query,
     CAST(plan('SELECT ' || query) -> 'Plan' -> 'Plan Rows' AS float8) estimate,
     CAST(outcome('SELECT count(*) ' || query) AS int) actual;
ROLLBACK;

-- Bad arguments raise as they do without an index.
SET enable_seqscan = off;
SELECT outcome(format('SELECT count(*) FROM loops WHERE frechet_within_closed(geom, %s)', arguments))
FROM unnest(ARRAY[$$'SRID=4326;MULTIPOINT(0 0)', 1$$, $$'SRID=4326;POINT(0 0)', -1$$,
                  $$'SRID=3857;POINT(0 0)', 1$$, $$'SRID=4326;POINT(0 0)', 99, NULL$$]) arguments;
SELECT outcome(format($$SELECT _frechet_closed_probe('POINT(0 0)'::geometry, 1, %s, true)$$, code))
FROM unnest('{0, 8, 17, 24, -16}'::int[]) code;
RESET enable_seqscan;

-- The same through PostGIS's own indexes.
DROP INDEX geom_index, plain_index, geog_index;
CREATE INDEX geom_boxes ON loops USING gist (geom);
CREATE INDEX plain_boxes ON loops USING gist (plain);
CREATE INDEX geog_boxes ON loops USING gist (geog);
TABLE agreement;
TABLE bulging;
