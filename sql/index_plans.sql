-- The planner picks the Frechet index, on default settings, and it returns the right rows.
\i sql/setup.psql

SELECT opcname, amvalidate(oid) FROM pg_opclass WHERE opcname LIKE 'gist\_frechet%' ORDER BY 1;

CREATE TABLE tracks AS
SELECT id, geom, ST_Scale(geom, 0.001, 0.001)::geography AS geog FROM trips(4000, 400);
CREATE INDEX plain ON tracks USING gist (geom);
CREATE INDEX plain_geography ON tracks USING gist (geog);
CREATE INDEX frechet ON tracks USING gist (geom gist_frechet_ops);
CREATE INDEX CONCURRENTLY frechet_geography ON tracks USING gist (geog gist_frechet_geography_ops);
CREATE TABLE routes AS SELECT * FROM tracks WHERE id % 499 = 1;
ANALYZE tracks, routes;

-- Writes one of the tracks as a constant: geometry for :geom, and geography for :geog.
CREATE FUNCTION bound(query text) RETURNS text
  RETURN (SELECT regexp_replace(regexp_replace(query, ':geom\M', quote_literal(geom::text) || '::geometry', 'g'),
                                ':geog\M', quote_literal(geog::text) || '::geography', 'g')
          FROM tracks WHERE id = 11);

-- Index scans and bitmap scans cost much the same, so this says only which index is read.
CREATE FUNCTION indexes(query text) RETURNS text
  RETURN (SELECT string_agg(found[1], ', ') FROM regexp_matches(scans(query), 'Index Scan (\w+)', 'g') found);

CREATE FUNCTION try(VARIADIC queries text[])
  RETURNS TABLE (query text, indexes text, found boolean, index_scan text, bitmap_scan text)
BEGIN ATOMIC
  SELECT q, indexes(bound(q)), rows > 0, c.index_scan, c.bitmap_scan
  FROM unnest(queries) q, compare_scans(bound(q)) c;
END;

-- It is preferred to the plain index.
SELECT * FROM try(
  'SELECT id FROM tracks WHERE frechet_within(geom, :geom, 2)',
  'SELECT id FROM tracks WHERE frechet_within(:geom, geom, 2)',
  'SELECT id FROM tracks WHERE frechet_within(b => geom, distance => 2, a => :geom)',
  'SELECT id FROM tracks WHERE frechet_within_undirected(geom, :geom, 2)',
  'SELECT id FROM tracks WHERE frechet_within(geog, :geog, 200)',
  'SELECT id FROM tracks WHERE frechet_within_undirected(:geog, geog, 200)',
  'SELECT r.id, t.id FROM routes r JOIN tracks t ON frechet_within(t.geom, r.geom, 2)',
  'SELECT r.id, t.id FROM routes r JOIN tracks t ON frechet_within(r.geog, t.geog, r.id % 300)',
  'SELECT r.id, t.id FROM routes r JOIN tracks t ON frechet_within(t.geog, r.geog, 200)',
  'SELECT id FROM tracks WHERE frechet_within(geog, (SELECT geog FROM routes WHERE id = 1), 200)',
  'SELECT id, (SELECT count(*) FROM tracks t WHERE frechet_within(t.geom, r.geom, 2)) FROM routes r',
  'SELECT * FROM generate_series(0, 5) d, LATERAL (SELECT id FROM tracks WHERE frechet_within(geom, :geom, d) OFFSET 0) t');
SELECT indexes('SELECT a.id, b.id FROM tracks a JOIN tracks b ON frechet_within(a.geom, b.geom, 1)')
       AS self_join;

DROP INDEX plain, plain_geography;
SELECT * FROM try(
  'SELECT id FROM tracks WHERE frechet_contains(geom, :geom, 2)',
  'SELECT id FROM tracks WHERE frechet_contains(:geom, geom, 2)',
  'SELECT id FROM tracks WHERE frechet_contains(geog, :geog, 200)',
  'SELECT id FROM tracks WHERE frechet_contains(:geog, geog, 200)',
  'SELECT id FROM tracks WHERE frechet_within(geom, :geom, 3) AND frechet_within(geom, ST_Translate(:geom, 1, 0), 2)',
  'SELECT id FROM tracks WHERE frechet_within(geom, :geom, 2) OR frechet_within(geom, ST_Reverse(:geom), 2)',
  'SELECT id FROM tracks WHERE frechet_within(geom, :geom, id % 3)',
  'SELECT id FROM tracks WHERE NOT frechet_within(geom, :geom, 2)');

