-- frechet_cluster and frechet_cluster_dbscan.
\i sql/setup.psql

-- Parallel lines at these heights, in this order.
CREATE FUNCTION lanes(VARIADIC heights float8[]) RETURNS TABLE (id bigint, geom geometry)
BEGIN ATOMIC
  SELECT id, ST_MakeLine(ST_Point(0, y), ST_Point(1000, y))
  FROM unnest(heights) WITH ORDINALITY lane (y, id);
END;

-- Leaders do not chain, and DBSCAN does. A row takes the nearest leader, and the first on a tie.
SELECT ST_YMin(geom) AS y, frechet_cluster(geom, 10) OVER w AS leaders,
       frechet_cluster(geom, below(10)) OVER w AS just_below,
       frechet_cluster(geom, 'Infinity') OVER w AS infinite, frechet_cluster(geom, 0) OVER w AS zero,
       frechet_cluster_dbscan(geom, 10, 1) OVER w AS one, frechet_cluster_dbscan(geom, 10, 3) OVER w AS three
FROM lanes(100, 0, 10, 16, 9, 8, 26, 100, NULL) WINDOW w AS (ORDER BY id) ORDER BY id;

-- The row at 0 borders two clusters, and joins that of the row at 10. It also sets their order.
SELECT ST_YMin(geom) AS y, frechet_cluster_dbscan(geom, 10, 4) OVER (ORDER BY id),
       frechet_cluster_dbscan(geom, 10, 4) OVER (ORDER BY id ROWS CURRENT ROW) AS any_frame
FROM lanes(0, -15, -16, -17, 10, -10, 15, 16, 17, 50) ORDER BY id;

-- Direction, fractions and gaps. The last row covers 70% of the first, and 90% of the fourth.
SELECT id, frechet_cluster(geom, 5, 0.65) OVER w AS directed,
       frechet_cluster(geom, 5, 0.65, directed => false) OVER w AS undirected,
       frechet_cluster(geom, 5, 1) OVER w AS whole, frechet_cluster_dbscan(geom, 5, 2, 0.65) OVER w AS dbscan
FROM (VALUES (1, curve('0 0,1000 0')), (2, curve('1000 0,0 0')),
             (3, 'MULTILINESTRING((0 0,400 0),(600 0,1000 0))'), (4, curve('400 0,1400 0')),
             (5, 'LINESTRING EMPTY'), (6, curve('300 0,1300 0'))) v (id, geom)
WINDOW w AS (ORDER BY id) ORDER BY id;

-- Each partition has its own arguments, SRID and numbers. NULL arguments give NULL.
SELECT distance, minpoints, directed, array_agg(leaders ORDER BY id) AS leaders,
       array_agg(dbscan ORDER BY id) AS dbscan
FROM (SELECT *, frechet_cluster(ST_SetSRID(geom, srid), distance, NULL, directed) OVER w AS leaders,
             frechet_cluster_dbscan(ST_SetSRID(geom, srid), distance, minpoints, NULL, directed) OVER w AS dbscan
      FROM lanes(9, 0, 2),
           (VALUES (0, 1, 1, true), (3857, 2, 2, false), (1, NULL, 1, true), (2, 9, NULL, true),
                   (3, 9, 1, NULL)) v (srid, distance, minpoints, directed)
      WINDOW w AS (PARTITION BY srid ORDER BY id)) labelled
GROUP BY 1, 2, 3 ORDER BY 1, 2, 3;

-- Errors.
\set VERBOSITY default
SELECT frechet_cluster(geom, 5) OVER () FROM CAST('MULTILINESTRING((0 0,4 0),(6 0,9 0))' AS geometry) geom;
SELECT frechet_cluster(geom, id) OVER () FROM lanes(0, 1);
SELECT frechet_cluster_dbscan(geom, 1, 0) OVER () FROM lanes(0, 1);
SELECT call, outcome(format('SELECT max(c) FROM (SELECT frechet_%s OVER () AS c FROM lanes(0, 1)) s', call))
FROM unnest(ARRAY[
  'cluster(geom, -1)', $$cluster(geom, 'NaN')$$, 'cluster(geom, 0, 0.8)', 'cluster(geom, 1, 80)',
  'cluster(geom, 1, nullif(id, 2))', 'cluster(geom, nullif(id, 1))', 'cluster(geom, 1, NULL, id = 1)',
  'cluster_dbscan(geom, 1, id::int)', 'cluster_dbscan(geom, 1, 1, 1.0 / id)',
  'cluster(ST_SetSRID(geom, id::int), 1)', 'cluster_dbscan(ST_SetSRID(geom, id::int), 1, 1, 1)',
  'cluster(ST_Points(geom), 1)', $$cluster_dbscan(ST_Scale(geom, 1e60, 1), 1, 1)$$]) call;

