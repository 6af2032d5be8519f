-- frechet_average.
\i sql/setup.psql

CREATE FUNCTION average(VARIADIC lines text[]) RETURNS text
  RETURN (SELECT ST_AsText(frechet_average(curve(line)), 6) FROM unnest(lines) line);

-- Where the answer is plain.
SELECT * FROM (VALUES
  ('midway', average('0 0,100 0', '0 2,100 2')),
  ('a corner', average('0 0,100 0,100 100', '0 0,30 0,100 0,100 100', '0 0,100 0,100 70,100 100')),
  ('dense', average('0 0,100 0', (SELECT string_agg(x / 10.0 || ' 2', ',') FROM generate_series(0, 1000) x))),
  ('standing still', average('0 0,100 0', '0 2' || repeat(',50 2', 1000) || ',100 2')),
  ('a spike', average('0 0,100 0', '0 0,50 0,50 1e6,50 0,100 0')),
  ('a spike in each', average('0 0,20 0,20 50,20 0,100 0', '0 0,50 0,50 -50,50 0,100 0', '0 0,80 0,80 50,80 0,100 0')),
  ('a detour in each', average('0 0,10 0,10 9,20 9,20 0,100 0', '0 0,40 0,40 9,50 9,50 0,100 0', '0 0,70 0,70 9,80 9,80 0,100 0')),
  ('other ends', average('0 0,100 0', '0 -70,0 0,100 0', '40 0,100 0', '0 0,60 0', '0 0,190 0')),
  ('no member is whole', average('30 0,100 0', '0 0,70 0', '0 0,75 0', '25 0,100 0', '0 0,45 0,50 20,55 0,100 0')),
  ('most run east', average('0 0,100 0', '100 1,0 1', '0 2,100 2')),
  ('most run west', average('100 0,0 0', '0 1,100 1', '100 2,0 2')),
  ('out and back', average('0 0,100 0,20 0', '0 1,100 1,20 1', '0 2,100 2,20 2')),
  ('a loop', average('0 0,9 0,9 9,0 9,0 0', '0 0,0 9,9 9,9 0,0 0', '0 0,0 4,0 9,9 9,9 0,0 0')),
  ('two laps of 1, 2 and 3', average('0 0,9 0,9 9,0 0', '0 0' || repeat(',9 0,9 9,0 0', 2), '0 0' || repeat(',9 0,9 9,0 0', 3))),
  ('a loop begun elsewhere', average('0 0,9 0,9 9,0 9,0 0', '0 0,4 0,9 0,9 9,0 9,0 0', '9 9,0 9,0 0,9 0,9 9')),
  ('no length', average('0 0,0 0', '2 4,2 4'))) v (members, average);

-- Two runs of a square of 1,600 m, from opposite corners.
SELECT round(ST_Length(average('0 0,400 0,400 400,0 400,0 0', '400 400,0 400,0 0,400 0,400 400'))) AS metres;

-- Two runs of the same laps of 402 m, which drift by 2 m each. The average is nearer to each than the other is.
WITH runs AS (
  SELECT laps, run, ST_MakeLine(ST_Point(
           64 * cos(2 * pi() * i / 100) + 2 * sin(i * 0.037 * (1 + run * 0.31) + run),
           64 * sin(2 * pi() * i / 100) + 2 * cos(i * 0.029 * (1 + run * 0.17) + 2 * run)) ORDER BY i) AS geom
  FROM unnest('{2, 4, 10}'::int[]) laps, generate_series(1, 2) run, generate_series(0, laps * 100) i
  GROUP BY laps, run)
SELECT laps, round(ST_Length(typical) / 402) AS laps_of_average,
       greatest(typical <~> pair[1], typical <~> pair[2]) < (pair[1] <~> pair[2]) AS is_between
FROM (SELECT laps, frechet_average(geom) AS typical, array_agg(geom) AS pair FROM runs GROUP BY laps) averaged
ORDER BY laps;

-- Five recordings within 2 m of a route, some with fixes at (0 0), each in other places.
CREATE FUNCTION on_route(i integer, north float8) RETURNS geometry
  RETURN ST_Point(11 + i * 5 / 74600.0, 48 + (300 * sin(i / 50.0) + north) / 111200, 4326);
SELECT spoilt, spikes,
       frechet_average(geog) <~> (SELECT ST_MakeLine(on_route(i, 0) ORDER BY i)::geography
                                  FROM generate_series(0, 1000) i) < 3 AS keeps_to_route
FROM (SELECT spoilt, spikes, ST_MakeLine(
               CASE WHEN ride <= spoilt AND i IN (SELECT (ride * 150 + k * 97) % 990 + 5 FROM generate_series(1, spikes) k)
                    THEN ST_Point(0, 0, 4326) ELSE on_route(i, 2 * sin(i * 0.1 * ride)) END ORDER BY i)::geography AS geog
      FROM (VALUES (3, 1), (5, 1), (5, 10)) v (spoilt, spikes), generate_series(1, 5) ride, generate_series(0, 1000) i
      GROUP BY spoilt, spikes, ride) rides
GROUP BY spoilt, spikes ORDER BY spoilt, spikes;

-- One row gives itself, as a 2D line. NULL and empty rows are skipped, and gaps are bridged.
SELECT ST_AsEWKT(frechet_average(g::geometry)) AS geometry,
       ST_AsEWKT(frechet_average(g::geography)) AS geography
