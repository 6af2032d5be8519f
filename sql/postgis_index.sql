-- Plain PostGIS indexes prefilter for the predicates.
\i sql/setup.psql

CREATE TABLE tracks AS
SELECT id, ST_SetSRID(ST_Force3D(geom, id % 3), 3857)::geometry(LineStringZ, 3857) AS geom,
       ST_Scale(geom, 0.001, 0.001)::geography(LineString, 4326) AS geog
FROM trips(2000, 200);
CREATE INDEX plain ON tracks USING gist (geom);
CREATE INDEX plain_geography ON tracks USING gist (geog);
CREATE TABLE routes AS SELECT * FROM tracks WHERE id % 199 = 1;
ANALYZE tracks, routes;
SELECT geom AS q, geog AS place FROM tracks WHERE id = 11 \gset

-- Plans on default settings. %1$s is the query as geometry, and %2$s as geography.
SELECT condition, substring(scans(query) FROM 'plain\w*') AS index, c.rows > 0 AS found,
       c.index_scan, c.bitmap_scan
FROM unnest(ARRAY[
  'frechet_within(geom, %1$s, 2)', 'frechet_within(%1$s, geom, 2)',
  'frechet_within_3d(geom, %1$s, 2)', 'frechet_within_undirected(%1$s, geom, 2)',
  'frechet_contains(geom, %1$s, 2)', 'frechet_contains(%1$s, geom, 2)',
  'frechet_within(geog, %2$s, 200)', 'frechet_within(%2$s, geog, 200)',
  'frechet_within_undirected(geog, %2$s, 200)',
  'frechet_contains(geog, %2$s, 200)', 'frechet_contains(%2$s, geog, 200)']) condition,
  format('SELECT id FROM tracks WHERE ' || condition, quote_literal(:'q') || '::geometry',
         quote_literal(:'place') || '::geography') query,
  compare_scans(query) c;

-- Joins, with a distance that varies by the outer row.
SELECT condition, substring(scans(query) FROM 'plain\w*') AS index, c.rows > 0 AS found,
       c.index_scan, c.bitmap_scan
FROM unnest(ARRAY[
  'frechet_within(t.geom, r.geom, r.id % 4)', 'frechet_within(r.geom, t.geom, 2)',
  'frechet_within(t.geog, r.geog, r.id % 300)', 'frechet_contains(r.geog, t.geog, 150)']) condition,
  concat('SELECT r.id, t.id FROM routes r JOIN tracks t ON ', condition) query, compare_scans(query) c;

-- A distance that varies by the indexed row cannot narrow the search.
SELECT scans(format('SELECT id FROM tracks WHERE frechet_within(geom, %L, id %% 3)', :'q'));

-- Parameters of a generic plan, NULL and empty ones included.
SET plan_cache_mode = force_generic_plan;
PREPARE near(geometry, float8) AS SELECT count(*) FROM tracks WHERE frechet_within(geom, $1, $2);
PREPARE near_place(geography, float8) AS SELECT count(*) FROM tracks WHERE frechet_within($1, geog, $2);
SELECT substring(scans(format('EXECUTE near(%L, 2)', :'q')) FROM 'plain\w*') AS geometry,
       substring(scans(format('EXECUTE near_place(%L, 2)', :'place')) FROM 'plain\w*') AS geography;
SELECT outcome(format('EXECUTE near(%L, 2)', :'q'))::int
         = count(*) FILTER (WHERE geom <~> :'q' <= 2) AS geometry,
       outcome(format('EXECUTE near_place(%L, 200)', :'place'))::int
         = count(*) FILTER (WHERE geog <~> :'place' <= 200) AS geography
FROM tracks;
SELECT arguments, outcome('EXECUTE near' || arguments) FROM unnest(ARRAY[
  $$('SRID=3857;POINT(0 0)', 'Infinity')$$, $$_place('POINT(180 0)', 'Infinity')$$,
  $$(NULL, 1)$$, $$('SRID=3857;POINT(0 0)', NULL)$$,
  $$('SRID=3857;POINT EMPTY', 'Infinity')$$, $$_place('POINT EMPTY', 'Infinity')$$,
  $$('SRID=3857;POINT(0 0)', -1)$$, $$_place('POINT(0 0)', 'NaN')$$,
  $$('SRID=3857;MULTIPOINT(0 0)', 1)$$,
  -- The column declares its SRID, so a query in another raises even though no box is near it.
  $$('SRID=4326;POINT(170 80)', 1)$$, $$_place('SRID=4269;POINT(170 80)', 1)$$]) arguments;
RESET plan_cache_mode;

-- The conditions are tighter than overlap with the grown box.
SELECT jsonb_path_query_first(
         plan(format('SELECT id FROM tracks WHERE frechet_within(geom, %L, 2)', :'q'), 'ANALYZE,'),
         'strict $.** ? (exists(@."Rows Removed by Filter"))."Rows Removed by Filter"')::int
       < count(*) / 4 AS few_false_candidates
FROM tracks WHERE geom && ST_Expand(:'q'::geometry, 2);

-- Other operator classes are left alone.
DROP INDEX plain;
CREATE INDEX ON tracks USING gist (geom gist_geometry_ops_nd);
CREATE INDEX ON tracks USING spgist (geom);
CREATE INDEX ON tracks USING brin (geom);
SELECT rows > 0 AS found, index_scan, bitmap_scan
FROM compare_scans(format('SELECT id FROM tracks WHERE frechet_within(geom, %L, 2)', :'q'));
