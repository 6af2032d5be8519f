-- Generated tracks under both index classes, and searches on them.

-- From -0.5 to 0.5.
CREATE FUNCTION noise(seed integer, draw integer) RETURNS float8 IMMUTABLE PARALLEL SAFE
  RETURN hashint8(seed * 100003::bigint + draw) / 2.0::float8 ^ 32;

-- A trip along route number seed % 20. Some are long enough to be toasted, and a few are NULL,
-- empty or a point.
CREATE FUNCTION track(seed integer) RETURNS geometry IMMUTABLE PARALLEL SAFE
  RETURN CASE seed % 101
    WHEN 98 THEN NULL
    WHEN 99 THEN 'SRID=4326;LINESTRING EMPTY'::geometry
    WHEN 100 THEN ST_Point(13 + noise(seed, 0) / 10, 52, 4326)
    ELSE (
      SELECT ST_MakeLine(ST_Point(
               13 + seed % 4 * 0.004 + along * 0.03 + spread * noise(seed, 2 * step),
               52 + 0.005 * sin(along * (2 + seed % 5)) + spread * noise(seed, 2 * step + 1),
               4326) ORDER BY step)
      FROM (VALUES (CASE WHEN seed % 53 = 0 THEN 600 ELSE 3 + seed % 47 END,
                    0.0002::float8 * (1 + seed % 7))) trip (steps, spread),
           generate_series(0, steps) step,
           LATERAL (VALUES (step::float8 / steps)) fix (along))
  END;

CREATE TABLE tracks (
  id serial PRIMARY KEY,
  geom geometry,
  geog geography GENERATED ALWAYS AS (geom::geography) STORED
);
INSERT INTO tracks (geom) SELECT track(seed) FROM generate_series(1, 1500) seed;
CREATE INDEX tracks_geom ON tracks USING gist (geom gist_frechet_ops);
CREATE INDEX tracks_geog ON tracks USING gist (geog gist_frechet_geography_ops);

CREATE TABLE queries AS
SELECT query, route, route::geography AS route_geog
FROM generate_series(1, 4) query, track(query * 7) route;

ANALYZE tracks, queries;

-- Each view INDEX_KIND searches through that index, which is rescanned for every query. Its twin
-- INDEX_KIND_expected reads every row, since no index is used through an OFFSET.
DO $$
DECLARE
  search record;
BEGIN
  FOR search IN
    SELECT *
    FROM (VALUES ('geom', 'route', 0.001), ('geog', 'route_geog', 90)) class (col, route, radius),
         (VALUES ('', 'tracks'), ('_expected', '(TABLE tracks OFFSET 0) every')) twin (suffix, source)
  LOOP
    EXECUTE format(
      'CREATE VIEW tracks_%1$s_range%2$s AS
       SELECT query, ARRAY(SELECT id FROM %3$s WHERE frechet_within(%1$s, %4$s, %5$s)
                           ORDER BY -id) AS answer
       FROM queries;
       CREATE VIEW tracks_%1$s_nearest%2$s AS
       SELECT query, ARRAY(SELECT %1$s <~> %4$s FROM %3$s ORDER BY 1 LIMIT 10) AS answer
       FROM queries',
      search.col, search.suffix, search.source, search.route, search.radius);
  END LOOP;
END $$;
