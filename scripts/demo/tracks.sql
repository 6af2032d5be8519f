-- Generates the tables "routes" and "tracks": GPS recordings of trips through a city.
-- The work is done in metres (UTM zone 33N), then stored as longitude and latitude.

DO $$ BEGIN PERFORM setseed(0.42); END $$;

-- Routes leave one of four depots along a street grid, so many of them share a start and an area.
CREATE TABLE routes AS
WITH blocks AS (
  SELECT id, step, (step > 1)::int * (120 + 280 * random()) AS length,
         id * pi() / 2 + 0.3 + pi() / 2 * floor(0.8 * (1 + random() - random()))
           + 0.2 * (random() - 0.5) AS heading
  FROM generate_series(1, 40) id, generate_series(1, 25) step
), corners AS (
  SELECT id, step, ST_Point(390000 + id % 4 * 900 + sum(length * cos(heading)) OVER route,
                            5820000 + sum(length * sin(heading)) OVER route, 32633) AS point
  FROM blocks WINDOW route AS (PARTITION BY id ORDER BY step)
)
SELECT id, ST_MakeLine(point ORDER BY step) AS utm FROM corners GROUP BY id;

-- Each trip has its own sampling rate and receiver noise. Some go the other way, and some make a
-- detour round one corner.
CREATE TABLE tracks AS
WITH trips AS MATERIALIZED (
  SELECT id, 1 + id % 40 AS route, 15 + 45 * random() AS spacing, 2 + 5 * random() AS noise,
         random() AS luck, 3 + floor(18 * random())::int AS corner, 60 + 200 * random() AS detour
  FROM generate_series(1, 4000) id
), paths AS MATERIALIZED (
  SELECT trips.*, kind, CASE kind
           WHEN 'direct' THEN utm
           WHEN 'reversed' THEN ST_Reverse(utm)
           ELSE ST_SetPoint(utm, corner, ST_Translate(ST_PointN(utm, corner + 1), detour, detour))
         END AS path
  FROM trips JOIN routes ON routes.id = route, LATERAL (
    SELECT CASE WHEN luck < 0.6 THEN 'direct' WHEN luck < 0.8 THEN 'reversed' ELSE 'detour' END
  ) _ (kind)
)
SELECT id, route, kind, utm, ST_Transform(utm, 4326)::geography AS geog
FROM paths, LATERAL (
  SELECT ST_MakeLine(ST_Translate(
           ST_LineInterpolatePoint(path, greatest(0, least(1, (fix + random() - 0.5) / fixes))),
           2 * noise * (random() + random() + random() - 1.5),
           2 * noise * (random() + random() + random() - 1.5)) ORDER BY fix) AS utm
  FROM ceil(ST_Length(path) / spacing) fixes, generate_series(0, fixes::int) fix
) recording;

ALTER TABLE routes ADD geog geography GENERATED ALWAYS AS (ST_Transform(utm, 4326)) STORED;
