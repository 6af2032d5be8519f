-- frechet_locate.
\i sql/setup.psql

CREATE FUNCTION alongs(line geometry, points geometry, distance float8, side text DEFAULT 'both')
  RETURNS float8[]
  RETURN ARRAY(SELECT round(along::numeric, 6) FROM frechet_locate(line, points, distance, side)
               ORDER BY n);

SELECT name, alongs(curve(line), curve(points), distance, side)
FROM (VALUES
  ('one is too far', '0 0,1000 0,1000 1000', '0 0,600 3,500 500,996 400', 10::float8, 'both'),
  ('unless nothing is', '0 0,1000 0,1000 1000', '0 0,600 3,900 300,996 400', 'Infinity', 'both'),
  ('round a loop', '0 0,100 0,100 100,0 100,0 0', '0 0,100 50,0 0', 10, 'both'),
  ('one is out of order', '0 0,100 0', '10 0,90 0,20 0,30 0', 10, 'both'),
  ('three share a place', '0 0,100 0', '38 0,20 0,20 0', 10, 'both'),
  ('or cannot', '0 0,100 0', '38 0,20 0,20 0', 5, 'both'),
  ('two just can', '0 0,100 0', '38 0,18 0', 10, 'both'),
  ('a tie takes the earlier', '0 0,100 0', '38 0,20 0', 50, 'both'),
  ('out and back', '0 0,100 0,0 0', '0 0,40 5,0 0', 10, 'both'),
  ('on the right', '0 0,100 0,0 0', '0 0,40 5,0 0', 10, 'right'),
  ('on the left', '0 0,100 0,0 0', '0 0,40 5,0 0', 10, 'left'),
  ('in progress', '0 0,1000 0,1000 4,0 4', '100 0,200 3', 10, 'both'),
  ('sparse fixes', '0 0,1000 0,1000 1000', '0 0,600 0,1000 400,1000 1000', 50, 'both'),
  ('at no distance', '0 0,30 40', '3 4,10 10,12 16', 0, 'both')) v(name, line, points, distance, side);

-- Stops that lie on a shape are placed exactly there. Bare literals are geometry.
SELECT n, line_position, along, distance, ST_AsText(geom)
FROM frechet_locate('LINESTRING(0 0,500 0,500 300,200 300,200 600,1000 600)',
                    'MULTIPOINT(0 0,400 0,500 0,1000 600)', 100);

-- A point keeps its own Z and M, and its place has the line's. Both have the SRID.
SELECT n, ST_AsEWKT(point) AS point, line_position, along, distance, ST_AsEWKT(geom) AS geom
FROM frechet_locate('SRID=3857;LINESTRING ZM(0 0 10 1000,100 0 20 1100)',
                    'SRID=3857;MULTIPOINT M(25 3 7,50 99 8,104 3 9)', 5);

-- What counts as points. Those of a multipoint may repeat; where lines join, a vertex counts once.
SELECT points, alongs(curve('0 0,100 0'), points::geometry, 5)
FROM unnest(ARRAY['POINT(10 0)', 'MULTIPOINT(10 0,10 0,20 0)', 'MULTIPOINT(10 0,EMPTY,20 0)',
                  'MULTILINESTRING((10 0,20 0),(20 0,30 0),(50 0,60 0))',
                  'GEOMETRYCOLLECTION(POINT(10 0),MULTIPOINT(20 0),LINESTRING(30 0,40 0))',
                  'MULTIPOINT EMPTY']) points;

-- What counts as a line. No place is inside a gap, and a gap has no length.
SELECT line, alongs(line::geometry, 'MULTIPOINT(10 1,50 1,90 1)', 5),
       ARRAY(SELECT round(line_position::numeric, 6)
             FROM frechet_locate(line, 'MULTIPOINT(10 1,50 1,90 1)', 5)) AS positions
