-- The data behind docs/transit.md, drawn in metres east and north of a point in Berlin.

CREATE FUNCTION pg_temp.in_berlin(geom geometry) RETURNS geometry
  RETURN ST_Transform(geom, '+proj=aeqd +lon_0=13.4 +lat_0=52.5 +datum=WGS84', 4326);

-- The route runs 3 km east, and back along the same street.
CREATE TABLE shapes AS
SELECT 'out and back' AS shape_id, path[1] AS shape_pt_sequence,
       ST_X(geom) AS shape_pt_lon, ST_Y(geom) AS shape_pt_lat
FROM ST_DumpPoints(pg_temp.in_berlin('LINESTRING(0 0,3000 0,0 0)'));

CREATE TABLE trips AS
SELECT unnest(ARRAY['morning', 'evening']) AS trip_id, 'out and back' AS shape_id;

CREATE TABLE stops AS
SELECT path[1] AS stop_id, ST_X(geom) AS stop_lon, ST_Y(geom) AS stop_lat
FROM ST_DumpPoints(pg_temp.in_berlin('MULTIPOINT(-1 -8,1200 -8,3008 0,1200 8,0 8)'));

CREATE TABLE stop_times AS SELECT trip_id, stop_id, 10 * stop_id AS stop_sequence FROM trips, stops;

-- The evening bus makes a detour, and is still on its way.
CREATE TABLE fixes AS
SELECT vehicle, trip_id, start + (path[1] - 1) * interval '2 minutes' AS at,
       ST_X(geom) AS lon, ST_Y(geom) AS lat
FROM (VALUES ('bus 1', 'morning', timestamptz '2024-05-01 08:00 UTC',
              '0 0,600 3,1200 -4,1800 2,2400 0,3000 0,2400 5,1800 -3,1200 2,600 4,0 0'),
             ('bus 2', 'evening', '2024-05-01 18:00 UTC',
              '0 0,600 3,1000 400,1900 400,2400 0,3000 0,2400 5,1800 -3'))
       run(vehicle, trip_id, start, vertices),
     ST_DumpPoints(pg_temp.in_berlin('MULTIPOINT(' || vertices || ')'));

-- The best ride takes 120 s for each km. Today's takes 100 s for the first, and then 150 s.
CREATE TABLE rides AS
SELECT name, pg_temp.in_berlin(ST_Segmentize(line::geometry, 10))::geography AS geog
FROM (VALUES ('best', 'LINESTRING M(0 0 5000,3200 0 5384)'),
             ('today', 'LINESTRING M(1 3 9000,1001 3 9100,3101 3 9415)')) ride(name, line);
