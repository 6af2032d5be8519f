-- frechet_clean.
\i sql/setup.psql

CREATE FUNCTION times(track geometry) RETURNS float8[]
  RETURN ARRAY(SELECT ST_M(geom) FROM ST_DumpPoints(track));
-- Metres around a point in degrees.
CREATE FUNCTION around(track geometry, lon float8, lat float8) RETURNS geography
  RETURN ST_Transform(track, format('+proj=aeqd +lon_0=%s +lat_0=%s +datum=WGS84', lon, lat), 4326);

-- The same fixes stay in the plane, on the antimeridian and at a pole.
SELECT label, times(frechet_clean(track, 50)) = stay AS plane,
       times(frechet_clean(around(track, 179.9999, 60), 50)::geometry) = stay AS antimeridian,
       times(frechet_clean(around(track, 0, -90), 50)::geometry) = stay AS pole
FROM (VALUES
  ('a spike of two fixes', '0 0 0, 8 0 1, 16 1000 2, 24 1000 3, 32 0 4, 40 0 5', '{0,1,4,5}'::float8[]),
  ('a stale start', '0 0 0, 0 0 60, 0 0 120, 2000 0 121, 2008 0 122', '{121,122}'),
  ('equal times', '0 0 0, 30 0 0, 60 0 1', '{0,0,1}'),
  ('a wrong clock', '0 0 5, 8 0 6, 16 0 1, 24 0 8', '{5,6,8}'),
  ('a spike after a pause', '0 0 0, 8 0 1, 0 900 600, 16 0 601, 24 0 602', '{0,1,601,602}'),
  ('a possible jump', '0 0 0, 2000 0 3600, 2008 0 3601', '{0,3600,3601}'),
  ('the shorter line', '0 0 0, 10 0 100, 10 900 101, 20 0 200', '{0,100,200}'),
  ('the shorter line, mirrored', '0 0 0, 10 900 100, 10 0 101, 20 0 200', '{0,101,200}'),
  ('a stop stays whole', '0 0 0, 0 0 9, 8 0 10, 8 900 11, 16 0 12', '{0,9,10,12}'),
  ('a late clock in a stop', '0 0 0, 8 0 1, 8 0 2, 8 0 999, 16 0 4, 24 0 5', '{0,1,2,4,5}'),
  ('an early clock in a stop', '0 0 0, 8 0 1, 16 0 -999, 16 0 3, 16 0 4, 24 0 5', '{0,1,3,4,5}'),
  ('a tie goes to the later', '0 0 0, 900 0 1', '{1,1}')
) v (label, fixes, stay), geometry('LINESTRING M(' || fixes || ')') track;

-- The limit itself is allowed. At 0 nothing may move, and at Infinity only the clock counts.
SELECT max_speed, times(frechet_clean('LINESTRING M(0 0 0,0 0 1,60 80 2,60 80 3,70 80 4,70 80 -1)', max_speed))
FROM unnest(ARRAY[50, below(50), 0, 'Infinity']) max_speed;

-- Reaching a run 1 km off and leaving it costs 18 true fixes each way, so a longer run wins.
SELECT run, ST_NPoints(kept), ST_YMax(kept) = 0 AS run_dropped
FROM unnest('{35,37}'::int[]) run,
     frechet_clean((SELECT ST_MakeLine(ST_PointM(k / 100.0, CASE WHEN k BETWEEN 1 AND run THEN 990 ELSE 0 END, k)
                                       ORDER BY k)
                    FROM generate_series(-99, 200) k), 50) kept;

-- Fixes without a finite time go, also from the middle of a stop.
SELECT m, ST_AsText(frechet_clean(ST_MakeLine(ARRAY[ST_PointM(0, 0, 0), ST_PointM(9, 9, m), ST_PointM(0, 0, 2)]), 50)),
       ST_AsText(frechet_clean(ST_MakeLine(ST_PointM(0, 0, m), ST_PointM(1, 0, m)), 50)) AS none_timed,
       ST_AsText(frechet_clean(ST_PointM(0, 0, m), 50)) AS point
