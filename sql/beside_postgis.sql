-- PostGIS's own predicates and box operators through the Frechet index. Their answers vary between
-- PostGIS versions, so only disagreements with a sequential scan are printed.
\i sql/setup.psql
-- The 3D functions send a notice for each value without Z.
SET client_min_messages = warning;

-- Every shape lies at each place, of which the first holds the queries. The others overlap it, touch
-- it, differ from it by less than a float can tell, mirror it across the equator, or lie far off.
CREATE TABLE places (place, dx, dy, flip) AS VALUES
  (1, 0, 0, 1), (2, 0.7, 0.3, 1), (3, 4, 0, 1), (4, 1e-9, -1e-9, 1), (5, 0, 0, -1), (6, -1, 4.25, 1),
  (7, -130, 40, 1), (8, 150, -60, 1);

CREATE TABLE drawings (shape, g) AS VALUES
  ('point', 'POINT(11 21)'::geometry), ('point between floats', 'POINT(10.1 20.1)'),
  ('point in the hole', 'POINT(12 22)'), ('point Z', 'POINT Z(11 21 500)'),
  ('point M', 'POINT M(11 21 7)'), ('point ZM', 'POINT ZM(14 24 -1 7)'),
  ('two vertices', curve('10.1 20.1,13.9 23.3')), ('level', curve('10 20,14 20')),
  ('no length', curve('11 21,11 21')), ('line', curve('10 20,11 21,13 20.5,14 24')),
  ('reversed', curve('14 24,13 20.5,11 21,10 20')), ('loop', curve('12 22,9 19,15 19,15 25,12 22')),
  ('long', ST_Translate(ST_Scale(walk(1, 150), 0.2, 0.2), 12, 22)),
  ('line Z', 'LINESTRING Z(10 20 0,11 21 500,14 24 -90)'), ('two vertices Z', 'LINESTRING Z(10 24 0,14 20 1)'),
  ('line M', 'LINESTRING M(10 20 1,11 21 2,14 24 3)'), ('two vertices M', 'LINESTRING M(10 24 1,14 20 2)'),
  ('line ZM', 'LINESTRING ZM(10 20 0 1,11 21 0 2,14 24 0 3)'),
  ('joined parts', 'MULTILINESTRING((10 20,11 21),(11 21,13 20.5,14 24))'),
  ('gap', 'MULTILINESTRING((10 20,11 21),(13 23,14 24))'),
  ('an empty part', 'MULTILINESTRING(EMPTY,(11 23,13 21))'),
  ('hole', 'POLYGON((10 20,14 20,14 24,10 24,10 20),(11.5 21.5,11.5 22.5,12.5 22.5,12.5 21.5,11.5 21.5))'),
  ('polygon', 'POLYGON((8 18,16 18,16 26,8 26,8 18))'),
  ('one of many points', 'MULTIPOINT(11 21)'), ('points', 'MULTIPOINT(10 20,14 24,12 22)'),
  ('polygons', 'MULTIPOLYGON(((10 20,11 20,11 21,10 20)),((13 23,14 23,14 24,13 23)))'),
  ('collection', 'GEOMETRYCOLLECTION(POINT(14 24),LINESTRING(10 20,11 21))'),
  ('an empty member', 'GEOMETRYCOLLECTION(POINT(14 24),LINESTRING(10 20,11 21),POINT EMPTY)'),
  ('arc', 'CIRCULARSTRING(10 20,10.5 23,14 20)'),
  ('compound', 'COMPOUNDCURVE(CIRCULARSTRING(10 20,11 21,12 20),(12 20,14 24))'),
  ('disc', 'CURVEPOLYGON(CIRCULARSTRING(10 22,14 22,10 22))'),
  ('triangles', 'TIN Z(((10 20 0,14 20 0,12 24 1,10 20 0)))');

CREATE TABLE placed AS
SELECT shape, place, ST_Affine(g, 1, 0, 0, flip, dx, dy) AS g FROM drawings, places;

