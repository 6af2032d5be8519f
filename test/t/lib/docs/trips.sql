-- The data behind docs/trips.md, drawn as "x y seconds" in metres from a point in Berlin.

CREATE FUNCTION pg_temp.in_berlin(shape geometry) RETURNS geometry
  RETURN ST_Transform(shape, '+proj=aeqd +lon_0=13.4 +lat_0=52.5 +datum=WGS84', 4326);

-- A fix every 10 s from 08:00 UTC. The van has a red light, a spike of three fixes, a delivery with
-- a change of parking space, a fix at (0 0), and ten minutes without a signal.
CREATE TABLE points AS
SELECT second::bigint AS id, 'van' AS device,
       timestamptz '2024-05-01 08:00 UTC' + second * interval '1 s' AS recorded,
       ST_X(fix) AS lon, ST_Y(fix) AS lat
FROM geometry('LINESTRING M(0 0 0,3000 0 300,3000 0 360,6000 0 660,6000 0 1560,6000 120 1580,6000 120 2100,
                            6000 3120 2400,6000 9120 3000,6000 10920 3180)') day,
     generate_series(0, 3180, 10) second,
     pg_temp.in_berlin(ST_Translate(ST_GeometryN(ST_LocateAlong(day, second), 1), 0,
                                    CASE WHEN second BETWEEN 100 AND 120 THEN 3000 ELSE 0 END)) fix
WHERE second NOT BETWEEN 2401 AND 2999;
UPDATE points SET lon = 0, lat = 0 WHERE id = 2200;

-- A good ride, one with a spike of two fixes, and a train at 70 m/s.
CREATE TABLE tracks AS
SELECT id::bigint,
       pg_temp.in_berlin(ST_MakeLine(ST_PointM(speed * second, CASE WHEN second IN (50, 51) THEN spike ELSE 0 END,
                                               second) ORDER BY second))::geography AS geog
FROM (VALUES (1, 8, 0), (2, 8, 1000), (3, 70, 0)) rides (id, speed, spike), generate_series(0, 200) second
GROUP BY id;
