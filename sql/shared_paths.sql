-- Shared and unshared paths, coverage, and the two predicates.
\i sql/setup.psql

CREATE FUNCTION rounded(x float8) RETURNS numeric RETURN round(x::numeric, 3);

-- What the five say of a pair.
CREATE FUNCTION five(a anyelement, b anyelement, distance float8, min_span float8 DEFAULT -1,
                     directed boolean DEFAULT true, digits int DEFAULT 3)
  RETURNS TABLE (shared text, on_b text, unshared text, coverage numeric, shares boolean,
                 alike boolean) LANGUAGE sql AS $$
  SELECT string_agg(substr(ST_AsText(geom, digits), 11), ' '),
         string_agg(substr(ST_AsText(b_geom, digits), 11)
                    || CASE WHEN reversed THEN ' reversed' ELSE '' END, ' '),
         (SELECT string_agg(substr(ST_AsText(geom, digits), 11), ' ')
          FROM frechet_unshared_paths(a, b, distance, min_span, directed)),
         rounded(frechet_coverage(a, b, distance, min_span, directed)),
         frechet_shares_path(a, b, distance, min_span, directed),
         frechet_similar(a, b, distance, 0.8, directed)
  FROM frechet_shared_paths(a, b, distance, min_span, directed)
$$;