FROM (VALUES (1, 'SRID=4258;LINESTRING(0.1 0.2 3 4,0.1 0.2 5 6,7 8 9 10)'), (1, NULL), (1, 'POLYGON EMPTY'),
             (2, 'POINT(1 2)'), (3, 'MULTILINESTRING((0 0,1 0),(2 0,3 0))'),
             (4, NULL), (4, 'LINESTRING EMPTY')) v (id, g)
GROUP BY id ORDER BY id;
SELECT frechet_average(ST_Point(0, 0)) AS no_rows WHERE false;
SELECT ST_AsEWKT(frechet_average(g), 6) AS with_gaps FROM unnest(ARRAY[
  'SRID=3857;MULTILINESTRING((0 0,40 0),(60 0,100 0))', 'SRID=3857;LINESTRING M(0 2 5,100 2 6)']::geometry[]) g;

-- Three groups of noisy recordings at mixed rates. Every fourth runs backwards.
CREATE FUNCTION at_antimeridian(g geometry) RETURNS geography
  RETURN ST_ShiftLongitude(ST_Translate(ST_Scale(g, 1e-5, 1e-5), 179.995, 0));
CREATE TABLE route AS SELECT curve('0 0,600 0,700 400,300 500,300 900,1000 1000') AS truth;
CREATE TABLE rides AS
SELECT id, id % 3 AS route, g AS geom, at_antimeridian(g) AS geog
FROM route, generate_series(1, 60) id, jitter(ST_Segmentize(truth, 5 + 10 * (id % 5)), id, 8) ride,
     LATERAL (SELECT CASE id % 4 WHEN 0 THEN ST_Reverse(ride) ELSE ride END) turned (g);

-- Nearer to the truth than any member, also across the antimeridian.
SELECT route, frechet_average(geom) <~> truth < min(geom <~> truth) AS geometry,
       frechet_average(geog) <~> on_globe < min(geog <~> on_globe) AS geography
FROM rides, route AS known, at_antimeridian(truth) on_globe
GROUP BY route, truth, on_globe ORDER BY 1;

-- The same bytes in any order and under any plan.
CREATE VIEW averages AS
SELECT route, frechet_average(geom)::bytea AS geom, frechet_average(geog)::bytea AS geog FROM rides GROUP BY 1;
CREATE TABLE expected AS
SELECT route, frechet_average(geom ORDER BY id)::bytea AS geom, frechet_average(geog ORDER BY id)::bytea AS geog
FROM rides GROUP BY 1;
SELECT count(*) AS same_when_shuffled FROM expected NATURAL JOIN (
  SELECT route, frechet_average(geom ORDER BY noise(seed, id))::bytea AS geom,
         frechet_average(geog ORDER BY noise(seed, id))::bytea AS geog
  FROM rides, generate_series(1, 4) seed GROUP BY route, seed) shuffled;

SET enable_sort = off;
SET work_mem = '64kB';
SELECT plan('TABLE averages', 'ANALYZE,') -> 'Plan' @@ '$.Strategy == "Hashed" && $."Disk Usage" > 0' AS spills;
SELECT count(*) AS same_when_hashed FROM expected NATURAL JOIN averages;
RESET enable_sort;
RESET work_mem;

SELECT count(*) AS same_over_a_partition FROM expected NATURAL JOIN (
  SELECT route, (frechet_average(geom) OVER w)::bytea AS geom, (frechet_average(geog) OVER w)::bytea AS geog
  FROM rides WINDOW w AS (PARTITION BY route)) windowed;
SELECT every(growing::bytea = (SELECT frechet_average(geom) FROM rides WHERE id <= w.id)::bytea) AS growing,
       every(sliding::bytea = (SELECT frechet_average(geom) FROM rides WHERE id BETWEEN w.id - 2 AND w.id)::bytea) AS sliding
FROM (SELECT id, frechet_average(geom) OVER (ORDER BY id) AS growing,
             frechet_average(geom) OVER (ORDER BY id ROWS 2 PRECEDING) AS sliding
      FROM rides WHERE id <= 8) w;

-- Hundreds of members, each up to 5.7 off.
SELECT frechet_average(jitter(ST_Segmentize(truth, 40 + id % 7), id, 4)) <~> truth < 4 AS is_close
FROM route, generate_series(1, 400) id GROUP BY truth;

-- Over the pole, and between points that have no middle.
SELECT frechet_average(g) <~> 'LINESTRING(0 89,180 89)' < 1 AS over_the_pole
FROM unnest(ARRAY['LINESTRING(0.01 89,179.99 89)', 'LINESTRING(-0.01 89,-179.99 89)']::geography[]) g;
SELECT frechet_is_curve(frechet_average(g)) AS of_antipodes
FROM unnest(ARRAY['POINT(0 90)', 'POINT(0 -90)']::geography[]) g;

SELECT outcome(format('SELECT frechet_average(g) FROM unnest(ARRAY[%L, %L]::%s[]) g', 'SRID=4326;POINT(0 0)', bad, type))
FROM (VALUES ('POINT(0 0)', 'geometry'), ('SRID=4258;POINT(0 0)', 'geography'),
             ('SRID=4326;MULTIPOINT(0 0,1 1)', 'geometry'), ('SRID=4326;LINESTRING(0 0,1e61 0)', 'geometry'),
             ('MULTILINESTRING((1 0,0 0),(180 0,179 0))', 'geography')) v (bad, type);
