-- frechet_map_match and frechet_snap. The search itself is tested in test/unit/map_match/.
\i sql/setup.psql

-- A street from west to east, a side street, and a one-way road back to the west.
CREATE TABLE roads (id int, source int, target int, cost float8, reverse_cost float8, geom geometry);
INSERT INTO roads VALUES
  (1, 1, 2, 1, 1, curve('0 0,500 0')),
  (2, 3, 2, 1, 1, curve('1000 0,750 0,500 0')),
  (3, 2, 4, 1, 1, curve('500 0,500 400')),
  (4, 3, 1, 1, -1, curve('1000 0,1000 -200,0 -200,0 0'));

CREATE FUNCTION shown(edges text, track anyelement, distance float8 DEFAULT 30,
                      directed boolean DEFAULT true, digits int DEFAULT 3)
  RETURNS TABLE (seq int, part int, edge bigint, forward boolean, matched boolean, positions text,
                 fractions text, geom text, track_geom text) LANGUAGE sql AS $$
  SELECT seq, part, edge, forward, matched,
         format('%s %s', round(start_position::numeric, 3), round(end_position::numeric, 3)),
         format('%s %s', round(edge_start_fraction::numeric, 3), round(edge_end_fraction::numeric, 3)),
         substr(ST_AsText(geom, digits), 11), substr(ST_AsText(track_geom, digits), 11)
  FROM frechet_map_match(edges, track, distance, directed)
$$;
-- Such as "1 -2 3? | 4": "-" is backward, "?" unmatched, and "|" starts a part.
CREATE FUNCTION route(edges text, track anyelement, distance float8 DEFAULT 30,
                      directed boolean DEFAULT true) RETURNS text LANGUAGE sql AS $$
  SELECT string_agg(edges, ' | ' ORDER BY part)
  FROM (SELECT part, string_agg(CASE WHEN forward THEN '' ELSE '-' END || edge
                                || CASE WHEN matched THEN '' ELSE '?' END, ' ' ORDER BY seq) AS edges
        FROM frechet_map_match(edges, track, distance, directed) GROUP BY part) parts
$$;
\set east 'curve(''100 5,900 5'')'
\set wrong_way 'curve(''100 -195,900 -195'')'

-- Along the street; turning inside the side street; across a gap; and standing on one spot.
SELECT * FROM shown('TABLE roads', :east);
SELECT * FROM shown('TABLE roads', curve('300 0,400 0,500 0,500 100,500 200,500 100,500 0,600 0,700 0'));
SELECT * FROM shown('TABLE roads', 'MULTILINESTRING((100 5,400 5),(500 100,500 300))'::geometry);
SELECT * FROM shown('TABLE roads', 'POINT(250 10)'::geometry);

-- Z and M are kept, and fractions follow the stored direction and length.
SELECT * FROM shown($$SELECT 7 AS id, 'LINESTRING ZM(400 0 40 4,300 0 30 3,0 0 0 0)'::geometry AS geom$$,
                    'LINESTRING M(100 5 60,350 5 85)'::geometry);
-- An edge of no length, a loop, and edges that join without touching.
SELECT * FROM shown($$SELECT * FROM (VALUES (1, 1, 2, curve('0 0,100 0')), (2, 2, 3, curve('100 0,100 0')),
                        (3, 3, 3, curve('100 0,100 200,300 200,100 0')), (4, 3, 4, curve('110 0,110 -200')))
                        AS edges (id, source, target, geom)$$,
                    curve('0 0,100 0,100 200,300 200,110 0,110 -200'), 15);

-- Which columns decide directions and junctions.
SELECT columns, route(query, :wrong_way) AS against, route(query, ST_Reverse(:wrong_way)) AS along,
       route(query, :wrong_way, directed => false) AS undirected
