-- Tracks with gaps in frechet_contains, frechet_subcurves and frechet_timed_passes.
\i sql/setup.psql

-- The gaps are 20 and 100 long. A pass is one line, and positions count on across gaps.
CREATE TABLE paused AS
SELECT 'MULTILINESTRING M((0 0 0,100 0 10),(120 0 50,200 0 58),(300 0 100,400 0 110))'::geometry AS track;
SELECT route, distance, frechet_contains(track, curve(route), distance) AS contains,
       (SELECT concat_ws(' ', start_position, end_position, ST_AsText(geom))
        FROM frechet_subcurves(track, curve(route), v.distance)) AS pass,
       (SELECT concat_ws(' ', start_time, end_time)
        FROM frechet_timed_passes(track, curve(route), v.distance)) AS times
FROM paused, (VALUES ('25 0,75 0', 1), ('325 0,375 0', 1), ('50 0,160 0', 20), ('50 0,160 0', below(20)),
                     ('110 0,160 0', 20), ('50 0,350 0', 99), ('50 0,350 0', 100)) v(route, distance);

-- Each line has its own passes, also one of a single point.
SELECT start_position, end_position
FROM frechet_subcurves('MULTILINESTRING((0 0,8 0),(0 0,8 0),(50 50,60 50),(0 0,4 0,8 0))', curve('2 0,6 0'), 1);
SELECT start_position, end_position, ST_AsText(geom)
FROM frechet_subcurves('MULTILINESTRING((0 0,8 0),(50 50,50 50),(0 0,8 0))', 'POINT(50 50)', 1);

-- The route may have no gap, and the distance that a track needs is not defined for one with gaps.
SELECT outcome($$SELECT frechet_contains(curve('0 0,400 0'), track, 500) FROM paused$$)
UNION ALL SELECT outcome($$SELECT frechet_subcurve_distance(track, curve('0 0,400 0')) FROM paused$$);

-- On the globe, a long gap is no edge even between antipodes. A bridge follows its great circle,
-- and this one is 1,113.2 m long.
SELECT frechet_contains('MULTILINESTRING((-1 0,0 0),(180 0,179 0))'::geography, 'LINESTRING(179.6 0,179.4 0)', 5);
SELECT metres, round(start_position::numeric, 3) AS start, round(end_position::numeric, 3) AS finish,
       ST_AsText(geom, 4)
FROM unnest('{1113, 1114}'::float8[]) metres
LEFT JOIN frechet_timed_passes('MULTILINESTRING((179 0,179.995 0),(-179.995 0,-179 0))'::geography,
                               'LINESTRING(179.999 0,-179.4975 0)', metres) ON true;

-- Trips of which most have two gaps, and routes that are pieces of them.
CREATE TABLE tracks AS
SELECT id, geom, ST_SetSRID(ST_Scale(geom, 1e-4, 1e-4), 4326)::geography AS geog
FROM (SELECT id, CASE WHEN id % 4 = 0 THEN geom
                      ELSE ST_Collect(ARRAY[ST_LineSubstring(geom, 0, 0.3),
                                            ST_LineSubstring(geom, 0.31 + id % 5 * 0.04, 0.6),
                                            ST_LineSubstring(geom, 0.61 + id % 7 * 0.03, 1)]) END AS geom
      FROM trips(400, 20)) cut;
CREATE TABLE routes AS
SELECT id, geom, ST_SetSRID(ST_Scale(geom, 1e-4, 1e-4), 4326)::geography AS geog
FROM (SELECT id, ST_LineSubstring(geom, id % 3 * 0.2, 0.45 + id % 3 * 0.2) AS geom
      FROM trips(400, 20) WHERE id % 11 = 0) cut;

