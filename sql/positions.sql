-- frechet_point_at, frechet_length_at and frechet_substring.
\i sql/setup.psql

-- Edges of 50, 0 and 100. A position counts the repeated vertex, and Z adds no length.
\set line '''SRID=3857;LINESTRING(0 0 10 0,30 40 20 100,30 40 20 160,130 40 0 180)'''
SELECT p, ST_AsEWKT(frechet_point_at(:line, p)), frechet_length_at(:line, p)
FROM unnest('{1, 1.5, 2, 2.25, 3, 3.75, 4}'::float8[]) p;
SELECT a, b, ST_AsEWKT(frechet_substring(:line, a, b))
FROM (VALUES (1, 4), (1.5, 3.75), (3.75, 1.5), (1.25, 1.5), (2, 3), (1.5, 1.5), (4, 4)) v (a, b);

-- A pause in place at position 2, and a gap from 3 to 4, which adds no length and is never drawn.
\set paused '''MULTILINESTRING M((0 0 0,10 0 10),(10 0 70,20 0 80),EMPTY,(60 0 100,60 10 110))'''
SELECT p, ST_AsText(frechet_point_at(:paused, p)), frechet_length_at(:paused, p)
FROM unnest('{2, 2.5, 3, 3.5, 4, 5}'::float8[]) p;
SELECT a, b, ST_AsText(frechet_substring(:paused, a, b))
FROM (VALUES (1, 2), (2, 3), (1.5, 4.5), (4.5, 1.5), (2.5, 3.5), (3.5, 4.5), (3, 4), (3.25, 3.75),
             (3.5, 4)) v (a, b);

-- Points, lines of one vertex, empty values and NULL.
SELECT ST_AsText(frechet_point_at(g, 1)) AS point, frechet_length_at(g, 1) AS length,
       ST_AsText(frechet_substring(g, 1, 1)) AS substring
FROM unnest(ARRAY['POINT(1 2 3)', ST_MakeLine(ARRAY[ST_Point(1, 2)]), 'LINESTRING EMPTY',
                  'POLYGON EMPTY', NULL]::geometry[]) g;
SELECT pg_typeof(frechet_point_at(:line, 1)), pg_typeof(frechet_substring(:line, 1, 2)),
       frechet_point_at(:line, NULL), frechet_substring(:line, 1, NULL);

-- Geography follows great circles: over the antimeridian, a pole, and north of a parallel. A gap is
-- crossed the short way round.
SELECT ST_AsText(frechet_point_at(g, p), 6) AS point, round(frechet_length_at(g, p)::numeric, 2) AS metres,
       round(ST_Length(frechet_substring(g, 1, p))::numeric, 2) AS by_postgis
FROM (VALUES ('LINESTRING M(179 0 0,-177 0 100)'::geography, 1.5),
             ('LINESTRING(0 89,180 89)', 1.75), ('LINESTRING(0 60,10 60)', 1.5),
             ('LINESTRING(0 0,0.001 0,90 0,90 0.001)', 2.7), ('LINESTRING(0 0,0.001 0,90 0,90 0.001)', 3.5),
             ('MULTILINESTRING((179 0,180 0),(-180 0,-179 0))', 2.5),
             ('MULTILINESTRING((178 0,179 0),(-177 0,-176 0))', 2.5),
             ('MULTILINESTRING((178 0,179 0),(-177 0,-176 0))', 3.5)) v (g, p);

-- They agree with the functions that return positions, also where the globe splits long edges.
CREATE TABLE pairs AS
SELECT id, a, b, ST_Scale(a, 0.01, 0.01)::geography AS a_geog, ST_Scale(b, 0.01, 0.01)::geography AS b_geog
FROM generate_series(1, 10) id, ST_AddMeasure(walk(id, 60), 0, 1000) a, jitter(a, id, 0.2) b;
SELECT count(*) > 1000 AS many, max(ST_Distance(frechet_point_at(a, a_position), ST_StartPoint(leash))) < 1e-12 AS same
FROM pairs, frechet_matching(a, b);
SELECT count(*) > 1000 AS many,
       max(frechet_point_at(a_geog, a_position) <~> ST_StartPoint(leash::geometry)::geography) < 1e-6 AS same
FROM pairs, frechet_matching(a_geog, b_geog);
SELECT count(*) > 10 AS many,
       max(frechet_substring(a_geog, start_position, end_position) <~> geom) < 1e-6 AS same_part,
       max(abs(frechet_length_at(a_geog, end_position) - frechet_length_at(a_geog, start_position)
               - ST_Length(geom))) < 1e-3 AS same_length
FROM pairs, frechet_shared_paths(a_geog, b_geog, 100, 0);

-- Long lines that differ in one vertex are told apart, whether they are computed or stored.
CREATE VIEW computed AS
SELECT k, ST_SetPoint(ST_Segmentize(curve('0 0,4096 0'), 1), 1000 + k / 2, ST_Point(1000 + k / 2, k)) AS g
FROM generate_series(0, 5) k;
CREATE TABLE stored AS TABLE computed;
SELECT k, ST_Y(frechet_point_at(g, 1001.5)) AS y, ST_YMax(frechet_substring(g, 1002.5, 900)) AS top,
       round(frechet_length_at(g, 4097)::numeric, 3) AS length, round(ST_Length(g)::numeric, 3) AS by_postgis
FROM (TABLE computed UNION ALL TABLE stored) lines;

SELECT frechet_point_at(:line::geometry, 0.5);
SELECT outcome('SELECT frechet_' || call) FROM unnest(ARRAY[
  $$length_at('LINESTRING(0 0,1 0)', 2.0000000000000004)$$,
  $$point_at('LINESTRING(0 0,1 0)'::geography, 'NaN')$$,
  $$substring('LINESTRING(0 0,1 0)', '-Infinity', 3)$$,
  $$substring('MULTILINESTRING((0 0,1 0),(1 0,2 0))', 1, 4)$$,
  $$point_at('POLYGON((0 0,1 0,1 1,0 0))', 1)$$,
  $$length_at('MULTIPOINT(0 0,1 0)', 1)$$,
  $$substring('LINESTRING(0 0,1 0,1e61 0)', 1, 2)$$,
  $$point_at('LINESTRING(0 0,180 0)'::geography, 1.5)$$,
  $$length_at('SRID=4267;LINESTRING(0 0,1 0)'::geography, 1)$$]) call;