-- Nearest neighbours. A bitmap has no order.
SELECT * FROM try(
  'SELECT id FROM tracks ORDER BY geom <~> :geom LIMIT 5',
  'SELECT id FROM tracks ORDER BY :geom <~> geom LIMIT 5',
  'SELECT id FROM tracks ORDER BY frechet_distance(:geom, geom) LIMIT 5',
  'SELECT id, frechet_distance(geog, :geog) AS d FROM tracks ORDER BY d LIMIT 5',
  'SELECT id FROM tracks ORDER BY geom <~~> :geom LIMIT 5',
  'SELECT id FROM tracks ORDER BY frechet_distance_undirected(geog, :geog) LIMIT 5',
  'SELECT id FROM tracks WHERE id > 14 ORDER BY geom <~> :geom LIMIT 5',
  'SELECT id FROM tracks WHERE frechet_within(geom, ST_Translate(:geom, 3, 0), 20) ORDER BY geom <~> :geom LIMIT 5',
  'SELECT r.id, t.id FROM routes r, LATERAL (SELECT id FROM tracks ORDER BY geom <~> r.geom LIMIT 3) t');
SELECT scans(bound('SELECT id FROM tracks ORDER BY frechet_distance(geom, :geom) LIMIT 5')) AS no_sort;

-- Generic plans.
SET plan_cache_mode = force_generic_plan;
PREPARE near(geometry, float8) AS SELECT sum(id) FROM tracks WHERE frechet_within(geom, $1, $2);
PREPARE nearest(geography) AS
  SELECT sum(id) FROM (SELECT id FROM tracks ORDER BY frechet_distance($1, geog) LIMIT 4) t;
SELECT indexes(bound('EXECUTE near(:geom, 2)')), indexes(bound('EXECUTE nearest(:geog)'));
SELECT bool_and(outcome(format('EXECUTE near(%L, 2)', r.geom::text))::bigint =
                (SELECT sum(id) FROM tracks WHERE frechet_within(geom, r.geom, 2) IS TRUE)) AS near,
       bool_and(outcome(format('EXECUTE nearest(%L)', r.geog::text))::bigint =
                (SELECT sum(id) FROM (SELECT id FROM tracks ORDER BY (geog <~> r.geog) + 0 LIMIT 4) t)) AS nearest
FROM routes r;
RESET plan_cache_mode;

-- Estimates grow with the distance, from one row to all.
SELECT col, rows[1] = 1 AS from_one, rows[2] < rows[3] AND rows[3] < rows[4] AS growing,
       rows[5] = 4000 AS to_all
