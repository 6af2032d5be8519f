-- Rows that are no ordinary curve, and other SRIDs, under the Frechet index.
\i sql/setup.psql

CREATE TABLE odd AS SELECT * FROM (VALUES
  (1, 'LINESTRING(0 0,0.01 0)'::geometry), (2, 'POINT(0 0)'), (3, 'LINESTRING(0.02 0,0.02 0)'),
  (4, 'MULTILINESTRING((0 0,0.02 0),(0.02 0,0.04 0))'),
  (5, NULL), (6, 'POINT EMPTY'), (7, 'LINESTRING EMPTY'), (8, 'POLYGON EMPTY'),
  (9, 'POLYGON((0 0,1 0,1 1,0 0))'), (10, 'MULTILINESTRING((0 0,1 0),(2 0,3 0))'),
  (11, 'LINESTRING(0 0,NaN 0)'), (12, 'MULTIPOINT(0 0)')) v(kind, geom);

-- They fail no build, insert or update, even when they fill whole pages.
CREATE TABLE tracks AS
SELECT kind, geom, geom::geography AS geog FROM odd, generate_series(1, 150) ORDER BY kind;
CREATE INDEX ON tracks USING gist (geom gist_frechet_ops);
CREATE INDEX ON tracks USING gist (geog gist_frechet_geography_ops);
INSERT INTO tracks SELECT kind, geom, geom FROM generate_series(1, 150) k, odd ORDER BY k;
INSERT INTO tracks VALUES (13, 'CIRCULARSTRING(0 0,1 1,2 0)', 'LINESTRING(0 0,179.99999 0)'),
                          (14, 'POINT(1e61 0)', 'SRID=4277;POINT(0 0)');
UPDATE tracks SET geom = ST_Reverse(geom), geog = 'MULTIPOINT(1 1)' WHERE kind = 9;
VACUUM ANALYZE tracks;

-- An index scan skips the rows on which a sequential scan raises.
SET enable_seqscan = off;
SELECT kind, count(*) FROM tracks WHERE frechet_within(geom, 'POINT(0 0)', 'Infinity') GROUP BY 1 ORDER BY 1;
SELECT kind, count(*) FROM tracks WHERE frechet_within(geog, 'POINT(0 0)', 1200) GROUP BY 1 ORDER BY 1;
SELECT count(*) FROM tracks WHERE frechet_within(geom, 'POINT EMPTY', 'Infinity');
SELECT count(*) FROM tracks WHERE geom IS NULL;
SELECT outcome($$SELECT count(*) FROM tracks WHERE frechet_within(geom, 'POINT(0 0)', 1) IS TRUE$$);

-- They come last in a nearest-neighbour search, which raises only if it gets that far.
SELECT kind, d, count(*)
FROM (SELECT kind, geom <~> 'POINT(0 0)' AS d FROM tracks ORDER BY 2 LIMIT 1200) t GROUP BY 1, 2 ORDER BY 2;
SELECT outcome($$SELECT count(d) FROM (SELECT geom <~> 'POINT(0 0)' AS d FROM tracks ORDER BY 1) t$$)
       LIKE '22%' AS raises;
RESET enable_seqscan;

-- With only NULL and empty ones left, all scans succeed and agree.
DELETE FROM tracks WHERE kind > 8;
SELECT query, c.* FROM unnest(ARRAY[
  $$SELECT kind FROM tracks WHERE frechet_within(geom, 'POINT(0 0)', 0.02)$$,
  $$SELECT kind FROM tracks WHERE frechet_contains(geog, 'POINT(0.02 0)', 1)$$,
  $$SELECT kind FROM tracks WHERE frechet_contains('LINESTRING(0 0,0.03 0)', geom, 0)$$,
  $$SELECT geom <~> 'POINT(0 0)' FROM tracks ORDER BY 1 LIMIT 1500$$,
  $$SELECT geog <~~> 'POINT(0 0)' FROM tracks ORDER BY 1 LIMIT 3000$$,
  $$SELECT geom <~> 'POINT EMPTY' FROM tracks ORDER BY 1 LIMIT 3$$]) query, compare_scans(query) c;