CREATE TABLE nothing (shape, place, g) AS
SELECT 'empty ' || kind, place, (kind || ' EMPTY')::geometry
FROM unnest('{POINT, POINT Z, LINESTRING, POLYGON, MULTILINESTRING, GEOMETRYCOLLECTION}'::text[]) kind,
     generate_series(1, 3) place
UNION ALL SELECT 'only empty parts', 1, 'GEOMETRYCOLLECTION(POINT EMPTY,MULTILINESTRING(EMPTY))'
UNION ALL SELECT 'null', place, NULL FROM generate_series(1, 3) place;

-- These two functions move vertices and may keep the old stored box. A fresh copy has the true one.
CREATE TABLE stale AS
SELECT how || ' ' || shape AS shape, place, moved AS g
FROM (SELECT * FROM placed WHERE shape IN ('long', 'hole', 'line') OFFSET 0) chosen,
     ST_Translate(g, 0.4, 0.4) shifted, LATERAL (VALUES
  ('quantized', ST_QuantizeCoordinates(shifted, -1)),
  ('tiled', ST_AsMVTGeom(ST_Affine(shifted, 1, 0, 0, -1, 0, 4096), ST_MakeEnvelope(0, 0, 4096, 4096),
                         4096, 0, false))) v(how, moved)
WHERE (how, shape) IN (('quantized', 'long'), ('quantized', 'hole'), ('tiled', 'line'));

CREATE TABLE plane AS
TABLE placed UNION ALL TABLE nothing UNION ALL TABLE stale
UNION ALL SELECT 'fresh ' || shape, place, ST_GeomFromEWKB(ST_AsEWKB(g)) FROM stale WHERE place < 3
UNION ALL SELECT 'no box ' || shape, place, postgis_dropbbox(g) FROM placed WHERE shape IN ('line', 'hole')
UNION ALL SELECT 'boxed point', place, postgis_addbbox(g) FROM placed WHERE shape = 'point between floats'
UNION ALL SELECT 'empty arc', 1, 'CIRCULARSTRING EMPTY';

CREATE TABLE globe AS
SELECT shape, place, g::geography FROM (TABLE placed UNION ALL TABLE nothing) flat
WHERE shape NOT IN ('arc', 'compound', 'disc', 'triangles')
UNION ALL
SELECT shape, place, ST_Scale(g, 1, flip)::geography FROM (VALUES
  ('pole', 'POINT(0 90)'::geometry), ('near the pole', 'POINT(77 89.9)'),
  ('over the pole', curve('0 80,180 80')), ('around the pole', curve('0 85,120 85,-120 85,0 85')),
  ('cap', 'POLYGON((0 80,90 80,180 80,-90 80,0 80))'),
  ('on the antimeridian', 'POINT(-180 10)'), ('over the antimeridian', curve('179 10,-179 10,-178 11')),
  ('cut at the antimeridian', 'MULTILINESTRING((179 10,180 10),(-180 10,-179 10))'),
  ('area on the antimeridian', 'POLYGON((178 8,-178 8,-178 12,178 12,178 8))'),
  ('long edge', curve('-60 45,60 45')), ('top of the long edge', 'POINT(0 63.4349)'),
  ('equator', curve('-80 0,80 0,179 0')), ('nearly antipodal', curve('0 1,179.99999 -1'))) v(shape, g),
  places WHERE place IN (1, 5);

