-- The data behind docs/segments.md, drawn as "x y seconds" in metres from a point in Berlin.

CREATE FUNCTION pg_temp.in_berlin(line geometry) RETURNS geography
  RETURN ST_Transform(line, '+proj=aeqd +lon_0=13.4 +lat_0=52.5 +datum=WGS84', 4326);

CREATE TABLE segments AS SELECT name, pg_temp.in_berlin(line::geometry) AS geog FROM (VALUES
  ('climb', 'LINESTRING(0 0,1000 0)'),
  ('descent', 'LINESTRING(1000 0,0 0)'),
  ('lap', 'LINESTRING(1300 0,1600 0,1600 400,1200 400,1200 0,1360 0)')) v(name, line);

CREATE TABLE rides AS
SELECT id::bigint, rider, pg_temp.in_berlin(line::geometry) AS geog FROM (VALUES
  (1, 'regular', 'LINESTRING M(-200 3 0,1200 3 175)'),
  (2, 'regular', 'LINESTRING M(-200 -4 0,1200 -4 210)'),
  (3, 'rested', 'LINESTRING M(-200 2 0,1010 2 121,1001 0 721,1200 0 760)'),
  (4, 'paused', 'MULTILINESTRING M((-900 0 0,-700 0 40),(-100 5 500,1100 5 740))'),
  (5, 'short', 'LINESTRING M(-200 0 0,980 0 90,980 -200 110)')) v(id, rider, line);

-- At 10 m/s, from 08:00 UTC.
CREATE TABLE uploads AS
SELECT 6::bigint AS id, 'regular' AS rider,
       pg_temp.in_berlin(ST_AddMeasure(line, start, start + ST_Length(line) / 10)) AS geog
FROM geometry('LINESTRING(-200 0' || repeat(',1600 0,1600 400,1200 400,1200 0', 3) || ',1500 0)') line,
     date_part('epoch', timestamptz '2024-05-01 08:00 UTC') start;
