-- frechet_matching and frechet_longest_leash.
\i sql/setup.psql

SELECT step, a_position, b_position, ST_AsEWKT(leash)
FROM frechet_matching('SRID=3857;LINESTRING(0 0,100 0)', 'SRID=3857;LINESTRING(0 0,25 40,100 0)');
-- While b runs back from 8 to 2, a must wait at 5.
SELECT step, round(a_position::numeric, 9) AS a, b_position, ST_AsText(leash, 9)
FROM frechet_matching(curve('0 0,10 0'), curve('0 0,8 0,2 0,10 0'));
SELECT step, a_position, b_position, ST_AsText(leash) FROM frechet_matching('POINT(0 0)', 'LINESTRING(1 0,3 4)');

-- The leash runs from a to b, in 2D.
SELECT ST_AsEWKT(frechet_longest_leash(a, b), 9) FROM (VALUES
  (curve('0 0,100 0'), curve('0 0,25 40,100 0')), (curve('0 0,25 40,100 0'), curve('0 0,100 0')),
  (curve('1 1,2 2'), curve('1 4,2 3')), ('POINT(1 2)', 'POINT(1 2)'),
  ('SRID=3857;LINESTRING ZM(0 0 1 2,9 0 3 4)', 'SRID=3857;LINESTRING M(0 0 5,9 2 6)')) v(a, b);
SELECT pg_typeof(leash), ST_AsEWKT(leash::geometry, 6)
FROM frechet_longest_leash('LINESTRING(179 0,-179 0)'::geography, 'LINESTRING(179 0,-179.5 0.1,-179 0)') leash;

-- Away from the bottleneck of 30, leashes stay as short as the curves allow.
SELECT array_agg(round(ST_Length(leash)::numeric, 6)::float8 ORDER BY step)
FROM frechet_matching(curve('0 0,200 0'), curve('0 1,10 1,20 1,100 30,180 2,190 2,200 2'));

-- The point at a position, by PostGIS.
CREATE FUNCTION at(g geometry, place float8) RETURNS geometry
  RETURN ST_LineInterpolatePoint(ST_MakeLine(ST_PointN(g, floor(place)::int), ST_PointN(g, ceil(place)::int)),
                                 place - floor(place));
CREATE FUNCTION at(g geography, place float8) RETURNS geography
  RETURN (SELECT CASE WHEN place = floor(place) THEN p
                      ELSE ST_Project(p, ST_Distance(p, q) * (place - floor(place)), ST_Azimuth(p, q)) END
          FROM geography(ST_PointN(g::geometry, floor(place)::int)) p,
               geography(ST_PointN(g::geometry, ceil(place)::int)) q);

CREATE FUNCTION faults(a anyelement, b anyelement, tolerance float8) RETURNS text LANGUAGE sql AS $$
  SELECT concat_ws(', ',
    CASE WHEN array_agg(step) <> ARRAY(SELECT generate_series(1, count(step)::int)) THEN 'steps' END,
    CASE WHEN bool_or(backwards) THEN 'not monotone' END,
    CASE WHEN count(DISTINCT a_position) FILTER (WHERE a_position = floor(a_position)) <> ST_NPoints(a::geometry)
           OR count(DISTINCT b_position) FILTER (WHERE b_position = floor(b_position)) <> ST_NPoints(b::geometry)
         THEN 'vertex left out' END,
    CASE WHEN max(greatest(ST_Distance(at(a, a_position), ST_StartPoint(leash::geometry)),
                           ST_Distance(at(b, b_position), ST_EndPoint(leash::geometry)))) > tolerance
         THEN 'leash not at its positions' END,
    CASE WHEN abs(max(ST_Length(leash)) - (a <~> b)) > tolerance THEN 'not optimal' END,
    CASE WHEN abs(ST_Length(frechet_longest_leash(a, b)) - (a <~> b)) > tolerance THEN 'longest leash' END,
    CASE WHEN ST_Distance(a, ST_StartPoint(frechet_longest_leash(a, b)::geometry)) > 20 * tolerance
           OR ST_Distance(b, ST_EndPoint(frechet_longest_leash(a, b)::geometry)) > 20 * tolerance
         THEN 'longest leash off the curves' END)
  FROM (SELECT *, a_position < lag(a_position) OVER w OR b_position < lag(b_position) OVER w AS backwards
        FROM frechet_matching(a, b) WINDOW w AS (ORDER BY step)) m
$$;

-- Every other pair lies on a grid.
CREATE TABLE pairs AS
SELECT i, ST_SnapToGrid(g, i % 2) AS a, ST_SnapToGrid(jitter(ST_Segmentize(g, 4), i, 4), i % 2) AS b
FROM generate_series(1, 200) i, ST_Scale(walk(i, 4 + i % 30), 4, 4) g;
SELECT faults(a, b, 1e-6), count(*) FROM pairs GROUP BY 1;
-- With edges of up to 1.3 km, which are split.
SELECT faults(ST_Affine(a, 0.001, 0, 0, 0.001, 116, 40)::geography,
              ST_Affine(b, 0.001, 0, 0, 0.001, 116, 40)::geography, 0.02), count(*)
FROM pairs WHERE i <= 40 GROUP BY 1;

-- Rows spill to disk, and can be asked for in a select list.
SET work_mem = '64kB';
SELECT count(*), max(ST_Length((m).leash))
FROM (SELECT frechet_matching(curve('0 1,16384 1'), ST_Segmentize(curve('0 0,16384 0'), 1)) AS m) s;