-- PostGIS joins the lines where a gap is short, and each line that is left is searched alone.
CREATE FUNCTION bridged_lines(track geometry, distance float8) RETURNS SETOF geometry BEGIN ATOMIC
  SELECT ST_MakeLine(geom ORDER BY path)
  FROM (SELECT *, count(*) FILTER (WHERE gap > distance) OVER (ORDER BY path) AS line
        FROM (SELECT *, ST_Distance(ST_EndPoint(lag(geom) OVER (ORDER BY path)), ST_StartPoint(geom)) AS gap
              FROM ST_Dump(track)) parts) numbered
  GROUP BY line ORDER BY line;
END;
SELECT count(*) FILTER (WHERE contains) > 100 AS some_match,
       count(*) FILTER (WHERE all_bridged AND NOT contains) > 100 AS some_cross_a_long_gap,
       bool_and(contains = (cardinality(passes) > 0)) AS contains_agrees,
       bool_and(passes = ARRAY(SELECT geom FROM bridged_lines(track, d) line, frechet_subcurves(line, route, d)))
         AS passes_agree,
       bool_and(timed = ARRAY(SELECT geom FROM bridged_lines(track, d) line, frechet_timed_passes(line, route, d)))
         AS timed_passes_agree
FROM (SELECT t.geom AS track, r.geom AS route, d, frechet_contains(t.geom, r.geom, d) AS contains,
             frechet_contains(ST_LineFromMultiPoint(ST_Points(t.geom)), r.geom, d) AS all_bridged,
             ARRAY(SELECT geom FROM frechet_subcurves(t.geom, r.geom, d)) AS passes,
             ARRAY(SELECT geom FROM frechet_timed_passes(t.geom, r.geom, d)) AS timed
      FROM tracks t JOIN routes r ON (t.id - 1) / 20 = (r.id - 1) / 20, unnest('{1, 2}'::float8[]) d
      OFFSET 0) searches;

-- Both kinds of index find the rows of a table scan, with either argument as the row.
CREATE VIEW comparisons AS
SELECT indexed, col, c.rows > 100 AS has_rows, c.index_scan, c.bitmap_scan
FROM (VALUES ('tracks', 'routes', 'i.%1$s, o.%1$s'), ('routes', 'tracks', 'o.%1$s, i.%1$s'))
       sides (indexed, other, arguments),
     (VALUES ('geom', 1), ('geog', 11)) class (col, unit),
     compare_scans(format(
       'SELECT o.id, found.id FROM %s o, LATERAL (
          SELECT id FROM %s i WHERE frechet_contains(%s, %s * (1 + o.id %% 2)) OFFSET 0) found',
       other, indexed, format(arguments, col), unit)) c;
BEGIN;
CREATE INDEX ON tracks USING gist (geom gist_frechet_ops);
CREATE INDEX ON tracks USING gist (geog gist_frechet_geography_ops);
CREATE INDEX ON routes USING gist (geom gist_frechet_ops);
CREATE INDEX ON routes USING gist (geog gist_frechet_geography_ops);
TABLE comparisons;

-- A row whose gap joins antipodes has no sketch, and is found all the same.
INSERT INTO tracks (id, geog) VALUES (0, 'MULTILINESTRING((-1 0,0 0),(180 0,179 0))');
SELECT * FROM compare_scans($$SELECT id FROM tracks WHERE frechet_contains(geog, 'POINT(179.5 0)', 5)$$);

-- The Frechet index skips a route with a gap, and a query that is one raises as it does in a scan.
INSERT INTO routes SELECT 0, track FROM paused;
SET LOCAL enable_seqscan = off;
SET LOCAL enable_bitmapscan = off;
SELECT count(*) FROM routes WHERE frechet_contains('LINESTRING(0 0,400 0)', geom, 'Infinity') AND id = 0;
SELECT outcome(format('SELECT count(*) FROM tracks WHERE frechet_contains(geom, %L::geometry, 1)', track))
FROM paused;
ROLLBACK;

CREATE INDEX ON tracks USING gist (geom);
CREATE INDEX ON tracks USING gist (geog);
CREATE INDEX ON routes USING gist (geom);
CREATE INDEX ON routes USING gist (geog);
TABLE comparisons;
