-- Long edges on geography are split only as far as an answer needs. Distances split them fully, so
-- they are the reference for predicates, and sequential scans for indexes.
\i sql/setup.psql

-- Ten flights along each route, from metres to hundreds of kilometres off it.
CREATE TABLE routes (route int, geom geometry);
INSERT INTO routes VALUES
  (0, curve('8.57 50.03, -20 60, -30 58')), (1, curve('170 -10, -172 5')),
  (2, curve('10 80, -170 82, 90 85')), (3, curve('-10 0, 10 0')), (4, curve('90 -80, 90 -65'));
CREATE TABLE flights (id int, geog geography(Geometry, 4326));
INSERT INTO flights
SELECT 10 * route + k, CASE WHEN k % 4 = 3 THEN ST_Reverse(g) ELSE g END::geography
FROM routes, generate_series(0, 9) k, jitter(geom, k + 1, 1e-4 * 3 ^ k) g;
CREATE TABLE queries AS SELECT route, geom::geography AS q FROM routes;
ANALYZE flights;

SELECT count(*) AS pairs,
       bool_and(frechet_within(geog, q, whole) AND NOT frechet_within(geog, q, below(whole))) AS within,
       bool_and(frechet_within_undirected(geog, q, undirected)
                AND NOT frechet_within_undirected(geog, q, below(undirected))) AS undirected,
       bool_and(frechet_contains(geog, q, part) AND NOT frechet_contains(geog, q, below(part))) AS contains
FROM flights JOIN queries ON route = id / 10 OR id % 25 = 0, frechet_distance(geog, q) whole,
     frechet_distance_undirected(geog, q) undirected, frechet_subcurve_distance(geog, q) part;

-- Each search includes a tie: the distance is that of one of the flights.
CREATE TABLE searches AS
SELECT format('SELECT id FROM flights WHERE ' || call, q, frechet_distance(geog, q)) AS query
FROM flights JOIN queries ON route = id / 10 AND id % 10 IN (0, 5, 8),
     unnest(ARRAY['frechet_within(geog, %L::geography, %s)',
                  'frechet_within_undirected(geog, %L::geography, %s)',
                  'frechet_contains(geog, %L::geography, %s)',
                  'frechet_contains(%L::geography, geog, %s)']) call;
CREATE VIEW agreement AS
SELECT index_scan, bitmap_scan, count(*), min(rows) > 0 AS all_find_rows
FROM searches, compare_scans(query) GROUP BY 1, 2;

CREATE INDEX plain ON flights USING gist (geog);
TABLE agreement;
DROP INDEX plain;
CREATE INDEX ON flights USING gist (geog gist_frechet_geography_ops);
TABLE agreement;

SET enable_seqscan = off;
SELECT bool_and(ARRAY(SELECT id FROM flights ORDER BY geog <~> q LIMIT 6)
                = ARRAY(SELECT id FROM flights WHERE id / 10 = route
                        ORDER BY (geog <~> q) + 0 LIMIT 6)) AS nearest
FROM queries;
RESET enable_seqscan;

-- A toasted line is rejected by its first vertex, so only a search near it meets its antipodal edge.
CREATE TABLE stored (geog geography);
ALTER TABLE stored ALTER geog SET STORAGE EXTERNAL;
INSERT INTO stored SELECT ST_AddPoint(ST_Segmentize(curve('1 0, 0 0'), 0.001), ST_Point(179.99999, 0));
SELECT frechet_within(geog, 'POINT(50 0)', 1000) AS far FROM stored;
SELECT outcome($$SELECT frechet_within(geog, 'POINT(1 0)', 0) FROM stored$$) AS near;