FROM (VALUES ('geom', 1), ('geog', 111)) v(col, unit),
     LATERAL (SELECT array_agg((plan(bound(format(
                       'SELECT id FROM tracks WHERE frechet_within(%s, :%1$s, %L)', col, d * unit)))
                       #>> '{Plan, Plan Rows}')::float8 ORDER BY d) AS rows
              FROM unnest('{0, 2, 10, 50, Infinity}'::float8[]) d) e;
SELECT scans(bound('SELECT id FROM tracks WHERE frechet_within(geom, :geom, 1e6)')) ~ 'Seq Scan' AS for_all_rows;

-- Ordinary searches cost too little for JIT compilation.
SELECT query, (plan(bound(query)) #>> '{Plan, Total Cost}')::float8 < 100000 AS below_jit_above_cost
FROM unnest(ARRAY[
  'SELECT id FROM tracks WHERE frechet_within(geom, :geom, 5)',
  'SELECT id FROM tracks ORDER BY geog <~> :geog LIMIT 10',
  'SELECT r.id, t.id FROM routes r JOIN tracks t ON frechet_contains(t.geog, r.geog, 200)',
  'SELECT r.id, t.id FROM routes r, LATERAL (SELECT id FROM tracks ORDER BY geom <~> r.geom LIMIT 10) t',
  'SELECT a.id, b.id FROM tracks a JOIN tracks b ON frechet_within(a.geom, b.geom, 1)']) query;

-- A self-join is estimated at a few matches for each row, whatever the predicate and the distance.
SELECT predicate, distance,
       (plan(format('SELECT FROM tracks a JOIN tracks b ON frechet_%s(a.geom, b.geom, %s)', predicate, distance))
        #>> '{Plan, Plan Rows}')::float8 BETWEEN 4000 AND 400000 AS plausible
FROM unnest('{within, within_closed, similar}'::text[]) predicate, unnest('{0.001, 1}'::float8[]) distance;

-- Parallel plans: a join whose workers each scan the index, and a bitmap whose rows they recheck.
CREATE INDEX frechet_solid ON tracks USING gist (ST_Force3DZ(geom) gist_frechet_ops);
CREATE FUNCTION in_parallel(query text, OUT scans text, OUT result text) LANGUAGE plpgsql
  SET parallel_setup_cost = 0 SET parallel_tuple_cost = 0 SET min_parallel_table_scan_size = 0
  SET min_parallel_index_scan_size = 0 SET parallel_leader_participation = off AS $$
BEGIN
  scans := scans(query);
  EXECUTE query INTO result;
END $$;
CREATE TABLE calls AS
SELECT format('frechet_%s(b.%s, %s, %s)', predicate, col, '%1$s.' || col, distance) AS call
FROM unnest('{within, within_undirected, contains, within_closed, shares_path, similar}'::text[]) predicate,
     (VALUES ('geom', 1), ('geog', 111)) v (col, distance)
UNION ALL SELECT 'frechet_within_3d(ST_Force3DZ(b.geom), ST_Force3DZ(%1$s.geom), 1)';
\set self_join 'SELECT sum(a.id * b.id) FROM tracks a JOIN tracks b ON %s WHERE a.id %% 100 = 11'
SELECT format(call, 'a') AS call, scans ~ 'Parallel Seq Scan tracks.*frechet' AS parallel_join,
       result = outcome(query) AS same
FROM calls, format(:'self_join', format(call, 'a')) query, in_parallel(query);
CREATE TABLE searches AS
SELECT call, outcome(query || ' IS TRUE') AS expected, query
FROM calls, bound('SELECT sum(id) FROM tracks b WHERE ' || replace(call, '%1$s.', ':')) query;
SET enable_indexscan = off;
SET enable_seqscan = off;
SELECT format(call, 'a') AS call, scans ~ 'Parallel Bitmap Heap Scan.*frechet' AS parallel_bitmap,
       result = expected AS same
FROM searches, in_parallel(query);
RESET enable_indexscan;
RESET enable_seqscan;
DROP INDEX frechet_solid;
SET max_parallel_workers_per_gather = 0;

-- Partial, expression and multi-column indexes, and partitions.
DROP INDEX frechet, frechet_geography;
CREATE INDEX partial ON tracks USING gist (geom gist_frechet_ops) WHERE id < 2000;
CREATE INDEX reversed ON tracks USING gist (ST_Reverse(geom) gist_frechet_ops);
CREATE TABLE degrees AS SELECT id, geog::geometry AS geom, ST_Force3D(geom, id % 3) AS solid FROM tracks;
CREATE INDEX cast_to_geography ON degrees USING gist ((geom::geography) gist_frechet_geography_ops);
CREATE INDEX two_columns ON degrees USING gist (geom, solid gist_frechet_ops) INCLUDE (id);
CREATE TABLE parted (id int, geom geometry) PARTITION BY HASH (id);
CREATE TABLE part_0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE part_1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
CREATE INDEX ON parted USING gist (geom gist_frechet_ops);
INSERT INTO parted SELECT id, geom FROM tracks;
ANALYZE tracks, degrees, parted;
SELECT * FROM try(
  'SELECT id FROM tracks WHERE id < 15 AND frechet_within(geom, :geom, 2)',
  'SELECT id FROM tracks WHERE frechet_within(geom, :geom, 2)',
  'SELECT id FROM tracks WHERE frechet_within(ST_Reverse(geom), :geom, 2)',
  'SELECT id FROM degrees WHERE frechet_within(geom::geography, :geog, 200)',
  'SELECT id FROM degrees WHERE frechet_within(geom, :geog, 200)',
  'SELECT id FROM degrees ORDER BY geom::geography <~> :geog LIMIT 5',
  'SELECT id FROM degrees WHERE frechet_within(solid, :geom, 2)',
  'SELECT id FROM degrees WHERE frechet_within_3d(solid, ST_Force3D(:geom), 2)',
  'SELECT id FROM degrees WHERE geom && :geog::geometry AND frechet_within(solid, :geom, 2)',
  'SELECT id FROM parted WHERE frechet_within(geom, :geom, 2)',
  'SELECT id FROM parted ORDER BY geom <~> :geom LIMIT 5');
