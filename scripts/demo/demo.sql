-- A similarity search over generated GPS tracks. Run by "make demo".
\set ON_ERROR_STOP on
\pset footer off
\pset pager off
SET client_min_messages = warning;
CREATE EXTENSION frechet CASCADE;

\echo 'Generating GPS tracks: trips along 40 routes, some reversed and some with a detour.\n'
\ir tracks.sql
-- Each trip gets seconds in M, at a speed of its own from 4 to 9 m/s.
ALTER TABLE tracks ALTER geog TYPE geography
  USING ST_AddMeasure(geog::geometry, 0, ST_Length(utm) / (4 + id * 7919 % 1009 / 200.0));
SELECT count(*) AS tracks, sum(ST_NPoints(utm)) AS fixes,
       round(sum(ST_Length(utm)) / 1000) AS kilometres
FROM tracks;

\set route '(SELECT geog FROM routes WHERE id = 7)'
\set route_utm '(SELECT utm FROM routes WHERE id = 7)'
\set index 'CREATE INDEX tracks_frechet ON tracks USING gist (geog gist_frechet_geography_ops)'
\set search 'SELECT route, kind, count(*) FROM tracks\nWHERE frechet_within(geog, ' :route ', 50)\nGROUP BY route, kind'
\set nearest 'SELECT id, kind, round((geog <~> ' :route ')::numeric, 1) AS metres\nFROM tracks ORDER BY geog <~> ' :route ' LIMIT 5'
\set trip '(SELECT geog FROM tracks WHERE id = 6)'
\set sharing 'SELECT route, count(*) AS trips,\n       round(100 * avg(frechet_coverage(' :trip ', geog, 25))) AS percent_shared\nFROM tracks WHERE frechet_shares_path(' :trip ', geog, 25, min_span => 200)\nGROUP BY route ORDER BY percent_shared DESC, route'
\set leaderboard 'SELECT rank() OVER (ORDER BY end_time - start_time), t.id AS trip,\n       round((end_time - start_time)::numeric, 1) AS seconds\nFROM segments s JOIN tracks t ON frechet_contains(t.geog, s.geog, 25),\n     frechet_timed_passes(t.geog, s.geog, 25)\nORDER BY rank LIMIT 5'
\set matching 'SELECT part, count(*) AS edges, (array_agg(edge ORDER BY seq))[:5] AS first_edges,\n       round(sum(ST_Length(geom))) AS metres, bool_and(matched) AS within_50_m\nFROM frechet_map_match(''TABLE roads'', (SELECT geog FROM tracks WHERE id = 7), 50)\nGROUP BY part'

\echo '== Index the tracks\n'
\echo :index';'
\timing on
:index;
\timing off
ANALYZE;

\echo '\n== Which tracks stay within 50 metres of route 7, from its start to its end?\n'
\echo :search';\n'
:search;
EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) :search;

\echo '== Which five tracks follow it most closely?\n'
\echo :nearest';\n'
:nearest;
EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) :nearest;

\echo '== Which trips share a road with this one? Trip 6, for at least 200 metres, by their route\n'
\echo :sharing';\n'
:sharing;
EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) :sharing;

\echo '== Who was fastest on a segment? It is the middle fifth of route 7, timed from line to line\n'
CREATE TABLE segments AS
SELECT ST_Transform(ST_LineSubstring(utm, 0.4, 0.6), 4326)::geography AS geog FROM routes WHERE id = 7;
ANALYZE segments;
\echo :leaderboard';\n'
:leaderboard;

\echo '== Which roads did trip 7 take? The roads are the 40 routes, split where they cross\n'
CREATE TABLE roads AS
SELECT path[1] AS id, ST_Transform(geom, 4326)::geography AS geom
FROM ST_Dump((SELECT ST_Node(ST_Collect(utm)) FROM routes));
\echo :matching';\n'
:matching;

\echo '== Beside ST_FrechetDistance, on the same tracks projected to UTM\n'
\echo 'It compares vertices only, so it overstates distances from a route with few vertices.\n'
SELECT id, kind, round(frechet_distance(utm, :route_utm)::numeric, 1) AS frechet_distance,
       round(ST_FrechetDistance(utm, :route_utm)::numeric, 1) AS "ST_FrechetDistance"
FROM tracks WHERE route = 7 ORDER BY id LIMIT 6;

CREATE FUNCTION timed(condition text, OUT tracks bigint, OUT milliseconds numeric)
LANGUAGE plpgsql AS $$
DECLARE
  start timestamptz := clock_timestamp();
BEGIN
  EXECUTE 'SELECT count(*) FROM tracks WHERE ' || condition INTO tracks;
  milliseconds := round(1000 * extract(epoch FROM clock_timestamp() - start), 1);
END $$;

CREATE INDEX ON tracks USING gist (utm gist_frechet_ops);
SELECT search, timed.*
FROM (VALUES
  ('frechet_within, 50 m', format('frechet_within(utm, %s, 50)', :'route_utm')),
  ('ST_FrechetDistance <= 50', format('ST_FrechetDistance(utm, %s) <= 50', :'route_utm')),
  ('the same, after a box test, on the route cut into 20 m edges',
   format('utm @ ST_Expand(%1$s, 50) AND ST_FrechetDistance(utm, ST_Segmentize(%1$s, 20)) <= 50',
          :'route_utm'))
) searches (search, condition), timed(condition);
