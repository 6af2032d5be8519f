-- Values in every form of storage, and the cache of prepared arguments.
\i sql/setup.psql

-- Curve i zigzags at height i, so curves i and j of one length are |i - j| apart.
CREATE FUNCTION zigzag(height int, vertices int) RETURNS geometry IMMUTABLE
  RETURN (SELECT ST_MakeLine(ST_Point(x, height + x % 2) ORDER BY x) FROM generate_series(1, vertices) x);

CREATE TABLE stored (form text, id int, geom geometry);
INSERT INTO stored SELECT 'short header', i, zigzag(i, 3) FROM generate_series(1, 12) i;
INSERT INTO stored SELECT 'plain', i, zigzag(i, 20) FROM generate_series(1, 12) i;
INSERT INTO stored SELECT 'compressed', i, zigzag(i, 600) FROM generate_series(1, 12) i;
INSERT INTO stored SELECT 'compressed, external', i, zigzag(i, 4000) FROM generate_series(1, 12) i;
ALTER TABLE stored ALTER geom SET STORAGE EXTERNAL;
INSERT INTO stored SELECT 'external', i, zigzag(i, 2000) FROM generate_series(1, 12) i;

SELECT DISTINCT form COLLATE "C", ST_MemSize(geom) - pg_column_size(geom) = 3 AS short_header,
       pg_column_compression(geom) IS NOT NULL AS compressed, pg_column_size(geom) > 8192 AS external
FROM stored ORDER BY 1;

CREATE VIEW joins AS
SELECT form COLLATE "C", count(*) FILTER (
         WHERE frechet_within(a.geom, b.geom, 3) = (abs(a.id - b.id) <= 3)
           AND a.geom <~> b.geom = abs(a.id - b.id)
           AND frechet_within_undirected(b.geom, a.geom, 3) = (abs(a.id - b.id) <= 3)
           AND frechet_contains(a.geom, b.geom, 0) = (a.id = b.id)) AS right_of_36
FROM stored a JOIN stored b USING (form) WHERE b.id IN (2, 5, 9) GROUP BY 1 ORDER BY 1;
SELECT * FROM joins;
-- The cache now holds few of the toasted values at a time, and none of the largest.
SET work_mem = '64kB';
SELECT * FROM joins;
RESET work_mem;

-- A toasted line is first judged by its header, which must not reject a tie.
SELECT form COLLATE "C",
       array_agg(id ORDER BY id) FILTER (WHERE frechet_within(geom, query, 2)) AS within_2,
       array_agg(id ORDER BY id) FILTER (WHERE frechet_within(query, geom, below(2))) AS within_less
FROM stored, zigzag(5, ST_NPoints(geom)) query GROUP BY 1 ORDER BY 1;

-- Floats cannot hold these coordinates.
CREATE TABLE moved (id int, scale float8, shift float8, geom geometry);
ALTER TABLE moved ALTER geom SET STORAGE EXTERNAL;
INSERT INTO moved
SELECT id, scale, shift, ST_Affine(geom, scale, 0, 0, scale, shift, shift)
FROM stored, (VALUES (1, 2::float8 ^ 40), (2::float8 ^ 140, 0), (2::float8 ^ -170, 0)) v(scale, shift)
WHERE form = 'external';
SELECT array_agg(id ORDER BY id) AS within_2 FROM moved
WHERE frechet_within(geom, ST_Affine(zigzag(5, 2000), scale, 0, 0, scale, shift, shift), 2 * scale)
GROUP BY scale;

-- Nor does a stored box that the vertices have left change an answer, in a scan or in our index.
TRUNCATE moved;
INSERT INTO moved (geom) SELECT ST_QuantizeCoordinates(ST_Translate(zigzag(100, 2000), 100.99, 0.99), 0);
SELECT ST_GeomFromEWKB(ST_AsEWKB(geom)) AS fresh FROM moved \gset
CREATE INDEX ON moved USING gist (geom gist_frechet_ops);
SELECT * FROM compare_scans(format('SELECT id FROM moved WHERE frechet_within(geom, %L, 0)', :'fresh'));
-- The manual's repair.
SELECT NOT geom ~= :'fresh' AS stale, postgis_addbbox(postgis_dropbbox(geom)) ~= :'fresh' AS repaired FROM moved;
DROP INDEX moved_geom_idx;

-- A line that its header rejects is not validated. Another SRID is still an error.
TRUNCATE moved;
INSERT INTO moved (geom) VALUES (ST_SetPoint(zigzag(0, 2000), 99, ST_Point(100, 'NaN')));
SELECT frechet_within(geom, 'POINT(-50 0)', 1) FROM moved;
SELECT outcome($$SELECT frechet_within(geom, zigzag(0, 2000), 1) FROM moved$$);
UPDATE moved SET geom = zigzag(0, 2000);
SELECT outcome($$SELECT frechet_within(geom, 'SRID=3857;POINT(-50 0)', 1) FROM moved$$);

-- PL/pgSQL keeps one call site through a loop, and gives new values the addresses of old ones.
CREATE FUNCTION loop_over(wanted text) RETURNS float8[] LANGUAGE plpgsql AS $$
DECLARE
  first geometry;
  g geometry;
  distances float8[];
BEGIN
  FOR g IN SELECT geom FROM stored WHERE form = wanted ORDER BY id LOOP
    first := coalesce(first, g);
    distances := distances || CASE WHEN frechet_within(g, first, 8) THEN frechet_distance(first, g) END;
  END LOOP;
  RETURN distances;
END $$;
SELECT form COLLATE "C", loop_over(form) FROM stored WHERE id = 1 ORDER BY 1;

-- A call site outlives an error, and the storage of a value that it has seen.
CREATE FUNCTION height_after_rewrite(height int) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
  g geometry;
BEGIN
  TRUNCATE moved;
  INSERT INTO moved (geom) VALUES (CASE height WHEN 3 THEN 'MULTIPOINT(0 0)' ELSE zigzag(height, 2000) END);
  SELECT geom INTO g FROM moved;
  RETURN g <~> zigzag(0, 2000);
EXCEPTION WHEN invalid_parameter_value THEN
  RETURN NULL;
END $$;
SELECT array_agg(height_after_rewrite(h)) FROM unnest('{1, 2, 3, 3, 2, 4}'::int[]) h;

-- One stored value, prepared for the plane, for space and for the globe in one statement.
CREATE TABLE spaces (id int, geom geometry, geog geography);
ALTER TABLE spaces ALTER geom SET STORAGE EXTERNAL, ALTER geog SET STORAGE EXTERNAL;
INSERT INTO spaces
SELECT i, ST_Force3D(zigzag(3 * i, 2000), 4 * i), ST_Scale(zigzag(i, 2000), 1e-4, 1e-4)
FROM generate_series(0, 2) i;
SELECT b.id, a.geom <~> b.geom AS in_2d, frechet_distance_3d(a.geom, b.geom) AS in_3d,
       round((a.geog <~> b.geog)::numeric, 3) AS metres,
       round(ST_Distance(ST_Point(0, 0)::geography, ST_Point(0, b.id * 1e-4))::numeric, 3) AS postgis
FROM spaces a, spaces b WHERE a.id = 0 ORDER BY 1;