-- The box operators also take values that the functions refuse.
CREATE TABLE wild_plane AS TABLE plane UNION ALL
SELECT 'wild ' || n, place, g FROM generate_series(1, 2) place, unnest(ARRAY[
  ST_Point('NaN', 21), ST_Point('Infinity', 21), ST_Point(11, '-Infinity'), ST_Point(1e300, -1e300),
  ST_Point(1e-300, -0.0::float8), ST_Point(0, 0), ST_Point(3.4028235e38, 1e50),
  curve('10 20,NaN 21'), curve('NaN NaN,11 21,14 24'), curve('10 20,11 NaN,14 24'),
  curve('10 20,14 24,NaN NaN'), curve('10 20,1e300 21'), curve('-1e300 -1e300,0 0,1e300 1e300'),
  curve('1e50 1e50,2e50 1e50,2e50 2e50'), ST_MakeLine(ST_Point(10, 20), ST_Point('Infinity', 21)),
  ST_MakeLine(ARRAY[ST_Point('-Infinity', '-Infinity'), ST_Point(0, 0), ST_Point('Infinity', 'Infinity')]),
  'LINESTRING Z(10 20 NaN,11 21 0,14 24 1e300)', 'POLYGON((10 20,1e300 20,10 1e300,10 20))',
  'SRID=3857;POINT(11 21)', 'SRID=4326;LINESTRING(10 20,11 21,14 24)',
  'SRID=3857;POLYGON((8 18,16 18,16 26,8 18))', 'SRID=3857;POINT EMPTY']) WITH ORDINALITY w(g, n);
CREATE TABLE wild_globe AS TABLE globe UNION ALL
SELECT shape || ' ' || srid, place, ST_SetSRID(g, srid) FROM globe, unnest('{4269, 4277}'::int[]) srid
WHERE shape IN ('point', 'line', 'hole', 'empty POINT') AND place < 3;

-- The functions are slow on shapes that overlap. On PostGIS 3.3.2, an empty part beside others
-- crashes ST_Contains and ST_CoveredBy even without an index.
DELETE FROM plane WHERE place IN (2, 4, 6) OR shape LIKE 'an empty %';
DELETE FROM globe WHERE place IN (2, 4, 6) OR shape LIKE 'an empty %';
-- On invalid shapes, they answer one way at first and another once they have cached an argument.
DELETE FROM plane WHERE shape = 'no length' OR shape LIKE '%quantized hole';

-- Numbers the rows, and copies them under our index, built by sorting and by inserts. The padding
-- leaves room for four rows to a leaf, so that few rows make a deep tree, and toasts the long lines.
CREATE PROCEDURE index_copies(source text, operator_class text) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format($q$
    ALTER TABLE %1$s ADD id serial, ADD padding text, ALTER padding SET STORAGE PLAIN,
                     ALTER g SET STORAGE EXTERNAL;
    CREATE TABLE %1$s_sorted (LIKE %1$s INCLUDING STORAGE);
    CREATE TABLE %1$s_inserted (LIKE %1$s INCLUDING STORAGE);
    INSERT INTO %1$s_sorted SELECT shape, place, g, id, repeat('.', 1700) FROM %1$s;
    CREATE INDEX ON %1$s_sorted USING gist (g %2$s) INCLUDE (padding);
    CREATE INDEX ON %1$s_inserted USING gist (g %2$s) INCLUDE (padding);
    INSERT INTO %1$s_inserted SELECT * FROM %1$s_sorted ORDER BY noise(1, id);
    ANALYZE %1$s_sorted (id, place), %1$s_inserted (id, place)$q$, source, operator_class);
END $$;
CALL index_copies('plane', 'gist_frechet_ops');
CALL index_copies('wild_plane', 'gist_frechet_ops');
CALL index_copies('globe', 'gist_frechet_geography_ops');
CALL index_copies('wild_globe', 'gist_frechet_geography_ops');
CREATE INDEX ON plane USING gist (g);
CREATE INDEX ON globe USING gist (g);

SELECT bool_and(pg_relation_size(indexrelid) > 40 * 8192) AS many_pages,
       bool_and(pg_relation_size(reltoastrelid) > 0) AS toasted
FROM pg_index JOIN pg_class c ON c.oid = indrelid WHERE relname ~ '_(sorted|inserted)$';