-- The definitions, over a table of all alike pairs in which each row is its own neighbour.
CREATE TABLE alike (a int, b int, unlikeness float8, PRIMARY KEY (a, b));

CREATE FUNCTION plain_leaders() RETURNS TABLE (id int, label int) LANGUAGE plpgsql AS $$
DECLARE
  leaders int[] := '{}';
BEGIN
  FOR id IN SELECT DISTINCT a FROM alike ORDER BY a LOOP
    label := (SELECT array_position(leaders, b) - 1 FROM alike WHERE a = id AND b = ANY (leaders)
              ORDER BY unlikeness, b LIMIT 1);
    IF label IS NULL THEN
      label := cardinality(leaders);
      leaders := leaders || id;
    END IF;
    RETURN NEXT;
  END LOOP;
END $$;

CREATE FUNCTION plain_dbscan(minpoints int) RETURNS TABLE (id int, label int)
BEGIN ATOMIC
  WITH RECURSIVE core AS (SELECT a AS id FROM alike GROUP BY a HAVING count(*) >= minpoints),
  to_core AS (SELECT a, b FROM alike WHERE b IN (TABLE core)),
  reached (id, other) AS (SELECT id, id FROM core UNION SELECT id, b FROM reached JOIN to_core ON a = other),
  members AS (
    SELECT a, min(a) OVER (PARTITION BY seed) AS first
    FROM (SELECT a, min(b) AS id FROM to_core GROUP BY a) first_core
    JOIN (SELECT id, min(other) AS seed FROM reached GROUP BY id) seeds USING (id))
  SELECT a, dense_rank() OVER (ORDER BY first) - 1 FROM members;
END;

-- Trips in no order, with duplicates, parts, reversals, empties and NULLs. Long ones are stored out
-- of line, and those in between are compressed. With the least work_mem, the partition spills, and
-- so do the curves that are kept.
CREATE TABLE rides AS
SELECT row_number() OVER (ORDER BY noise(id, copy))::int AS id, geom, NULL::geometry AS gappy
FROM (SELECT id, copy, CASE WHEN id % 41 = 0 THEN NULL WHEN id % 43 = 0 THEN 'LINESTRING EMPTY'
                            WHEN id % 19 = 0 THEN ST_Segmentize(geom, 0.05)
                            WHEN id % 23 = 0 THEN ST_MakeLine(ST_MakeLine(array_fill(ST_StartPoint(geom), '{500}')), geom)
                            ELSE geom END AS geom
      FROM trips(200, 12), generate_series(1, 1 + (id % 9 = 0)::int) copy) made;
UPDATE rides SET gappy = CASE WHEN id % 4 > 0 OR ST_IsEmpty(geom) THEN geom
  ELSE ST_Collect(ST_LineSubstring(geom, 0, 0.4), ST_LineSubstring(geom, 0.6, 1)) END;
CREATE FUNCTION on_globe(g geometry) RETURNS geography IMMUTABLE RETURN ST_Scale(g, 1e-4, 1e-4)::geography;

CREATE FUNCTION agreement(curve text, distance float8, fraction float8, directed boolean,
                          OUT leaders bigint, OUT clusters bigint, OUT noise bigint, OUT wrong bigint)
LANGUAGE plpgsql SET work_mem = '4MB' AS $$
DECLARE
  suffix text := CASE WHEN NOT directed THEN '_undirected' END;
  memory text;
  differences bigint;