\set road 'curve(''0 0,1000 0'')'
\set paused '''MULTILINESTRING((0 0,300 0),(700 0,1000 0))''::geometry'

-- Joining, crossing, meeting, a detour, and a gap on either side.
SELECT * FROM five(:road, curve('400 6,2000 6'), 10);
SELECT * FROM five(:road, curve('500 -300,500 300'), 10);
SELECT * FROM five(:road, curve('1000 0,0 0'), 10);
SELECT * FROM five(:road, curve('1000 0,0 0'), 10, directed => false);
SELECT * FROM five(:road, curve('0 0,400 0,400 200,600 200,600 0,1000 0'), 10);
SELECT * FROM five(:road, :paused, 10);
SELECT * FROM five(:paused, :road, 10);

-- Three laps, and one that begins on the far side.
SELECT frechet_coverage(laps, lap, 10) AS laps, frechet_coverage(lap, laps, 10) AS lap,
       frechet_similar(laps, lap, 10, 1)
FROM curve(repeat('0 0,100 0,100 100,0 100,', 3) || '0 0') laps,
     curve('100 100,0 100,0 0,100 0,100 100') lap;

-- A path runs through the first vertex of a ring. Each side of it is short of the span.
\set ring 'curve(''0 0,100 0,100 100,0 100,0 0'')'
\set corner 'curve(''0 12,0 0,12 0'')'
SELECT name, f.*
FROM (VALUES ('on a ring', :corner, :ring, true),
             ('against a ring', ST_Reverse(:corner), :ring, true),
             ('undirected', ST_Reverse(:corner), :ring, false),
             ('on a member', :corner, ST_Collect(curve('0 500,9 500'), :ring), true),
             ('a ring on it', :ring, :corner, true),
             ('a member on it', ST_Collect(curve('0 500,0 600'), :ring), :corner, true))
       v (name, a, b, directed),
     five(a, b, 3.5, 16, directed) f;
SELECT rounded(b_start_position) AS b_start, rounded(b_end_position) AS b_end, reversed,
       ST_AsText(b_geom, 3) AS b_geom
FROM unnest(ARRAY[:corner, ST_Reverse(:corner)]) a,
     frechet_shared_paths(a, 'MULTILINESTRING M((0 500 0,9 500 0),
                                                (0 0 0,100 0 100,100 100 200,0 100 300,0 0 400))',
                          3.5, 16, false);
-- On geography, with long edges, and with a ring that closes from longitude 180 to -180.
SELECT * FROM five('LINESTRING(0 1,0 0,1 0)'::geography, 'LINESTRING(0 0,9 0,0 9,0 0)', 100, 140000);
SELECT frechet_coverage('LINESTRING(180 1,180 0,-179 0)'::geography,
                        'LINESTRING(180 0,-171 0,180 9,-180 0)', 100, 140000);

-- Every index finds such paths, and so do clusters, wherever the rings start. All four rows share
-- the corner.
CREATE TABLE rings AS
SELECT id, geom, geom::geography AS geog
FROM unnest(ARRAY[:ring, curve('100 0,100 100,0 100,0 0,100 0'), :corner,
                  ST_Collect(:ring, curve('0 500,9 500'))]) WITH ORDINALITY v (metres, id),
     ST_SetSRID(ST_Scale(metres, 9e-6, 9e-6), 4326) geom;
CREATE VIEW ring_searches AS
SELECT min(rows) AS fewest, max(rows) AS most, index_scan, bitmap_scan
FROM (VALUES ('geom', 9e-6), ('geog', 1)) class (col, metre),
     unnest(ARRAY['r.%1$s, w.%1$s', 'w.%1$s, r.%1$s']) curves,
     compare_scans(format('SELECT r.id FROM rings r, (SELECT * FROM rings WHERE id = 3 LIMIT 1) w
                           WHERE frechet_shares_path(' || curves || ', %2$s, %3$s)',
                          col, 0.5 * metre, 16 * metre))
GROUP BY index_scan, bitmap_scan;
CREATE INDEX rings_geom ON rings USING gist (geom gist_frechet_ops);
CREATE INDEX rings_geog ON rings USING gist (geog gist_frechet_geography_ops);
TABLE ring_searches;
DROP INDEX rings_geom, rings_geog;
CREATE INDEX ON rings USING gist (geom);
CREATE INDEX ON rings USING gist (geog);
TABLE ring_searches;
SELECT frechet_cluster(ring, 30, fraction => 1) OVER (ORDER BY id) AS cluster
FROM unnest(ARRAY[curve('0 0,80 0,80 80,0 80,0 0'), curve('80 80,0 80,0 0,80 0,80 80'),
                  curve('80 80,80 0,0 0,0 80,80 80')]) WITH ORDINALITY v (ring, id);

-- A step ends just at the turn at (0 0). Added vertices change nothing: 221.7 of 471.7 are shared.
SELECT rounded(frechet_coverage(a, curve('100 0,100 200'), 30)) AS coverage
FROM unnest(ARRAY[curve('0 0,100 0,0 0,100 0,100 200'),
                  curve('0 0,50 0,100 0,50 0,0 0,50 0,100 0,100 200')]) a;

-- An hour's stop is no path, and weighs nothing: 225 of 2,200 m are shared.
CREATE TABLE stop AS
SELECT ST_MakeLine(ST_Point(3 * noise(1, k), 3 * noise(2, k)) ORDER BY k) AS hour
FROM generate_series(1, 3600) k;
SELECT count(*) FROM stop, frechet_shared_paths(
  ST_MakeLine(ARRAY[ST_Point(-500, 0), hour, ST_Point(500, 0)]), curve('0 -500,0 500'), 25);
SELECT frechet_similar(north, south, 25), round(frechet_coverage(north, south, 25)::numeric, 2)
FROM stop, ST_MakeLine(hour, curve('200 0,200 2000')) north,
     ST_MakeLine(hour, curve('200 0,200 -2000')) south;

-- The span. The crossing is near for 20 m. By default a whole line counts, even a point.
SELECT min_span, f.shared, f.shares
FROM unnest('{0, 19, 21, Infinity}'::float8[]) min_span,
     five(:road, curve('500 -300,500 300'), 10, min_span) f;
SELECT frechet_shares_path(short, :road, 10) AS whole_line,
       frechet_shares_path(:road, short, 10) AS swapped,
       frechet_shares_path(short, :road, 10, 40) AS given_span,
       frechet_coverage('POINT(5 5)', :road, 10) AS near_point,
       frechet_coverage('POINT(5 15)', :road, 10) AS far_point
FROM curve('500 1,505 1') short;

-- A distance that is lost in the coordinates' rounding still tells following from the rest.
SELECT frechet_coverage(a, a, 1e-9) AS itself, frechet_coverage(a, ST_Reverse(a), 1e-9) AS contrary,
       frechet_shares_path(a, curve('500500 4999000,500500 5001000'), 1e-9) AS crossing
FROM curve('500000 5000000,501000 5000000') a;

-- Z and M are kept, and positions count on through the lines.
SELECT rounded(start_position) AS start, rounded(end_position) AS "end", ST_AsEWKT(geom, 3) AS geom,
       rounded(b_start_position) AS b_start, rounded(b_end_position) AS b_end,
       ST_AsEWKT(b_geom, 3) AS b_geom, reversed
FROM frechet_shared_paths(
  'SRID=3857;MULTILINESTRING ZM((0 500 0 0,100 500 0 0),(0 0 0 100,1000 0 10 200))',
  'SRID=3857;MULTILINESTRING M((0 900 1,9 900 2),(2000 6 0,400 6 16))', 10, directed => false);
SELECT rounded(start_position) AS start, rounded(end_position) AS "end", ST_AsEWKT(geom, 3) AS geom
FROM frechet_unshared_paths(
  b => 'SRID=3857;LINESTRING(400 6,2000 6)', distance => 10, min_span => 100,
  a => 'SRID=3857;MULTILINESTRING ZM((0 500 0 0,100 500 0 0),(0 0 0 100,1000 0 10 200))');
SELECT fraction, frechet_similar('LINESTRING(0 0,1000 0)', 'LINESTRING(400 6,1000 6)', 10,
                                 fraction => fraction)
FROM unnest('{0.6, 0.61}'::float8[]) fraction;

-- Geography. On the equator, 111.32 m are 0.001 degrees.
SELECT * FROM five('LINESTRING(179.9 0,-179.9 0)'::geography, 'LINESTRING(179.95 0,-179 0)', 111.32,
                   digits => 4);
SELECT * FROM five('LINESTRING(0 0,40 0)'::geography, 'MULTILINESTRING((0 0,10 0),(30 0,50 0))',
                   111.32, digits => 4);
SELECT rounded(start_position) AS start, rounded(end_position) AS "end",
       rounded(b_start_position) AS b_start, rounded(b_end_position) AS b_end
FROM frechet_shared_paths('MULTILINESTRING((0 0,10 0),(30 0,50 0))'::geography,
                          'LINESTRING(0 0,40 0)', 1);
-- A gap is no edge, even between antipodes. An edge follows its great circle.
SELECT frechet_coverage(g, g, 10) AS itself,
       frechet_shares_path('LINESTRING(0 60,40 60)'::geography, 'LINESTRING(19 60,21 60)', 1000)
         AS parallel,
       frechet_coverage('LINESTRING(0 89,0 90)'::geography, 'LINESTRING(0 80,180 80)', 10) AS pole
FROM CAST('MULTILINESTRING((-1 0,0 0),(180 0,179 0))' AS geography) g;

-- NULL, empty and bad input. The input test has the curves that every function refuses.
SELECT f.* FROM (VALUES (NULL, 10, -1, true), (:road, NULL, -1, true), (:road, 10, NULL, true),
                        (:road, 10, -1, NULL), ('LINESTRING EMPTY', 10, -1, true)) v (b, d, span, way),
                five(:road, b, d, span, way) f;
SELECT frechet_coverage(:road, :road, 0);
\echo :LAST_ERROR_SQLSTATE
SELECT frechet_shared_paths(:road, :road, 10, -2);
\echo :LAST_ERROR_SQLSTATE
SELECT frechet_shares_path(:road, 'LINESTRING EMPTY', 10, 'NaN');
\echo :LAST_ERROR_SQLSTATE
SELECT frechet_similar(:road, :road, 10, 80);
\echo :LAST_ERROR_SQLSTATE
SELECT outcome(format('SELECT frechet_similar(%L, %1$L, 10, %L)', :road, fraction))
FROM unnest('{0, -1, NaN}'::float8[]) fraction;

-- Every eleventh trip has a gap.
CREATE TABLE rides (id int, geom geometry(Geometry, 4326), plain geometry, geog geography);
INSERT INTO rides
SELECT id, g, g, g
FROM trips(600, 60) t,
     ST_SetSRID(ST_Scale(CASE WHEN id % 11 = 0 THEN ST_Collect(ST_LineSubstring(t.geom, 0, 0.4),
                                                               ST_LineSubstring(t.geom, 0.6, 1))
                              ELSE t.geom END, 0.001, 0.001), 4326) g;
CREATE TABLE wanted AS SELECT * FROM rides WHERE id IN (33, 122, 215, 319, 451);

-- The five agree, and each row is within the distance of its counterpart.
SELECT count(*) AS pairs, count(*) FILTER (WHERE c > 0 AND c < 1) > 20 AS many_in_part,
       bool_and(frechet_shares_path(a.geom, b.geom, 7e-4, -1, directed) = (rows > 0)
                AND (c > 0) = (rows > 0)) AS shares,
       bool_and((c = 1) = (rest IS NULL)) AS covered,
       bool_and(abs(coalesce(length, 0) + coalesce(rest, 0) - ST_Length(a.geom)) < 1e-12) AS tiled,
       bool_and(near) AS near,
       bool_and(frechet_similar(a.geom, b.geom, 7e-4, 0.5, directed)
                = (least(c, frechet_coverage(b.geom, a.geom, 7e-4, -1, directed)) >= 0.5)) AS alike
FROM rides a, wanted b, unnest('{t, f}'::boolean[]) directed,
     frechet_coverage(a.geom, b.geom, 7e-4, -1, directed) c,
     LATERAL (SELECT count(*), sum(ST_Length(geom)), bool_and(frechet_within(geom, b_geom, 7.00001e-4))
              FROM frechet_shared_paths(a.geom, b.geom, 7e-4, -1, directed)) s (rows, length, near),
     LATERAL (SELECT sum(ST_Length(geom))
              FROM frechet_unshared_paths(a.geom, b.geom, 7e-4, -1, directed)) u (rest);

-- Indexes find what a scan does, in joins and with constants, among rows that are no lines.
INSERT INTO rides SELECT -id, ST_Envelope(geom), ST_Envelope(geom), ST_Envelope(geom) FROM wanted;
INSERT INTO rides VALUES (1001, NULL, NULL, NULL),
  (1002, 'SRID=4326;LINESTRING EMPTY', 'SRID=4326;LINESTRING EMPTY', 'LINESTRING EMPTY');
CREATE VIEW searches AS
SELECT col, call, format(call, 'r.' || col, query, distance) AS condition
FROM (VALUES ('geom', 7e-4), ('plain', 7e-4), ('geog', 77)) class (col, distance),
     LATERAL (VALUES ('w.' || col),
                     ((SELECT format('%L::%s', geom, CASE col WHEN 'geog' THEN 'geography'
                                                              ELSE 'geometry' END)
                       FROM wanted WHERE id = 319))) q (query),
     unnest(ARRAY['frechet_shares_path(%1$s, %2$s, %3$s)',
                  'frechet_shares_path(%2$s, %1$s, %3$s)',
                  'frechet_shares_path(%1$s, %2$s, %3$s, 0)',
                  'frechet_shares_path(%2$s, %1$s, %3$s, 6 * %3$s, false)',
                  'frechet_similar(%1$s, %2$s, %3$s)',
                  'frechet_similar(%2$s, %1$s, %3$s, 0.3, false)']) call;
CREATE VIEW agreement AS
SELECT col, count(*) AS searches, min(rows) > 0 AS all_find_rows, index_scan, bitmap_scan
FROM searches,
     compare_scans('SELECT w.id, r.id FROM wanted w, rides r WHERE r.id > 0 AND ' || condition)
GROUP BY col, index_scan, bitmap_scan ORDER BY 1, 4, 5;

CREATE INDEX geom_index ON rides USING gist (geom gist_frechet_ops);
CREATE INDEX plain_index ON rides USING gist (plain gist_frechet_ops);
CREATE INDEX geog_index ON rides USING gist (geog gist_frechet_geography_ops);
ANALYZE rides, wanted;
TABLE agreement;

-- Every argument may be a parameter of a generic plan.
SELECT geom AS query FROM wanted WHERE id = 319 \gset
SET plan_cache_mode = force_generic_plan;
PREPARE along (geometry, float8, float8, boolean) AS
SELECT id FROM rides WHERE id > 0 AND frechet_shares_path(geom, $1, $2, $3, $4);
PREPARE alike (geometry, float8, float8, boolean) AS
SELECT id FROM rides WHERE id > 0 AND frechet_similar($1, geom, $2, $3, $4);
CREATE FUNCTION ids(query text) RETURNS SETOF int LANGUAGE plpgsql
  AS 'BEGIN RETURN QUERY EXECUTE query; END';
CREATE VIEW generic AS
SELECT name, amount, directed, scans(statement), cardinality(expected) > 0 AS finds_rows,
       ARRAY(SELECT ids(statement) ORDER BY 1) = expected AS same
FROM (VALUES ('along', -1, true), ('along', 0, false), ('alike', 0.5, true), ('alike', 0.2, false))
       v (name, amount, directed),
     format('EXECUTE %s(%L, 7e-4, %s, %L)', name, :'query', amount, directed) statement,
     LATERAL (SELECT array_agg(id ORDER BY id) FROM rides
              WHERE CASE WHEN id < 0 THEN false
                         WHEN name = 'along'
                           THEN frechet_shares_path(geom, :'query', 7e-4, amount, directed)
                         ELSE frechet_similar(geom, :'query', 7e-4, amount, directed) END) e (expected);
TABLE generic;
SELECT outcome(format('EXECUTE %s(%L, %s, true)', name, :'query', arguments))
FROM (VALUES ('along', '0, -1'), ('along', '1, -2'), ('alike', '1, 2'), ('alike', 'NULL, 1'))
       v (name, arguments);

-- Estimates are within a factor of 10, and follow the distance.
SELECT call, distance, estimate BETWEEN actual / 10.0 AND actual * 10 AS sensible
FROM unnest('{frechet_shares_path, frechet_similar}'::text[]) call,
     unnest('{0.001, 1}'::float8[]) distance,
     format('SELECT id FROM rides WHERE id > 0 AND %s(geom, %L, %s)', call, :'query', distance) query,
     CAST(plan(query) -> 'Plan' -> 'Plan Rows' AS float8) estimate,
     LATERAL (SELECT count(*) FROM ids(query)) a (actual)
ORDER BY 1, 2;

-- The same through PostGIS's own indexes.
DROP INDEX geom_index, plain_index, geog_index;
CREATE INDEX geom_boxes ON rides USING gist (geom);
CREATE INDEX plain_boxes ON rides USING gist (plain);
CREATE INDEX geog_boxes ON rides USING gist (geog);
TABLE agreement;
TABLE generic;