-- Each condition compares a row t with a query q. No index serves a function that returns a number,
-- nor one that needs ~= turned round where PostGIS declares no commutator for it.
CREATE TABLE calls AS
WITH templates (source, template, indexable) AS (
  SELECT CASE proargtypes[0] WHEN 'geometry'::regtype THEN 'plane' ELSE 'globe' END,
         concat(proname, '(%s, %s',
                CASE WHEN pronargs = 2 THEN '' WHEN proargtypes[0] = 'geometry'::regtype THEN ', 3'
                     ELSE ', 50000' END,
                ')', CASE WHEN prorettype <> 'bool'::regtype THEN ' <> 0' END),
         prorettype = 'bool'::regtype
  FROM pg_proc WHERE prosupport = 'postgis_index_supportfn'::regproc
  UNION ALL SELECT 'plane', 'ST_DWithin(%s, %s, 0)', true
  UNION ALL SELECT 'wild_plane', '%s ' || operator || ' %s', true FROM unnest('{&&, ~=, ~, @}'::text[]) operator
  UNION ALL SELECT 'wild_globe', '%s && %s', true)
SELECT source, format(template, a, b) AS condition,
       indexable AND (a = 't.g' OR template !~ 'equals|~='
                      OR (SELECT oprcom <> 0 FROM pg_operator WHERE oid = '~=(geometry, geometry)'::regoperator))
         AS indexable
FROM templates, (VALUES ('t.g', 'q.g'), ('q.g', 't.g')) sides(a, b);
SELECT count(*) >= 2 * 21 AS all_functions FROM calls WHERE source IN ('plane', 'globe');

-- Joins queries and rows on a condition, with no index and then through ours. Each operator gets all
-- the queries. A function only adds a filter to an operator, and gets an empty one and a third of the rest.
CREATE FUNCTION faults(source text, condition text, indexable boolean, turn bigint)
  RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  is_operator boolean := source LIKE 'wild%';
  join_on text := 'SELECT q.id AS query, t.id FROM answers q, LATERAL (SELECT id FROM %s t '
                  'WHERE t.id <> ALL (q.refused) AND %s OFFSET 0) t';
  expected text[];
  needed text[];
  found record;
  copy text;
  scan text;
BEGIN
  -- PostGIS refuses some pairs of shapes, and which depends on its version. They are left out.
  EXECUTE format($q$
    CREATE FUNCTION answer(t %1$s, q %1$s) RETURNS boolean LANGUAGE plpgsql AS
      'BEGIN RETURN (%2$s) IS TRUE; EXCEPTION WHEN OTHERS THEN RETURN NULL; END';
    CREATE TABLE answers AS
    SELECT q.id, q.g, a.* FROM %1$s q, LATERAL (
      SELECT coalesce(array_agg(t.id) FILTER (WHERE answer IS NULL), '{}') AS refused,
             array_agg(t.id) FILTER (WHERE answer) AS matches
      FROM (SELECT t.id, answer(t, q) FROM %1$s t OFFSET 0) t) a
    WHERE q.place = 1 AND (%3$L OR mod(q.id + %4$s, 3) = 0 OR q.shape = 'empty POINT')$q$,
    source, condition, is_operator, turn);
  expected := ARRAY(SELECT (id, unnest(matches))::text FROM answers);
  IF expected = '{}' THEN RETURN NEXT 'true of no pair'; END IF;

  FOR copy, scan IN VALUES ('_sorted', 'index'), ('_inserted', 'bitmap'),
                           ('_sorted', 'bitmap'), ('_inserted', 'index')
                    LIMIT CASE WHEN is_operator THEN 4 ELSE 2 END LOOP
    found := rows_by(scan, format(join_on, source || copy, condition));
    IF indexable AND NOT found.indexed THEN RETURN NEXT format('no %s scan', scan); END IF;

    -- PostGIS puts a box operator in front of each function. Where that contradicts the function, as
    -- on a stale box, its own index loses the pair too. Only such a pair may be lost, if not empty.
    needed := expected;
    IF NOT is_operator AND cardinality(found.rows) < cardinality(expected) THEN
      EXECUTE format('SELECT $1 || ARRAY(SELECT (q.id, t.id)::text FROM answers q, %s t
                                         WHERE t.id = ANY (q.matches) AND ST_IsEmpty(t.g::geometry))', source)
        INTO needed USING (rows_by('index', format(join_on, source, condition))).rows;
    END IF;
    RETURN QUERY EXECUTE format($q$
      SELECT format('%s scan, %s: %%s %%s at %%s for %%s', fault, t.shape, t.place, q.shape)
      FROM ((SELECT 'lost', unnest($1) EXCEPT SELECT 'lost', unnest($3)) UNION ALL
            (SELECT 'extra', unnest($3) EXCEPT ALL SELECT 'extra', unnest($2))) f(fault, pair)
      JOIN %3$s q ON q.id = split_part(btrim(pair, '()'), ',', 1)::int
      JOIN %3$s t ON t.id = split_part(btrim(pair, '()'), ',', 2)::int$q$, scan, copy, source)
      USING needed, expected, found.rows;
  END LOOP;
  DROP FUNCTION answer;
  DROP TABLE answers;
