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
CREATE INDEX tracks_solid ON tracks USING gist (ST_Force3DZ(geom) gist_frechet_ops);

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
    FROM (VALUES ('geom', 'geom', 'route', 0.001), ('geog', 'geog', 'route_geog', 90),
                 ('solid', 'ST_Force3DZ(geom)', 'ST_Force3DZ(route)', 0.001)
         ) class (name, col, route, radius),
         (VALUES ('within', 'id FROM %s WHERE frechet_within(%s, %s, %s) ORDER BY -id'),
                 ('undirected', 'id FROM %s WHERE frechet_within_undirected(%s, %s, %s) ORDER BY -id'),
                 ('contains', 'id FROM %s WHERE frechet_contains(%s, %s, %s) ORDER BY -id'),
                 ('closed', 'id FROM %s WHERE frechet_within_closed(%s, %s, %s) ORDER BY -id'),
                 ('shares', 'id FROM %s WHERE frechet_shares_path(%s, %s, %s, 12 * %4$s) ORDER BY -id'),
                 ('similar', 'id FROM %s WHERE frechet_similar(%s, %s, %s) ORDER BY -id'),
                 ('3d', 'id FROM %s WHERE frechet_within_3d(%s, %s, %s) ORDER BY -id'),
                 ('nearest', '%2$s <~> %3$s FROM %1$s ORDER BY 1 LIMIT 10')) kind (kind, query),
         (VALUES ('', 'tracks'), ('_expected', '(TABLE tracks OFFSET 0) every')) twin (suffix, source)
    WHERE (name = 'solid') = (kind = '3d')
  LOOP
    EXECUTE format('CREATE VIEW tracks_%s_%s%s AS SELECT query, ARRAY(SELECT %s) AS answer FROM queries',
                   search.name, search.kind, search.suffix,
                   format(search.query, search.source, search.col, search.route, search.radius));
  END LOOP;
END $$;
