-- A nearest-neighbour scan is told its LIMIT, and reads few rows beyond it.
-- These lines share their ends and their box, so only sketches tell them apart. The bump of line
-- `id` is 1.03 ^ id high, which is also its distance from the query.
CREATE TABLE bumps AS
SELECT id, ST_MakeLine(ARRAY[ST_Point(0, 0), ST_Point(1000, 0), ST_Point(2000, 1.03::float8 ^ id),
                             ST_Point(3000, 0), ST_Point(4000, 0), ST_Point(4000, 1000)]) AS geom
FROM generate_series(1, 200) id ORDER BY md5(id::text);
CREATE INDEX ON bumps USING gist (geom gist_frechet_ops);
ANALYZE bumps;
SET enable_seqscan = off;
SET track_functions = 'all';

-- A result costs two calls of the distance: one to order it, and one to return it.
CREATE FUNCTION nearest(wanted int, step int, OUT right_rows boolean, OUT few_calls boolean)
LANGUAGE plpgsql AS $$
DECLARE
  distance regprocedure := 'frechet_distance(geometry, geometry)';
  earlier bigint := coalesce(pg_stat_get_xact_function_calls(distance), 0);
BEGIN
  EXECUTE format($query$
    SELECT ARRAY(SELECT id FROM bumps WHERE %s
                 ORDER BY geom <~> 'LINESTRING(0 0, 4000 0, 4000 1000)' LIMIT %s)
           = ARRAY(SELECT $2 * generate_series(1, $1))$query$,
    CASE WHEN step = 1 THEN 'true' ELSE 'id % ' || step || ' = 0' END, wanted)
  INTO right_rows USING wanted, step;
  few_calls := pg_stat_get_xact_function_calls(distance) - earlier <= wanted * (step + 1) + 15;
END $$;
SELECT wanted, step, found.*
FROM (VALUES (1, 1), (10, 1), (60, 1), (200, 1), (10, 5)) v (wanted, step), nearest(wanted, step) found;

-- An index that includes the curve would allow an index-only scan, which cannot recheck a distance.
DROP INDEX bumps_geom_idx;
CREATE INDEX ON bumps USING gist (geom gist_frechet_ops) INCLUDE (id, geom);
VACUUM ANALYZE bumps;
SELECT * FROM nearest(10, 1);
SELECT id FROM bumps ORDER BY geom <~~> 'LINESTRING(4000 1000, 4000 0, 0 0)' LIMIT 3;
-- A range search may stay index-only. 1.03 ^ 23 < 2 < 1.03 ^ 24.
SELECT count(*), max(id) FROM bumps WHERE frechet_within(geom, 'LINESTRING(0 0, 4000 0, 4000 1000)', 2);

DROP FUNCTION nearest;
DROP TABLE bumps;