END $$;
SELECT source, condition, count(*), min(fault)
FROM (SELECT *, row_number() OVER (ORDER BY source, condition COLLATE "C") AS turn FROM calls) c,
     faults(source, condition, indexable, turn) fault
GROUP BY 1, 2 ORDER BY 1, 2;

-- Constant queries, several conditions in one scan, and joins that the planner turns round itself.
CREATE TABLE tracks AS
SELECT id, geom, ST_Scale(geom, 0.001, 0.001)::geography AS geog FROM trips(800, 80);
CREATE INDEX ours ON tracks USING gist (geom gist_frechet_ops);
CREATE INDEX ours_geography ON tracks USING gist (geog gist_frechet_geography_ops);
CREATE TABLE areas AS
SELECT id, ST_Expand(ST_StartPoint(geom), 6) AS geom, ST_StartPoint(geog::geometry)::geography AS geog
FROM tracks WHERE id % 299 = 1;
ANALYZE tracks, areas;

-- %1$s is a track, %2$s the same as geography, and %3$s an area around its start.
CREATE TABLE searches AS
SELECT n, clause, format('SELECT tracks.id FROM tracks ' || clause, quote_literal(geom::text) || '::geometry',
                         quote_literal(geog::text) || '::geography',
                         quote_literal(ST_Expand(ST_StartPoint(geom), 6)::text) || '::geometry') AS query
FROM tracks, unnest(ARRAY[
  'WHERE ST_Within(geom, %3$s)', 'WHERE ST_Equals(geom, %1$s)', 'WHERE ST_Intersects(geog, %2$s)',
  'WHERE geom && %1$s AND geom && %3$s', 'WHERE geom @ %3$s AND geom ~ ST_StartPoint(%1$s)',
  'WHERE geom && ANY (ARRAY[%1$s, %3$s, NULL])',
  'WHERE geom && %3$s AND frechet_within(geom, %1$s, 2)',
  'WHERE frechet_contains(geom, %1$s, 2) AND ST_Intersects(%3$s, geom)',
  'WHERE geog && %2$s AND frechet_within(geog, %2$s, 200)',
  'WHERE ST_DWithin(geom, %1$s, 3) ORDER BY geom <~> %1$s LIMIT 15',
  'WHERE ST_Within(geom, %3$s) ORDER BY geom <~~> %1$s LIMIT 5',
  'WHERE ST_DWithin(geog, %2$s, 300) ORDER BY geog <~> %2$s LIMIT 15',
  'WHERE ST_DWithin(geog, %2$s, 300, false) ORDER BY geog <~~> %2$s LIMIT 15',
  'JOIN areas ON ST_Contains(areas.geom, tracks.geom)',
  'JOIN areas ON ST_DWithin(tracks.geog, areas.geog, areas.id %% 90)']) WITH ORDINALITY c(clause, n)
WHERE id = 11;
CREATE TABLE results AS
SELECT searches.*, s.rows, b.indexed AND b.rows = s.rows AS bitmap_scan
FROM searches, rows_by('seq', query) s, rows_by('bitmap', query) b WHERE NOT s.indexed;
-- The keys are the conditions and the ordering that one scan of the index serves.
SET enable_seqscan = off;
SET enable_bitmapscan = off;
SET enable_sort = off;
SELECT clause, r.rows <> '{}' AS found, i.indexed AND i.rows = r.rows AS index_scan, bitmap_scan,
       (SELECT regexp_count(node ->> 'Index Cond', ' AND ') + 1 + (node ? 'Order By')::int
        FROM jsonb_path_query(plan(query), 'strict $.** ? (exists(@."Index Cond"))') node) AS keys
