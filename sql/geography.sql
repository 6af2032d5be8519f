-- Metres on the globe, against PostGIS's geodesics.
\i sql/setup.psql

CREATE FUNCTION accurate(metres float8, truth float8) RETURNS boolean
  RETURN abs(metres - truth) <= CASE WHEN truth <= 1e5 THEN 0.01 + 1e-6 * truth ELSE 0.005 * truth END;
CREATE FUNCTION flips(a geography, b geography) RETURNS boolean
  RETURN (SELECT frechet_within(a, b, d) AND frechet_within(b, a, d) AND d = b <~> a
                 AND (d = 0 OR NOT frechet_within(a, b, below(d)))
                 AND frechet_within_undirected(a, b, u)
                 AND (u = 0 OR NOT frechet_within_undirected(a, b, below(u)))
                 AND frechet_contains(a, b, s) AND (s = 0 OR NOT frechet_contains(a, b, below(s)))
          FROM frechet_distance(a, b) d, frechet_distance_undirected(a, b) u,
               frechet_subcurve_distance(a, b) s);

-- A degree of the equator is 6,378,137 m * pi / 180 = 111,319.49 m.
SELECT round(frechet_distance(curve('0 0,0 1')::geography, curve('1 0,1 1')::geography)::numeric, 2);

-- In each case the distance is that between the points p and q.
SELECT name, round(truth) AS metres, accurate(a <~> b, truth), flips(a, b)
FROM (VALUES
  ('east in Beijing', '116 40,116 40.01', '116.01 40,116.01 40.01', '116 40', '116.01 40'),
  ('north in Beijing', '116 40,116.01 40', '116 40.01,116.01 40.01', '116 40', '116 40.01'),
  ('over the antimeridian', '179.9 0,-179.9 0', '179.9 0,180 0.01,-179.9 0', '180 0', '180 0.01'),
  ('180 is -180', '180 10,180 11', '-180 10,-180 11', '0 0', '0 0'),
  ('over the north pole', '0 89.9,180 89.9', '0 89.9,90 89.99,180 89.9', '0 90', '90 89.99'),
  ('a pole has every longitude', '10 -90,10 -89.9', '-135 -90,10 -89.9', '0 0', '0 0'),
  ('around the south pole', '0 -90,0 -90', '0 -89.9,120 -89.9,-120 -89.9', '0 -90', '0 -89.9'),
  ('backtracking', '0 0,0.1 0', '0 0,0.08 0,0.02 0,0.1 0', '0.05 0', '0.08 0'),
  ('a long edge', '-40 0,40 0', '-40 0,0 0.5,40 0', '0 0', '0 0.5'),
  ('a long edge over a pole', '0 50,180 50', '0 50,0 90,180 50', '0 0', '0 0'),
  ('London and Sydney', '0 51,0 51.001', '151 -34,151 -34.001', '0 51.001', '151 -34.001'),
  ('the two poles', '0 90,0 90', '0 -90,0 -90', '0 90', '0 -90'),
  ('antipodes on the equator', '0 0,0 0', '180 0,180 0', '0 0', '180 0')) v(name, a_text, b_text, p, q),
  geography(curve(a_text)) a, geography(curve(b_text)) b,
  ST_Distance(('POINT(' || p || ')')::geography, ('POINT(' || q || ')')::geography) truth;

-- Points all over the globe, in all directions, from 1 mm to nearly half its circumference.
SELECT metres, count(*), bool_and(accurate(a <~> b, ST_Distance(a, b))) AS accurate,
       bool_and(flips(a, b)) AS flips
FROM unnest('{0.001, 1, 1000, 99999, 1e6, 9.99e6, 1e7, 1.001e7, 1.99e7}'::float8[]) metres,
     generate_series(1, 100) i,
     geography(ST_Point(180 * noise(i, 1), 90 * noise(i, 2))) a,
     ST_Project(a, metres, pi() * noise(i, 3)) b
GROUP BY 1 ORDER BY 1;

-- Edges follow the great circles that ST_Segmentize follows.
SELECT count(*), max(edge <~> ST_Segmentize(edge, 70000)) < 0.01 AS within_1_cm
FROM generate_series(1, 12) i,
     geography(ST_MakeLine(ST_Point(180 * noise(i, 1), 90 * noise(i, 2)),
                           ST_Point(180 * noise(i, 3), 90 * noise(i, 4)))) edge;