FROM unnest('{NaN,Infinity,-Infinity}'::float8[]) m;

-- The type, SRID, dimensions and gaps stay. A line that loses all its fixes goes.
SELECT ST_AsEWKT(frechet_clean(g, 50)) FROM unnest(ARRAY[
  'SRID=3857;LINESTRING(0 0 7 0,8 0 9999 1,16 900 8 2,24 0 9 3)',
  'MULTILINESTRING M((0 0 0,8 0 1,9 900 2),(100 0 9,108 0 10))',
  'MULTILINESTRING M((0 9000 0,1 9000 1),EMPTY,(0 0 2,8 0 3,16 0 4))',
  'MULTILINESTRING M((0 0 0,8 0 1),(9 900 2,20 0 3),(30 0 4,38 0 5))',
  'MULTILINESTRING M((0 0 0,8 0 1),(8 0 60,16 0 61))',
  'MULTILINESTRING M((0 0 5,8 0 6),(8 0 1,16 0 7,24 0 8))',
  'GEOMETRYCOLLECTION M(LINESTRING M(0 0 0,8 0 1),MULTILINESTRING M((9 900 2,20 0 3,28 0 4)))',
  'LINESTRING(0 0,9000 0,1 0)', 'LINESTRING Z(0 0 5,9000 0 1)', 'POINT M(1 2 3)',
  'SRID=4326;LINESTRING M EMPTY', 'POLYGON EMPTY', NULL]::geometry[]) g;
SELECT ST_AsText(frechet_clean(ST_MakeLine(ARRAY[ST_PointM(1, 2, 3)]), 1)) AS one_vertex,
       pg_typeof(frechet_clean('POINT(0 0)', 1)) AS literal, frechet_clean('POINT(0 0)', NULL) AS no_speed,
       box2d(frechet_clean('LINESTRING M(0 0 0,8 0 1,16 900 2,24 0 3)', 50)) AS new_box;

-- Speeds are over the ground: a sixth of the equator is 6,679 km, and its chord 6,378 km.
SELECT max_speed, times(frechet_clean('LINESTRING M(0 0 0,60 0 9999,60.1 0 20000)'::geography, max_speed)::geometry)
FROM unnest('{660,675}'::float8[]) max_speed;

-- No edge is too long to clean away: not a gap to the antipode, nor thousands to (0 0).
SELECT times(frechet_clean('MULTILINESTRING M((0 0 0,0 0 1),(180 0 2,-179.9999 0 3))'::geography, 50)::geometry);
CREATE TABLE rides AS
SELECT ST_MakeLine(fix ORDER BY k)::geography(LineStringM) AS raw,
       ST_MakeLine(fix ORDER BY k) FILTER (WHERE ST_X(fix) <> 0) AS truth
FROM generate_series(1, 20000) k,
     LATERAL (SELECT CASE WHEN noise(1, k) > 0 THEN ST_PointM(0, 0, k, 4326)
                          ELSE ST_PointM(116 + k / 1e4, 40, k, 4326) END AS fix) f;
UPDATE rides SET raw = frechet_clean(raw, 50);
SELECT ST_OrderingEquals(raw::geometry, truth) AS cleaned,
       ST_AsBinary(frechet_clean(raw, 50)) = ST_AsBinary(raw) AS settled
FROM rides;

SELECT frechet_clean('LINESTRING M(0 0 0,1 0 1)', -1);
SELECT frechet_clean('MULTIPOINT M(0 0 0,1 0 1)', 50);
SELECT outcome(format('SELECT frechet_clean(%s)', arguments)) FROM unnest(ARRAY[
  $$'LINESTRING EMPTY', 'NaN'$$,
  $$'POLYGON((0 0,1 0,1 1,0 0))', 50$$,
  $$'MULTILINESTRING M((0 0 0,1 0 1),(5 5 2,1e61 0 3))', 50$$,
  $$ST_MakeLine(ST_PointM(0, 0, 0), ST_PointM('NaN', 0, 1)), 50$$,
  $$'SRID=4267;LINESTRING M(0 0 0,1 0 1)'::geography, 50$$]) arguments;
