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

-- With seconds, a stop stays, and so does a change of pace that would move a time by more. At
-- 10 m/s, 5 m are worth half a second, so a vertex that is 2 s late needs 1.5 s. Ties count.
CREATE FUNCTION times(g geometry) RETURNS float8[]
  RETURN ARRAY(SELECT ST_M(geom) FROM ST_DumpPoints(g));
SELECT track, seconds, times(frechet_simplify('LINESTRING M(' || track || ')', 5, seconds))
FROM (VALUES ('0 0 0,1000 0 100,1000 0 700,2000 0 800', '{2, Infinity}'::float8[]),
             ('0 0 0,500 0 52,1000 0 100', ARRAY[2, 1.5, below(1.5), 0]),
             ('0 0 0,500 3 50,1000 0 100', '{0}'), ('0 0 0,500 6 50,1000 0 100', '{9}'),
             ('0 0 7,900 0 7,1000 0 7', '{0}'), ('0 0 0,3 4 10,-4 3 20,0 0 9000', '{0}'),
             ('0 0 -1e308,500 0 0,1000 0 1e308,1100 0 1.7e308', '{0}')) v (track, limits),
     unnest(limits) seconds;

-- Each part is simplified alone, so a pause stays. Z is not time. Infinity needs no times.
SELECT ST_AsEWKT(frechet_simplify(g, 1, seconds)) FROM (VALUES
  ('SRID=3857;LINESTRING(0 0 0 0,10 0 99 1,20 0 2 2,30 0 3 9)'::geometry, 0::float8),
  ('MULTILINESTRING M((0 0 0,9 0 1,18 0 2),(18 0 60,27 0 61,36 0 69),(90 0 70,99 0 71,108 0 72))', 2),
  ('LINESTRING(0 0,5 0,9 0)', 'Infinity'), ('LINESTRING M(0 0 9,5 0 NaN,9 0 1)', 'Infinity'),
  ('LINESTRING EMPTY', 2), ('POINT(1 2)', 2), ('LINESTRING M(0 0 0,1 0 1)', NULL)) v (g, seconds);

-- On geography, over the antimeridian and a pole, by short edges and by long ones. The middle vertex
-- is 10 s late, and 1 m is worth under 0.5 s.
SELECT g, times(frechet_simplify(g::geography, 1, 10)::geometry) AS at_10,
       times(frechet_simplify(g::geography, 1, 9.5)::geometry) AS at_9_5
FROM unnest(ARRAY['LINESTRING M(179.999 0 0,180 0 60,-179.998 0 150)',
                  'LINESTRING M(170 0 0,180 0 60,-160 0 150)',
                  'LINESTRING M(0 89.999 0,0 90 60,180 89.998 150)',
                  'LINESTRING M(0 80 0,0 90 60,180 70 150)']) g;

SELECT frechet_simplify(curve('0 0,1 1'), 1, 2);
SELECT frechet_simplify('LINESTRING M(0 0 5,1 1 4)'::geography, 1, 2);
SELECT frechet_simplify(ST_Point(0, 0), 1, -2);
SELECT frechet_simplify(ST_Point(0, 0), -1);
SELECT outcome(format('SELECT frechet_simplify(%s)', arguments)) FROM unnest(ARRAY[
  $$'LINESTRING EMPTY', 'NaN'$$,
  $$'LINESTRING EMPTY', 1, 'NaN'$$,
  $$'LINESTRING M(0 0 0,1 0 NaN)', 1, 0$$,
  $$'MULTILINESTRING M((0 0 0,1 0 9),(1 0 8,2 0 10))', 1, 0$$,
  $$'CIRCULARSTRING(0 0,1 1,2 0)', 1$$,
  $$'GEOMETRYCOLLECTION(POINT(0 0),POLYGON((0 0,1 0,1 1,0 0)))', 1$$,
  $$'MULTILINESTRING((0 0,1 0),(5 5,1e61 0))', 1$$,
  $$'LINESTRING(0 0,180 0)'::geography, 1$$,
  $$'SRID=4267;LINESTRING(0 0,1 0)'::geography, 1$$]) arguments;