FROM unnest(ARRAY['cost, reverse_cost', 'cost', 'reverse_cost', '1 AS other',
                  '-1::smallint AS cost, 0.5::float4 AS reverse_cost',
                  '-1e-400 AS cost, -1::bigint AS reverse_cost', '-0.1 AS cost',
                  '''NaN''::numeric AS cost, ''-Infinity''::numeric AS reverse_cost']) columns,
     format('SELECT id, geom, %s FROM roads WHERE id = 4', columns) query;
SELECT route('SELECT id, geom FROM roads', :east) AS by_ends,
       route('SELECT id::smallint, geom, id * 2 AS source, id::bigint * 2 + 1 AS target FROM roads',
             :east) AS by_nodes;

-- Nothing to match.
SELECT route('TABLE roads', curve('0 900,900 900')) AS far, route('TABLE roads', NULL::geometry) AS null,
       route('TABLE roads LIMIT 0', :east) AS no_edges, route(NULL, :east) AS no_query,
       route('TABLE roads', 'LINESTRING EMPTY'::geometry) AS empty;
SELECT route($$SELECT id, geom FROM roads UNION ALL VALUES (NULL::int, NULL::geometry),
               (8, 'LINESTRING EMPTY'), (9, 'POLYGON EMPTY')$$, :east) AS null_and_empty_edges;
SELECT route('TABLE roads', curve('100 0,900 0'), 0) AS zero, route('TABLE roads', :east, 5) AS tie,
       route('TABLE roads', :east, 4.999) AS below, route('TABLE roads', :east, 'Infinity') AS infinite;
SELECT edge FROM frechet_map_match('TABLE roads', 'LINESTRING(100 5,900 5)', 30);

-- Geography, across the antimeridian, with edges and steps that are split along the way.
CREATE TABLE sea_roads AS
SELECT id, geom::geography FROM (VALUES (1, curve('179.9 0,-179.9 0')), (2, curve('-179.9 0.1,-179.9 0')))
  AS edges (id, geom);
SELECT * FROM shown('TABLE sea_roads', curve('179.95 0.0001,-179.9 0,-179.9 0.025')::geography, digits => 4);
SELECT route('TABLE sea_roads', track, 11.1) AS within, route('TABLE sea_roads', track, 11) AS beyond
FROM CAST(curve('179.95 0.0001,-179.95 0.0001') AS geography) track;

-- The query runs for each track if it has a parameter, and otherwise once a statement.
CREATE FUNCTION announced() RETURNS boolean LANGUAGE plpgsql STABLE COST 1 AS
  $$BEGIN RAISE NOTICE 'reading edges'; RETURN true; END$$;
CREATE TABLE tracks AS SELECT n, ST_Translate(:east, 0, -n) AS track FROM generate_series(1, 3) n;
SELECT count(*) FROM tracks, frechet_map_match('SELECT * FROM roads WHERE (SELECT announced()) -- $1', track, 30);
SELECT count(*) FROM (SELECT frechet_map_match('SELECT * FROM roads WHERE (SELECT announced())', track, 20 + n)
                      FROM tracks) rows;
SELECT count(*) FROM tracks, frechet_map_match(
  'WITH near AS (SELECT * FROM roads WHERE ST_DWithin(geom, $1, $2)) SELECT * FROM near WHERE (SELECT announced())',
  track, 30);
SELECT count(*) FROM tracks, frechet_snap('SELECT * FROM roads WHERE (SELECT announced())', ST_AsText(track), 30);
-- A kept network serves only the same question, and never a later statement.
SELECT n, edge FROM tracks, frechet_map_match('SELECT * FROM roads WHERE id = ' || n, track, 30) WHERE n < 3;
SELECT n, edge FROM tracks, frechet_map_match('TABLE roads', ST_Translate(track, 0, -200), 30, n <> 2);
DO $$
BEGIN
  FOR round IN 1 .. 2 LOOP
    RAISE NOTICE '%', (SELECT max(edge) FROM frechet_map_match('TABLE roads', curve('0 0,400 0'), 30));
    UPDATE roads SET id = -id;
  END LOOP;
END $$;

-- Every row of a noisy trip through a grid keeps its promises.
CREATE TABLE grid AS
SELECT row_number() OVER (ORDER BY x, y, up) AS id,
       ST_MakeLine(ST_Point(100 * x, 100 * y), ST_Point(100 * (x + 1 - up), 100 * (y + up))) AS geom
FROM generate_series(0, 9) x, generate_series(0, 9) y, generate_series(0, 1) up;
SELECT count(*), bool_and(matched) AS matched, bool_and(frechet_within(geom, track_geom, 20)) AS within,
       frechet_distance(ST_MakeLine(geom ORDER BY seq), truth) < 5 AS is_the_route,
       min(start_position) = 1 AND max(end_position) = ST_NPoints(track) AS whole
FROM curve('50 0,500 0,500 300,200 300,200 200,800 200,800 750') truth,
     jitter(ST_Segmentize(truth, 10), 1, 5) track, frechet_map_match('TABLE grid', track, 20)
GROUP BY truth, track;

-- Time is shared out along the roads: 200, 40 and 200 at 10 a second.
SELECT edge, matched, round((ST_M(ST_EndPoint(track_geom)) - ST_M(ST_StartPoint(track_geom)))::numeric, 6) AS seconds
FROM frechet_map_match($$SELECT * FROM (VALUES (1, curve('0 0,200 0')), (2, curve('200 0,200 40')),
                           (3, curve('200 40,400 40'))) edges (id, geom)$$, 'LINESTRING M(0 0 0,400 40 44)', 50);
-- At exactly the least distance, on geography, the whole track is matched.
SELECT start_position, end_position, matched
FROM geography('LINESTRING(179.9998 10.0006,-179.9999 10.0003,-179.99970000000002 10.0006)') road,
     geography('LINESTRING(-179.9999 10.0002,-179.9999 10.0004,-179.99980000000002 10.0005)') track,
     frechet_map_match(format('SELECT 1 AS id, %L::geography AS geom', road), track,
                       frechet_subcurve_distance(road, track));
-- Metres on longitude and latitude get one warning a statement, and degrees get none.
SELECT distance, count(*)
FROM unnest('{0.001,Infinity,50,25}'::float8[]) distance,
     frechet_map_match('SELECT 1 AS id, $1 AS geom', 'SRID=4326;LINESTRING(10 51,10.01 51)'::geometry, distance)
GROUP BY distance ORDER BY distance;

-- A row for each fix: on an edge that is stored the other way, at a spike, and round a corner.
CREATE FUNCTION snapped(edges text, track anyelement, within float8 DEFAULT 30, digits int DEFAULT 3)
  RETURNS TABLE (n int, point text, seq int, part int, edge bigint, forward boolean, fraction numeric,
                 along numeric, distance numeric, geom text, sure boolean) LANGUAGE sql AS $$
  SELECT n, ST_AsText(point, digits), seq, part, edge, forward, round(edge_fraction::numeric, 3),
         round(along::numeric, 1), round(distance::numeric, 1), ST_AsText(geom, digits), confidence > 0.5
  FROM frechet_snap(edges, track, within)
$$;
SELECT * FROM snapped('TABLE roads',
  'LINESTRING M(900 5 0,800 -3 10,700 700 20,600 0 30,504 100 50,498 200 60)'::geometry);
-- Parts count their own length, and a place has its edge's Z.
SELECT * FROM snapped($$SELECT * FROM (VALUES (1, 'LINESTRING Z(0 0 0,400 0 40)'::geometry),
                          (2, 'LINESTRING Z(0 900 5,400 900 5)')) edges (id, geom)$$,
                      'MULTILINESTRING((100 5,300 5),(100 905,400 905))'::geometry);
SELECT * FROM snapped('TABLE roads', 'POINT(250 10)'::geometry);
SELECT * FROM snapped('TABLE roads', curve('0 900,900 900'));
SELECT * FROM snapped('TABLE sea_roads', curve('179.95 0.0001,-179.95 0,-179.9 0.025')::geography, digits => 4);
SELECT count(*) AS of_empty FROM frechet_snap('TABLE roads', 'LINESTRING EMPTY', 30);
-- Each fix lies in the row that it names, on the track and on the road.
SELECT count(*) = ST_NPoints(track) AS all_placed,
       bool_and((s.part, s.edge, s.forward) = (m.part, m.edge, m.forward)
                AND n BETWEEN start_position AND end_position AND ST_DWithin(s.geom, m.geom, 1e-9)
                AND edge_fraction BETWEEN SYMMETRIC edge_start_fraction AND edge_end_fraction) AS agree
FROM jitter(ST_Segmentize(curve('50 0,500 0,500 300,200 300,200 200,800 200'), 10), 1, 5) track,
     frechet_snap('TABLE grid', track, 20) s JOIN frechet_map_match('TABLE grid', track, 20) m USING (seq)
GROUP BY track;

-- Errors.
CREATE FUNCTION failure(edges text, track anyelement DEFAULT curve('100 5,900 5'), distance float8 DEFAULT 30)
  RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  hint text;
BEGIN
  RETURN route(edges, track, distance);
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  RETURN concat_ws(E'\n  ', SQLSTATE || ' ' || SQLERRM, nullif(hint, ''));
END $$;
CREATE FUNCTION writes() RETURNS int LANGUAGE sql AS 'DELETE FROM roads RETURNING 1';
CREATE SEQUENCE counter;
\pset tuples_only on
\pset format unaligned
SELECT failure(edges) FROM unnest(ARRAY[
  '', 'TABLE roads; TABLE roads', 'DELETE FROM roads RETURNING *', 'SELECT * INTO copy FROM roads',
  'EXPLAIN TABLE roads', 'COMMIT', 'SELEC', 'SELECT $3',
  'WITH gone AS (DELETE FROM roads RETURNING *) TABLE gone', 'SELECT * FROM roads FOR UPDATE',
  'SELECT writes() AS id, geom FROM roads', 'SELECT nextval(''counter'') AS id, geom FROM roads',
  'SELECT *, set_config(''transaction_read_only'', ''off'', true) FROM roads',
  'SELECT FROM roads', 'SELECT id FROM roads LIMIT 0', 'SELECT id, geom, source FROM roads',
  'SELECT *, id FROM roads', 'SELECT id::numeric, geom FROM roads',
  'SELECT id, geom, cost::text FROM roads', 'SELECT id, ST_AsText(geom) AS geom FROM roads',
  'TABLE sea_roads', 'SELECT NULL::int AS id, geom FROM roads',
  'SELECT id, geom, source, nullif(target, 4) AS target FROM roads',
  'SELECT id, geom, nullif(cost, 1) AS cost FROM roads',
  'SELECT id, ST_SetSRID(geom, 3857) AS geom FROM roads',
  'SELECT id, ST_StartPoint(geom) AS geom FROM roads',
  'SELECT id, ST_Buffer(geom, 1) AS geom FROM roads',
  'SELECT 1 AS id, ST_Collect(geom) AS geom FROM roads',
  'SELECT id, ST_SetPoint(geom, 0, ST_Point(''NaN'', 0)) AS geom FROM roads',
  'SELECT id / (id - 3) AS id, geom FROM roads']) edges;
SELECT failure('TABLE roads', distance => distance) FROM unnest('{-1,NaN}'::float8[]) distance;
SELECT failure('TABLE roads', ST_Collect(ST_Point(0, 0), ST_Point(1, 1)));
-- The transaction can write again after a query, also one that failed.
BEGIN;
SELECT route('SELECT * FROM roads WHERE current_setting(''transaction_read_only'')::boolean', :east),
       failure('SELECT 1') <> '', current_setting('transaction_read_only');
SELECT count(*), nextval('counter') FROM roads;
COMMIT;