-- Bad queries raise as they do without the index.
SET enable_seqscan = off;
SELECT clause, outcome('SELECT kind FROM tracks ' || clause) FROM unnest(ARRAY[
  $$WHERE frechet_within(geom, 'SRID=3857;POINT(900 900)', 1)$$,
  $$WHERE frechet_contains(geom, 'SRID=3857;POINT(900 900)', 1)$$,
  $$WHERE frechet_within(geog, 'SRID=4269;POINT(90 9)', 1)$$,
  $$ORDER BY geom <~> 'SRID=3857;POINT(900 900)' LIMIT 1$$,
  $$WHERE frechet_within(geom, 'POINT(900 900)', -1)$$,
  $$WHERE frechet_within(geom, 'MULTIPOINT(900 900)', 1)$$,
  $$ORDER BY geom <~> 'POINT(NaN 0)' LIMIT 1$$]) clause;

-- They raise only once a row is tested.
CREATE TABLE vacant (LIKE tracks INCLUDING INDEXES);
SELECT count(*) FROM vacant WHERE frechet_within(geom, 'MULTIPOINT(0 0)', -1);
SELECT kind FROM tracks WHERE kind > 99 ORDER BY geom <~> 'MULTIPOINT(0 0)' LIMIT 1;

-- A condition on the outer row guards the search, with either index. Kinds 1 and 2 match 300 rows each.
CREATE VIEW guarded AS
SELECT o.kind, count(t.kind)
FROM odd o LEFT JOIN tracks t
  ON frechet_is_curve(o.geom) AND 2 - o.kind >= 0 AND frechet_within(t.geom, o.geom, (2 - o.kind) * 1e-9)
GROUP BY 1 HAVING count(t.kind) > 0 OR o.kind > 9 ORDER BY 1;
SELECT scans('TABLE guarded') LIKE '%tracks_geom_idx%' AS indexed, * FROM guarded;
BEGIN;
DROP INDEX tracks_geom_idx;
CREATE INDEX plain ON tracks USING gist (geom);
SELECT scans('TABLE guarded') LIKE '%plain%' AS indexed, * FROM guarded;
ROLLBACK;

-- Empty and NULL rows tie, so a second distance orders them.
CREATE TABLE pairs AS
SELECT id, (ARRAY[NULL, 'POINT EMPTY', 'POINT(9 9)']::geometry[])[1 + id % 3] AS geom, ST_Point(id, 0) AS other
FROM generate_series(1, 9) id;
CREATE INDEX ON pairs USING gist (geom gist_frechet_ops, other gist_frechet_ops);
CREATE VIEW ordered AS SELECT id FROM pairs ORDER BY geom <~> 'POINT(0 0)', other <~> 'POINT(0 0)' LIMIT 9;
SELECT scans('TABLE ordered'), ARRAY(TABLE ordered);

-- One row in another SRID makes a range search raise, unless a filter removes it.
INSERT INTO tracks VALUES (20, 'SRID=3857;POINT(900 900)');
SELECT outcome($$SELECT count(*) FROM tracks WHERE frechet_within(geom, 'POINT(0 0)', 0)$$);
SELECT outcome($$SELECT count(*) FROM tracks WHERE kind > 1 AND frechet_within(geom, 'POINT(0 0)', 0)$$);
SELECT outcome($$SELECT count(*) FROM tracks WHERE ST_SRID(geom) = 0 AND frechet_within(geom, 'POINT(0 0)', 0)$$);
SELECT kind FROM tracks WHERE ST_SRID(geom) = 0 ORDER BY geom <~> 'POINT(0 0)' LIMIT 1;
-- A deleted one does not, and a partial index avoids it.
BEGIN;
DELETE FROM tracks WHERE kind = 20;
SELECT count(*) FROM tracks WHERE frechet_within(geom, 'POINT(0 0)', 0);
ROLLBACK;
DROP INDEX tracks_geom_idx;
CREATE INDEX ON tracks USING gist (geom gist_frechet_ops) WHERE ST_SRID(geom) = 0;
SELECT count(*) FROM tracks WHERE ST_SRID(geom) = 0 AND frechet_within(geom, 'POINT(0 0)', 0);

-- An empty index.
TRUNCATE tracks;
SELECT count(*) FROM tracks WHERE frechet_within(geog, 'POINT(0 0)', 'Infinity');
