-- frechet_timed_passes. Tracks are written as "x y seconds".
\i sql/setup.psql

CREATE FUNCTION ride(fixes text) RETURNS geometry RETURN ('LINESTRING M(' || fixes || ')')::geometry;
-- Moves a drawing in metres to a place on the globe.
CREATE FUNCTION at_place(g geometry, place text) RETURNS geography
  RETURN ST_Transform(g, '+proj=aeqd +datum=WGS84 ' || place, 4326);
-- The start, the end and the shortfall of each pass.
CREATE FUNCTION timings(track anyelement, segment anyelement, distance float8 DEFAULT 25) RETURNS text
LANGUAGE sql AS $$
  SELECT coalesce(string_agg(concat_ws(', ', round(start_time::numeric, 3)::float8,
                                       round(end_time::numeric, 3)::float8,
                                       round(shortfall::numeric, 3)::float8), ' and '), 'none')
  FROM frechet_timed_passes(track, segment, distance)
$$;

CREATE TABLE examples (name text, track geometry, segment geometry);
INSERT INTO examples SELECT name, ride(track), curve(segment) FROM (VALUES
  ('rests after the finish', '-100 4 0,0 4 20,500 4 120,508 4 123,501 0 300,600 4 420', '0 0,500 0'),
  ('waits at the start', '-100 3 0,0 1 10,-3 4 40,-2 3 70,500 3 120,600 3 130', '0 0,500 0'),
  ('is just short', '5 2 0,497 2 50', '0 0,500 0'),
  ('turns in late', '20 100 0,20 0 10,600 0 68', '0 0,500 0'),
  ('laps that overlap', '0 0 0,400 0 40,0 300 90,0 0 120,400 0 160,0 300 210,0 0 240,100 0 250',
   '0 0,400 0,0 300,0 0,60 0'),
  ('a tiny segment, both ways', '-50 5 0,50 5 100,-50 5 200', '0 0,10 0'),
  ('a false start', '-10 0 0,10 0 2,-10 0 10,590 0 70', '0 0,500 0'),
  ('a detour', '-100 0 0,200 0 30,250 40 35,300 0 40,600 0 70', '0 0,500 0'),
  ('a loop within the distance', '-50 0 0,50 0 10', '0 0,10 0,10 10,0 0')) v(name, track, segment);

-- The globe gives the same in a city, on the antimeridian and at a pole.
SELECT name, timings(track, segment),
       (SELECT bool_and(timings(at_place(track, place), at_place(segment, place)) = timings(track, segment))
        FROM unnest(ARRAY['+lon_0=13 +lat_0=52', '+lon_0=179.998 +lat_0=-17', '+lat_0=90']) place) AS on_globe
FROM examples;

-- Every column. Z, M and the SRID are kept, and without M there are no times.
SELECT start_position, end_position, start_time, end_time, shortfall, distance, ST_AsEWKT(geom)
FROM unnest(ARRAY['LINESTRING ZM(0 0 10 1000,100 0 20 1100,200 0 40 1500)',
                  'LINESTRING Z(0 0 10,100 0 20,200 0 40)']) wkt,
     frechet_timed_passes(ST_SetSRID(wkt, 3857), 'SRID=3857;LINESTRING(50 1,125 1)', 2);

-- A quarter of the arrow may be missing at each end. A short segment is its own arrow.
SELECT timings(ride('6.25 0 0,493.75 0 50'), curve('0 0,500 0')) AS a_quarter,
       timings(ride('6.26 0 0,500 0 50'), curve('0 0,500 0')) AS more,
       timings(ride('2 0 0,8 0 6'), curve('0 0,8 0')) AS short_segment,
       timings(ride('2.1 0 0,8 0 6'), curve('0 0,8 0')) AS more;
SELECT distance, timings(ride('0 3 0,100 3 100'), curve('20 0,30 0'), distance) AS beside,
       timings(ride('0 0 0,100 0 100'), curve('20 0,30 0'), distance) AS along
FROM unnest(ARRAY[0, below(3), 3, 'Infinity']) distance;

-- Six laps of 1,600 m at 10 m/s, on a segment that runs on past its own start.
SELECT overlap, array_agg(round(end_time - start_time)) AS seconds
FROM ST_AddMeasure(curve('0 0' || repeat(',400 0,400 400,0 400,0 0', 6) || ',400 0'), 0, 1000) track,
     unnest('{0, 20, 30}'::int[]) overlap,
     frechet_timed_passes(track, curve('100 0,400 0,400 400,0 400,0 0,' || 100 + overlap || ' 0'), 25)
GROUP BY 1 ORDER BY 1;

-- A ride at 10 m/s rests for 3,000 s, with jitter. That counts only between the lines.
SELECT x AS rest_at, round(end_time - start_time) AS seconds
FROM unnest('{0, 250, 500}'::float8[]) x,
     LATERAL (SELECT ST_MakeLine(CASE k WHEN 0 THEN ST_MakePointM(-100, 0, -10)
                                        WHEN 1 THEN ST_MakePointM(x + 1, 0, x / 10)
                                        WHEN 3000 THEN ST_MakePointM(x - 1, 0, x / 10 + 3000)
                                        WHEN 3001 THEN ST_MakePointM(600, 0, 3060)
                                        ELSE ST_MakePointM(x + 3 * noise(1, k), 3 * noise(2, k), x / 10 + k)
                                 END ORDER BY k)
              FROM generate_series(0, 3001) k) ride (track),
     frechet_timed_passes(track, curve('0 0,500 0'), 25);

-- Nor does a pause count where the recording resumes at the very same point, on either line.
SELECT start_time, end_time, ST_M(ST_StartPoint(geom)) AS first_m, ST_M(ST_EndPoint(geom)) AS last_m
FROM frechet_timed_passes('MULTILINESTRING M((-100 0 0,0 0 10),(0 0 100,500 0 150),(500 0 300,600 0 310))',
                          'LINESTRING(0 0,500 0)', 25);

-- One edge of 222 km across the antimeridian, at a steady speed.
SELECT round(start_position::numeric, 4) AS start, round(end_position::numeric, 4) AS finish,
       round(start_time) AS start_time, round(end_time) AS end_time, ST_AsText(geom, 3)
FROM frechet_timed_passes('LINESTRING M(179 0 0,-179 0 2000)'::geography,
                          'LINESTRING(179.5 0.0001,-179.75 0.0001)', 20);

-- Bad input. Times are reported as they are.
SELECT outcome(format('SELECT count(*) FROM frechet_timed_passes(%s)', arguments)) FROM unnest(ARRAY[
  $$'LINESTRING(0 0,9 0)', 'LINESTRING(0 0,9 0)', -1$$,
  $$'LINESTRING(0 0,9 0)', 'LINESTRING(0 0,9 0)', 'NaN'$$,
  $$'LINESTRING(0 0,9 0)', 'MULTILINESTRING((0 0,1 0),(2 0,9 0))', 5$$,
  $$'MULTIPOINT(0 0,9 0)', 'LINESTRING(0 0,9 0)', 5$$,
  $$'SRID=3857;LINESTRING(0 0,9 0)', 'LINESTRING(0 0,9 0)', 5$$,
  $$'LINESTRING EMPTY', 'LINESTRING(0 0,9 0)', 5$$,
  $$'POINT(0 0)', 'LINESTRING(0 0,1 0)', 5$$]) arguments;
SELECT timings(ride('0 0 50,500 0 0'), curve('0 0,500 0')) AS going_back;