FROM unnest(ARRAY['MULTILINESTRING((0 0,20 0),(80 0,100 0))', 'MULTILINESTRING((0 0,20 0),(20 0,100 0))',
                  'POINT(50 0)', 'LINESTRING(50 0,50 0)', 'LINESTRING EMPTY']) line;

-- Across the antimeridian, over a pole and on long edges, PostGIS measures the same.
SELECT name, n, round(line_position::numeric, 3) AS position, ST_AsText(geom, 3) AS place,
       abs(distance - ST_Distance(point, geom)) < 0.01 + 1e-6 * distance AS same_distance,
       abs(along - ST_Length(frechet_substring(line, 1, line_position))) < 0.01 AS same_length
FROM (VALUES
  ('antimeridian', 'LINESTRING(179 0,-179 0)'::geography,
   'MULTIPOINT(179.5 0.001,180 -0.001,0 0,-179.5 0.001)'::geography),
  ('pole', 'LINESTRING(0 89,180 89)', 'MULTIPOINT(0.1 89.5,77 90,179.9 89.5)'),
  ('points at antipodes', 'LINESTRING(0 0,90 0,180 0)', 'LINESTRING(0 0,180 0)')) v(name, line, points),
  frechet_locate(line, points, 1000);

-- A point to the north is on the left of the way east, on either half of the globe.
SELECT latitude, side, round(line_position::numeric, 2) AS position
FROM unnest(ARRAY[-60, 0, 60]) latitude, unnest(ARRAY['left', 'right']) side,
     frechet_locate(ST_Translate(curve('0 0,0.004 0,0 0'), 100, latitude)::geography,
                    ST_Point(100.001, latitude + 0.0001)::geography, 50, side);

-- Any distance will do on the globe too.
SELECT abs(distance / ST_Distance(point, geom) - 1) < 0.005 AS same_distance, line_position
FROM frechet_locate('LINESTRING(0 0,1 0)'::geography, 'POINT(170 0)', 'Infinity');

-- The columns agree with the functions on positions, and with each other.
SELECT count(*) AS points, count(along) > 0.9 * count(*) AS most_are_placed,
       bool_and(ST_Distance(geom, frechet_point_at(line, line_position)) < 1e-9) AS same_point,
       bool_and(abs(along - frechet_length_at(line, line_position)) < 1e-9) AS same_length,
       bool_and(abs(distance - ST_Distance(point, geom)) < 1e-9 AND distance <= 1) AS same_distance,
       bool_and(line_position >= before) AS in_order
FROM (SELECT *, max(line_position) OVER (PARTITION BY seed ORDER BY n) AS before
      FROM generate_series(1, 10) seed, walk(seed, 300) line,
           frechet_locate(line, jitter(line, seed, 0.8), 1)) places;

SELECT outcome(format('SELECT count(*) FROM frechet_locate(%s)', arguments))
FROM unnest(ARRAY[
  $$'POINT(0 0)', 'POINT(0 0)', 1, NULL$$,
  $$'POINT(0 0)', 'POINT(0 0)', -1$$,
  $$'POINT(0 0)', 'POINT(0 0)', 'NaN'$$,
  $$'MULTIPOINT(0 0,1 1)', 'LINESTRING(0 0,1 1)', 1$$,
  $$'POINT(0 0)', 'POLYGON((0 0,1 0,1 1,0 0))', 1$$,
  $$'POINT(0 0)', 'MULTIPOINT(0 0,NaN 1)', 1$$,
  $$'POINT(0 0)'::geography, 'MULTIPOINT(0 0,NaN 1)', 1$$,
  $$'POINT(0 0)', 'SRID=4326;MULTIPOINT(0 0)', 1$$]) arguments;
\set SHOW_CONTEXT never
SELECT * FROM frechet_locate('POINT(0 0)', 'MULTIPOINT(0 0,1e61 1)', 1);
SELECT * FROM frechet_locate('POINT(0 0)', 'POINT(0 0)', 1, 'Right');