BEGIN
  TRUNCATE alike;
  EXECUTE format('WITH r AS MATERIALIZED (SELECT id, %s AS g FROM rides)
                  INSERT INTO alike SELECT a.id, b.id, %s FROM r a JOIN r b ON %s', curve,
    CASE WHEN fraction IS NULL THEN format('frechet_distance%s(a.g, b.g)', suffix)
         ELSE '-least(frechet_coverage(a.g, b.g, $1, -1, $3), frechet_coverage(b.g, a.g, $1, -1, $3))' END,
    CASE WHEN fraction IS NULL THEN format('frechet_within%s(a.g, b.g, $1)', suffix)
         ELSE 'frechet_similar(a.g, b.g, $1, $2, $3)' END) USING distance, fraction, directed;
  ANALYZE alike;
  wrong := 0;
  FOREACH memory IN ARRAY '{64kB, 4MB}'::text[] LOOP
    PERFORM set_config('work_mem', memory, true);
    EXECUTE format($q$
      SELECT count(DISTINCT leader), count(DISTINCT few), count(leader) - count(few),
             count(*) FILTER (WHERE (leader, few, many) IS DISTINCT FROM (l.label, f.label, m.label))
      FROM (SELECT id, frechet_cluster(%1$s, $1, $2, $3) OVER w AS leader,
                   frechet_cluster_dbscan(%1$s, $1 + 0 * id, 4, $2, $3) OVER w AS few,
                   frechet_cluster_dbscan(%1$s, $1, 12, $2, $3) OVER w AS many
            FROM rides WINDOW w AS (ORDER BY id)) ours
      LEFT JOIN plain_leaders() l USING (id) LEFT JOIN plain_dbscan(4) f USING (id)
      LEFT JOIN plain_dbscan(12) m USING (id)$q$, curve)
      INTO leaders, clusters, noise, differences USING distance, fraction, directed;
    wrong := wrong + differences;
  END LOOP;
END $$;

SELECT * FROM (VALUES ('geom', 0.9, NULL, true), ('geom', 0.9, NULL, false), ('geom', 0, NULL, true),
                      ('on_globe(geom)', 10, NULL, false), ('gappy', 0.7, 0.7, true),
                      ('on_globe(gappy)', 8, 0.6, false)) v (curve, distance, fraction, directed),
              agreement(curve, distance, fraction, directed);

-- Flights, whose edges are split only as far as a comparison needs, and beyond a quarter circle.
SELECT metres, array_agg(leaders ORDER BY id) AS leaders, array_agg(dbscan ORDER BY id) AS dbscan
FROM (SELECT id, metres, frechet_cluster(geog, metres) OVER w AS leaders,
             frechet_cluster_dbscan(geog, metres, 2) OVER w AS dbscan
      FROM unnest('{0, 0.4, 0.8, 120}'::float8[]) WITH ORDINALITY flight (east, id),
           geography(ST_MakeLine(ST_Point(-100 + east, 0), ST_Point(-100 + east, 50))) geog,
           unnest('{44000, 45000, 13300000, 13400000}'::float8[]) metres
      WINDOW w AS (PARTITION BY metres ORDER BY id)) labelled
GROUP BY metres ORDER BY metres;

-- Many trips on one route, with so large a minpoints that rows are read again at the end.
SET work_mem = '64kB';
SELECT dbscan, count(*) FROM (
  SELECT frechet_cluster_dbscan(ST_Translate(route, 0, id % 3 * 0.75 + id / 300 * 9), 1, 250) OVER () AS dbscan
  FROM walk(1, 20) route, generate_series(0, 499) id) labelled GROUP BY 1 ORDER BY 1;

-- The temporary file goes when a scan stops early, starts again or fails.
CREATE VIEW open_files AS SELECT count(*) FROM pg_ls_tmpdir() WHERE name LIKE 'pgsql_tmp' || pg_backend_pid() || '.%';
CREATE TABLE apart AS SELECT id, walk(id, 30, 1000) AS geom FROM generate_series(1, 100) id;
BEGIN;
DECLARE labels CURSOR FOR SELECT frechet_cluster(geom, 1) OVER () FROM apart;
SAVEPOINT inner_fetch;
MOVE 50 FROM labels;
ROLLBACK TO inner_fetch;
FETCH 1 FROM labels;
TABLE open_files;
CLOSE labels;
SELECT (SELECT frechet_cluster(geom, 1) OVER () FROM apart WHERE id > skipped OFFSET 60 - skipped LIMIT 1)
FROM generate_series(0, 2) skipped;
SELECT outcome(format('SELECT max(c) FROM (SELECT frechet_%s OVER () AS c FROM apart) s', call))
FROM unnest('{"cluster(geom, 1 + id / 90)", "cluster_dbscan(geom, 1 + 0 / (id - 90), 1)"}'::text[]) call;
TABLE open_files;
COMMIT;
SET temp_file_limit = '8kB';
\set VERBOSITY sqlstate
SELECT frechet_cluster(geom, 1) OVER () FROM apart;
\set VERBOSITY default
RESET temp_file_limit;
TABLE open_files;