FROM results r, rows_by('index', query) i ORDER BY n;
RESET enable_seqscan;
RESET enable_bitmapscan;
RESET enable_sort;

-- Beside plain indexes, PostGIS still asks ours for its operators.
CREATE INDEX ON tracks USING gist (geom);
CREATE INDEX ON tracks USING gist (geog);
SELECT count(*), bool_and(i.indexed AND i.rows = r.rows) AS same FROM results r, rows_by('index', query) i;

-- The same edits on two topologies, one with no index on its edges and one with ours. The
-- rollback also undoes the extension's change to the database's search_path.
BEGIN;
CREATE EXTENSION postgis_topology;
SET LOCAL search_path = scratch, public, topology;
SET LOCAL enable_seqscan = off;
CREATE FUNCTION edited(name text, indexed boolean, OUT edges text[], OUT faces bigint, OUT errors bigint)
  LANGUAGE plpgsql AS $$
BEGIN
  PERFORM CreateTopology(name);
  EXECUTE format('DROP INDEX %I.edge_gist', name);
  IF indexed THEN
    EXECUTE format('CREATE INDEX ours ON %I.edge_data USING gist (geom gist_frechet_ops)', name);
  END IF;
  -- Four lines each way, which enclose nine faces. PostGIS 3.6.4 on GEOS 3.15 cannot add them whole.
  PERFORM TopoGeo_AddLineString(name, ST_MakeLine(ST_Point(i, k), ST_Point(i, k + 1))),
          TopoGeo_AddLineString(name, ST_MakeLine(ST_Point(k, i), ST_Point(k + 1, i)))
  FROM generate_series(1, 4) i, generate_series(0, 4) k;
  PERFORM TopoGeo_AddPolygon(name, ST_MakeEnvelope(1.25, 1.25, 1.75, 1.75));
  PERFORM TopoGeo_AddPoint(name, ST_Point(2.5, 1));
  PERFORM ST_ChangeEdgeGeom(name, GetEdgeByPoint(name, ST_Point(3.5, 4), 0), curve('3 4,3.5 4.5,4 4'));
  PERFORM ST_RemEdgeModFace(name, GetEdgeByPoint(name, ST_Point(3, 2.5), 0));
  EXECUTE format('SELECT array_agg(ST_AsText(geom) ORDER BY ST_AsText(geom)),
                         (SELECT count(*) FROM %1$I.face WHERE face_id > 0),
                         (SELECT count(*) FROM ValidateTopology(%1$L)) FROM %1$I.edge_data', name)
    INTO edges, faces, errors;
END $$;
-- 40 edges and 9 faces, one more of each for the square, an edge split, and one removed with a face.
SELECT a.edges = b.edges AS same_edges, cardinality(b.edges) AS edges, b.faces, b.errors
FROM edited('unindexed', false) a, edited('indexed', true) b;
SELECT pg_stat_get_xact_numscans('indexed.ours'::regclass) > 0 AS index_used;
ROLLBACK;

-- PostGIS's box of a very short edge reaches out to the end of an axis that lies metres away.
CREATE TABLE short_edges AS
SELECT id, ST_MakeLine(start, ST_Translate(start, 10 ^ (-10 + noise(id, 3)), 0))::geography AS geog
FROM generate_series(1, 2000) id,
     ST_Point(90 * (id % 3) - 0.0001 * abs(noise(id, 1)), 0.00002 * noise(id, 2), 4326) start;
CREATE INDEX ON short_edges USING gist (geog gist_frechet_geography_ops);
SELECT longitude, rows > 0 AS found, index_scan, bitmap_scan
FROM unnest('{0, 90, 180}'::int[]) longitude,
     compare_scans(format('SELECT id FROM short_edges WHERE geog && _ST_Expand(ST_Point(%s, 0)::geography, 1)',
                          longitude));
