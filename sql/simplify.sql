-- frechet_simplify.
\i sql/setup.psql

-- A backtrack of 6 needs a leash of 3, and a bump of 1 one of 1. Ties count as within.
SELECT line, tolerance, ST_AsText(frechet_simplify(curve(line), tolerance))
FROM (VALUES ('0 0,8 0,2 0,10 0', 3), ('0 0,8 0,2 0,10 0', below(3)),
             ('0 0,1 1,2 0', 1), ('0 0,1 1,2 0', below(1)),
             ('0 0,0 0,1 3,2 6,2 6,5 6', 0), ('0 0,1 1e-300,2 0', 0),
             ('0 0,3 4,0 0', 5), ('0 0,3 4,0 0', 4.9), ('0 0,1e60 0,1 1', 'Infinity')) v (line, tolerance);

-- The type, SRID, dimensions and parts stay. Z and M choose nothing.
SELECT ST_AsEWKT(frechet_simplify(g, 1)) FROM unnest(ARRAY[
  'SRID=3857;LINESTRING(0 0 1 2,1 0 99 3,5 0 4 5,5 5 6 7)',
  'LINESTRINGM(0 0 1,1 0 99,2 0 3)',
  'MULTILINESTRING((0 0,1 0,2 0))',
  'MULTILINESTRING Z((0 0 1,1 0 2,2 0 3),(2 0 4,3 0 5,4 0 6),EMPTY,(9 9 7,9 8 8,9 7 9))',
  'GEOMETRYCOLLECTION(POINT(7 7),POLYGON EMPTY,GEOMETRYCOLLECTION(LINESTRING(0 0,1 0,2 0)),MULTIPOINT(1 1))',
  'SRID=4326;POINT(1 2 3)', 'MULTIPOINT(0 0,0 0,1 0)',
  'SRID=4326;LINESTRING Z EMPTY', 'POINT EMPTY', 'POLYGON EMPTY', NULL]::geometry[]) g;
SELECT ST_AsText(frechet_simplify(ST_MakeLine(ARRAY[ST_Point(1, 2)]), 1)) AS one_vertex,
       pg_typeof(frechet_simplify('LINESTRING(0 0,1 1,2 0)', 1)) AS literal,
       ST_AsText(frechet_simplify('LINESTRING(0 0,1 1,2 0)', 1)),
       frechet_simplify('POINT(0 0)', NULL) AS no_tolerance;

-- The old box is not kept.
SELECT box2d(g), g && ST_Point(1, 0.9) AS meets_old_box
FROM frechet_simplify(curve('0 0,1 1,2 0,2 -5,2 -9'), 1) g;

-- In metres, along great circles: 0.001 degrees of latitude are 110.6 m, and the way from
-- 0 to 10 degrees east runs 10.5 km north of the 60th parallel.
SELECT metres, ST_AsText(frechet_simplify(g::geography, metres)) FROM (VALUES
  ('LINESTRING(179.9 0,180 0.001,-179.9 0)', 111), ('LINESTRING(179.9 0,180 0.001,-179.9 0)', 110),
  ('LINESTRING(0 60,5 60,10 60)', 10600), ('LINESTRING(0 60,5 60,10 60)', 10400),
  ('LINESTRING(0 0,0 0,1 1,1 1)', 0), ('LINESTRING(0 89,0 90,180 89)', 0.01),
  ('LINESTRING(0 0,90 0,180 0)', 'Infinity'::float8),
  ('MULTILINESTRING M((0 0 1,1 0 2,2 0 3),(-178 0 4,-177 0 5))', 1)) v (g, metres);

-- The result fits the column, and keeps the guarantee.
CREATE TABLE tracks (geom geometry(LineString), geog geography(LineString));
INSERT INTO tracks SELECT g, ST_Scale(g, 0.003, 0.003) FROM generate_series(1, 40) id, walk(id, 300) g;
CREATE TABLE small (LIKE tracks, tolerance float8, original geometry, original_geog geography);
INSERT INTO small SELECT frechet_simplify(geom, t), frechet_simplify(geog, 333 * t), t, geom, geog
FROM tracks, unnest('{0,0.3,1,3}'::float8[]) t;
SELECT tolerance, every(frechet_within(geom, original, tolerance)) AS geometry,
       every(frechet_within(geog, original_geog, 333 * tolerance)) AS geography,
       every(ST_NPoints(geom) < 300 AND ST_NPoints(geog::geometry) < 300) AS smaller
FROM small GROUP BY 1 ORDER BY 1;

-- A stop of hours, on a long straight line.
SELECT ST_NPoints(frechet_simplify(ST_MakeLine(ARRAY[
  ST_Segmentize(curve('-20000 0,0 0'), 1),
  jitter(ST_MakeLine(array_fill(ST_Point(0, 0), '{20000}')), 1, 3),
  ST_Segmentize(curve('0 0,20000 0'), 1)]), 5));

SELECT frechet_simplify(ST_Point(0, 0), -1);
SELECT outcome(format('SELECT frechet_simplify(%s)', arguments)) FROM unnest(ARRAY[
  $$'LINESTRING EMPTY', 'NaN'$$,
  $$'CIRCULARSTRING(0 0,1 1,2 0)', 1$$,
  $$'GEOMETRYCOLLECTION(POINT(0 0),POLYGON((0 0,1 0,1 1,0 0)))', 1$$,
  $$'MULTILINESTRING((0 0,1 0),(5 5,1e61 0))', 1$$,
  $$'LINESTRING(0 0,180 0)'::geography, 1$$,
  $$'SRID=4267;LINESTRING(0 0,1 0)'::geography, 1$$]) arguments;
