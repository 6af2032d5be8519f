-- A call of every public function, taken from the catalog, and rows of arguments for them.

-- No two rows have the same curves, so that a cache that grows shows as a leak. The first curve
-- goes on alone, so that it has both a shared and an unshared path.
CREATE TABLE arguments AS
SELECT id, a AS a_geometry, b AS b_geometry, 0.01::float8 AS distance_geometry,
       a::geography AS a_geography, b::geography AS b_geography, 1000::float8 AS distance_geography,
       ST_AsEWKT(a) AS a_text, ST_AsEWKT(b) AS b_text, 0.01::float8 AS distance_text,
       frechet_certificate(a, b, 0.01) AS certificate,
       0::float8 AS min_span, 0.2::float8 AS fraction, id % 2 = 0 AS directed,
       1 AS minpoints, 1.5::float8 AS line_position, 1.5::float8 AS start_position,
       3::float8 AS end_position, 2::float8 AS seconds, 100::float8 AS max_speed, 'right' AS side
FROM generate_series(1, 3000) id,
     ST_Translate('SRID=4326;LINESTRING(13 52 0 0,13.01 52.001 0 100,13.02 52 0 200,13.02 52.03 0 500)',
                  0, id / 1e7) a,
     ST_Translate('SRID=4326;LINESTRING(13 52 0,13.02 52 0)', 0, -id / 1e7) b;
CREATE INDEX ON arguments (id);

-- The first curve has been prepared by the time that the second is refused.
CREATE TABLE bad_arguments AS SELECT * FROM arguments WHERE id = 1;
UPDATE bad_arguments SET b_geometry = area, b_geography = area, b_text = ST_AsEWKT(area)
FROM CAST('SRID=4326;GEOMETRYCOLLECTION(POLYGON((0 0 0,1 0 0,1 1 0,0 0 0)))' AS geometry) area;

CREATE TABLE indexed AS
SELECT a_geometry AS geometry, a_geography AS geography FROM arguments WHERE id % 500 = 0;
CREATE INDEX ON indexed USING gist (geometry gist_frechet_ops);
CREATE INDEX ON indexed USING gist (geography gist_frechet_geography_ops);

-- A function with an argument of a new kind fails the test until it has a column above.
CREATE TABLE calls AS
SELECT format('%s(%s)', proname, string_agg(
         CASE WHEN is_curve THEN format('%s_%s', chr(ascii('a') + position::int - 1), space)
              WHEN proargnames[position] IN ('distance', 'tolerance') THEN 'distance_' || space
              ELSE proargnames[position] END, ', ' ORDER BY position))
       || CASE prokind WHEN 'w' THEN ' OVER (PARTITION BY id)' ELSE '' END AS call,
       count(*) FILTER (WHERE is_curve) AS curves
FROM pg_proc
JOIN pg_depend ON (classid, objid) = ('pg_proc'::regclass, pg_proc.oid) AND deptype = 'e'
JOIN pg_extension ON refobjid = pg_extension.oid AND extname = 'frechet'
CROSS JOIN CAST(proargtypes[0] AS regtype) space
LEFT JOIN unnest(proargtypes::oid[]) WITH ORDINALITY argument (type, position) ON true
CROSS JOIN CAST(type = space AND position <= 2 AS boolean) is_curve
WHERE proname NOT LIKE '\_%' AND prokind <> 'a'
  AND proname NOT IN ('frechet_map_match', 'frechet_snap', 'frechet_network')
GROUP BY pg_proc.oid, proname;

-- An aggregate takes both curves of a row, in a subquery that is also valid after FROM.
INSERT INTO calls
SELECT format('unnest(ARRAY(SELECT %s(curve) FROM unnest(ARRAY[a_%s, b_%2$s]) curve))',
              proname, proargtypes[0]::regtype), 2
FROM pg_proc WHERE proname LIKE 'frechet\_%' AND prokind = 'a';

INSERT INTO calls
SELECT format('frechet_network(ARRAY[a_%s, b_%1$s], distance_%1$s)', space), 2
FROM unnest('{geometry,geography}'::text[]) space;

-- Map matching, on a network that is read for each track and on one that is kept.
INSERT INTO calls
SELECT format('%3$s(%1$L, b_%2$s, distance_%2$s)',
              format('SELECT 1 AS id, %s AS geom', edge), space, name), 2
FROM unnest('{frechet_map_match,frechet_snap}'::text[]) name,
     (VALUES ('geometry', '$1'), ('text', '$1'),
             ('geography', '''LINESTRING(13 52,13.02 52)''::geography')) given (space, edge);

-- Makes each call once, and abandons a set after one row.
SELECT format('CREATE VIEW every_call AS SELECT id, %s AS answers FROM arguments',
              string_agg(format('num_nonnulls((SELECT %s LIMIT 1))', call), ' + '))
FROM calls \gexec

CREATE FUNCTION accounted_bytes() RETURNS numeric VOLATILE
  RETURN (SELECT sum(used_bytes) FROM pg_backend_memory_contexts);
CREATE FUNCTION resident_bytes() RETURNS bigint VOLATILE
  RETURN 1024 * substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)')::bigint;
