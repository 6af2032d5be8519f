-- frechet_split.
\i sql/setup.psql

CREATE FUNCTION periods(track anyelement, distance float8 DEFAULT 25, seconds float8 DEFAULT 60)
  RETURNS text LANGUAGE sql AS $$
  SELECT string_agg(format('%s %s-%s', kind, start_time, end_time), ', ')
  FROM frechet_split(track, distance, seconds) $$;

-- The rows are the same in the plane, on the antimeridian and at a pole.
SELECT label, periods(track),
       every(periods(ST_Transform(track, '+proj=aeqd +datum=WGS84 ' || centre, 4326)::geography)
             = periods(track)) AS on_the_globe
FROM (VALUES
  (1, 'a stop', '0 0 0, 500 0 50, 503 2 200, 900 0 240'),
  (2, 'a gap', '0 0 0, 500 0 50, 900 0 400, 1000 0 410'),
  (3, 'an outlier', '0 0 0, 2 0 100, 60 0 101, 1 0 102, 0 0 200'),
  (4, 'an errand', '0 0 0, 2 0 100, 200 0 120, 1 0 140, 0 0 240'),
  (5, 'a drift', '0 0 0, 10 0 30, 20 0 60, 30 0 90, 40 0 120'),
  (6, 'a slow walk', '0 0 0, 15 0 30, 30 0 60, 45 0 90'),
  (7, 'a slow errand', '0 0 0, 2 0 100, 60 0 130, 1 0 160, 0 0 260'),
  (8, 'the next bay', '0 0 0, 2 0 100, 40 0 110, 41 0 200'),
  (9, 'two outliers', '0 0 0, 2 0 100, 60 0 101, 1 0 102, 0 0 200, 0 70 200, 0 1 200, 0 0 300')
) v (n, label, fixes), geometry('LINESTRING M(' || fixes || ')') track,
  unnest('{+lon_0=179.9999 +lat_0=60, +lat_0=90}'::text[]) centre
GROUP BY n, label, track ORDER BY n;

-- Exactly the distance and the seconds make a stop. An outlier must stay under four distances.
SELECT distance, seconds, periods('LINESTRING M(0 0 0,25 0 60,125 0 61,25 0 62,25 0 122)'::geometry, distance, seconds)
FROM (VALUES (25, 60), (25.01, 60), (below(25), 60), (25, 60.01), (0, 60), (25, 0), ('Infinity', 122),
             (25, 'Infinity'::float8)) v (distance, seconds);

-- A gap between lines is an edge, and stays a gap in the result. Where lines join, two times are a
-- pause in place, and one time is one fix.
SELECT n, kind, start_position, end_position, start_time, end_time, ST_AsEWKT(geom)
FROM unnest(ARRAY[
  'SRID=3857;LINESTRING(0 0 7 0,500 0 8 50,503 2 9 200,900 0 6 240)',
  'MULTILINESTRING M((0 0 0,500 0 50),(900 0 400,1000 0 410),(1100 0 420,1200 0 430))',
  'MULTILINESTRING M((0 0 0,500 0 50),(510 0 400,1000 0 450))',
  'MULTILINESTRING M((0 0 0,500 0 50),(500 0 400,1000 0 450),(1000 0 455,1100 0 465))',
  'MULTILINESTRING M((0 0 0,500 0 100),(500 0 100,1000 0 200))',
  'LINESTRING M(1 2 3,1 2 3)', 'POINT M(1 2 3)', 'LINESTRING EMPTY', NULL]::geometry[])
  WITH ORDINALITY t (track, n), frechet_split(track, 25, 60);

-- Antipodes are not one place, and longitudes 180 and -180 are.
SELECT periods('MULTILINESTRING M((0 0 0,0 0 1),(180 0 100,-180 0 200))'::geography),
       (SELECT pg_typeof(geom) FROM frechet_split('LINESTRING M(0 0 0,1 0 1)', 25, 60)) AS literal;

-- Ten hours of jitter between two drives. The stop takes in the fixes within about 25 m of it.
WITH day AS (
  SELECT ST_MakeLine(ST_PointM(10 * (least(k, 0) + greatest(k - 36000, 0)) + noise(1, k), noise(2, k), k)
                     ORDER BY k) AS track
  FROM generate_series(-1000, 37000) k)
SELECT kind, start_time, end_time,
       ST_AsBinary(geom) = ST_AsBinary(frechet_substring(track, start_position, end_position)) AS is_that_part
FROM day, frechet_split(track, 25, 60);

SELECT frechet_split('LINESTRING(0 0,1 0)', 25, 60);
SELECT frechet_split('LINESTRING M(0 0 5,1 0 4)', 25, 60);
SELECT outcome(format('SELECT frechet_split(%s)', arguments)) FROM unnest(ARRAY[
  $$'LINESTRING EMPTY', -1, 60$$,
  $$'LINESTRING EMPTY', 25, 'NaN'$$,
  $$'MULTILINESTRING M((0 0 0,1 0 5),(1 0 4,2 0 6))', 25, 60$$,
  $$ST_MakeLine(ST_PointM(0, 0, 0), ST_PointM(1, 0, 'Infinity')), 25, 60$$,
  $$'MULTIPOINT M(0 0 0,1 0 1)', 25, 60$$,
  $$'LINESTRING M(0 0 0,1e61 0 1)', 25, 60$$,
  $$'SRID=4267;LINESTRING M(0 0 0,1 0 1)'::geography, 25, 60$$]) arguments;