-- Tracks drawn in metres, and put on the globe around a centre by their range and bearing from it.
CREATE FUNCTION placed(g geometry, centre geography) RETURNS geography
  RETURN (SELECT ST_MakeLine(ST_Project(centre, ST_Distance(geom, ST_Point(0, 0)),
                                        atan2(ST_X(geom), ST_Y(geom)))::geometry ORDER BY path)
          FROM ST_DumpPoints(g));
SELECT centre, count(*), bool_and(accurate(on_a <~> on_b, a <~> b)) AS distance,
       bool_and(accurate(on_a <~~> ST_Reverse(on_b::geometry)::geography,
                         a <~~> ST_Reverse(b))) AS undirected,
       bool_and(accurate(frechet_subcurve_distance(on_a, on_b),
                         frechet_subcurve_distance(a, b))) AS subcurve,
       bool_and(flips(on_a, on_b)) AS flips
FROM unnest(ARRAY['POINT(0 0)', 'POINT(116 40)', 'POINT(180 -17)', 'POINT(30 89.999)',
                  'POINT(-100 -89.999)']) WITH ORDINALITY c(centre, n),
     generate_series(1, 20) i, ST_Scale(walk(i, 30), 200, 200) a, jitter(a, i, 150) b,
     placed(a, centre::geography) on_a, placed(b, centre::geography) on_b
GROUP BY n, 1 ORDER BY n;

-- GeoJSON cuts a line at the antimeridian. Its parts still join.
SELECT 'MULTILINESTRING((179 0,180 0),(-180 0,-179 0))'::geography
       <~> 'LINESTRING(179 0,-179 0)' < 0.01 AS joined;

-- An edge between antipodes has no single great circle.
SELECT frechet_is_curve(g), o.*
FROM geography('LINESTRING(0 0,10 20,-170.00001 -20)'::geometry) g, outcomes(g, 'POINT(0 0)') o;
SELECT frechet_is_curve('LINESTRING(0 90,0 -90)'::geography) AS pole_to_pole,
       frechet_is_curve('LINESTRING(0 0,179.999 0)'::geography) AS nearly_antipodal;

-- NAD83 and ETRS89 differ from WGS 84's ellipsoid by 0.1 mm. OSGB36 and NAD27 use others.
SELECT srid, frechet_is_curve(ST_Point(0, 0, srid)::geography),
       outcome(format('SELECT round(ST_Point(0, 0, %s)::geography <~> ST_Point(1, 0, %1$s)::geography)',
                      srid))
FROM unnest('{4326, 4269, 4258, 4277, 4267}'::int[]) srid;
SELECT * FROM outcomes('SRID=4277;POINT(0 0)'::geography, 'SRID=4277;POINT(0 0)');
SELECT * FROM outcomes('SRID=4326;POINT(0 0)'::geography, 'SRID=4269;POINT(0 0)');

-- The accepted SRIDs are those that spatial_ref_sys puts on either ellipsoid. The first ellipsoid in
-- a definition is its own. PostGIS 3.3's EPSG codes end at 9019, and later versions may know more.
SELECT count(*) FILTER (WHERE fits) > 300 AS many_fit, count(*) FILTER (WHERE NOT fits) > 300 AS many_do_not,
       array_agg(srid) FILTER (WHERE fits <> frechet_is_curve(
         ST_SetSRID('POINT(23 38)'::geography, srid))) AS misjudged
FROM (SELECT srid, substring(srtext FROM '(?:SPHEROID|ELLIPSOID)\["[^"]*",([0-9.]+,[0-9.]+)')
                   LIKE '6378137,298.25722%' AS fits
      FROM spatial_ref_sys
      WHERE auth_name = 'EPSG' AND srid <= 9019 AND srtext ~ '^(BOUNDCRS\[SOURCECRS\[)?GEOGCR?S'
      OFFSET 0) systems;
SELECT accurate(a <~> b, ST_Distance(a, b))
FROM geography(ST_Point(23, 38, 4121)) a, geography(ST_Point(23, 38.5, 4121)) b;
