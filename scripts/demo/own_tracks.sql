-- The routes and overlaps of the table that load-tracks has filled. Run by own-tracks.
\set ON_ERROR_STOP on
\pset footer off
\pset pager off

CREATE TEMPORARY TABLE trips AS
SELECT id, left(concat_ws(': ', regexp_replace(file, '.*/', ''), name), 40) AS label,
       ST_Length(geog) AS metres,
       1 + frechet_cluster(geog, 50, fraction => 0.8) OVER (ORDER BY id) AS route
FROM tracks;

CREATE TEMPORARY TABLE routes AS
SELECT route, count(*) AS tracks, min(id) AS first_id, avg(metres) AS metres
FROM trips GROUP BY route;

SELECT sum(tracks) AS tracks, count(*) AS routes, count(*) FILTER (WHERE tracks > 1) AS repeated
FROM routes \gset

\echo '\n== Routes: tracks that follow each other within 50 metres for 80% of the way\n'
\echo 'Tracks:' :tracks'. Routes:' :routes'. Taken more than once:' :repeated'. The most frequent:\n'
SELECT r.route, tracks, round(r.metres::numeric / 1000, 1) AS km, label AS first_track
FROM routes r JOIN trips ON id = first_id ORDER BY tracks DESC, r.route LIMIT 15;

\echo '== Overlaps: where those routes run within 25 metres of another, in the same direction\n'
SELECT a.route, b.route AS other_route, label AS its_first_track, stretches,
       round(shared::numeric / 1000, 1) AS shared_km,
       round(100 * frechet_coverage(ta.geog, tb.geog, 25)) AS percent_of_route
FROM (SELECT * FROM routes ORDER BY tracks DESC, route LIMIT 15) a
JOIN tracks ta ON ta.id = a.first_id
JOIN tracks tb ON tb.id <> ta.id AND frechet_shares_path(ta.geog, tb.geog, 25)
JOIN routes b ON b.first_id = tb.id AND (b.tracks, a.route) < (a.tracks, b.route)
JOIN trips ON trips.id = tb.id,
LATERAL (SELECT count(*) AS stretches, sum(ST_Length(geom)) AS shared
         FROM frechet_shared_paths(ta.geog, tb.geog, 25)) paths
ORDER BY shared DESC, 1, 2 LIMIT 15;
