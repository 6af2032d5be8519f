-- Distances that are known by hand, and the exactness contract.
\i sql/setup.psql

CREATE TABLE known (name text, a geometry, b geometry, distance float8);
INSERT INTO known VALUES
  ('an extra vertex', curve('0 0,100 0'), curve('0 0,50 0,100 0'), 0),
  ('a detour', curve('0 0,100 0'), curve('0 0,50 50,100 0'), 50),
  ('backtracking', curve('0 0,10 0'), curve('0 0,8 0,2 0,10 0'), 3),
  ('first vertices', curve('1 1,2 2'), curve('1 4,2 3'), 3),
  ('collinear, with repeats', curve('0 0,30 40,21 28,3 4,36 48'),
   curve('0 0,18 24,18 24,12 16,21 28,21 28,30 40,36 48'), 20),
  ('two points', 'POINT(0 0)', 'POINT(3 4)', 5),
  ('a point and a line', 'POINT(0 0)', curve('1 0,5 12,0 1'), 13),
  ('zero length', curve('1 1,1 1'), curve('4 5,4 5,4 5'), 5),
  ('a ring, from opposite corners', curve('0 0,3 0,3 4,0 4,0 0'), curve('3 4,0 4,0 0,3 0,3 4'), 5),
  ('self-crossing, shifted', curve('0 0,9 9,9 0,0 9'), curve('0 2,9 11,9 2,0 11'), 2),
  ('10,000 km apart', curve('0 0,10 0'), curve('0 1e7,5 1e7,10 1e7'), 1e7),
  ('far from the origin', curve('1e15 0,1000000000000010 0'),
   curve('1e15 0,1000000000000008 0,1000000000000002 0,1000000000000010 0'), 3),
  ('the largest coordinates', curve('-1e60 0,1e60 0'), curve('-1e60 0,0 1e60,1e60 0'), 1e60),
  ('squares that underflow', curve('0 0,1 0'), curve('0 0,0.5 1e-300,1 0'), 1e-300),
  -- sqrt(2) = 1.41421356237309504..., and sqrt(13) = 3.60555127546398929..., which sqrt() rounds down.
  ('the root of 2', 'POINT(0 0)', 'POINT(1 1)', 1.4142135623730951),
  ('the root of 13', 'POINT(0 0)', 'POINT(2 3)', 3.6055512754639896),
  ('100,000 and 1,000 copies',
   (SELECT ST_MakeLine(ST_Point(1, 2)) FROM generate_series(1, 100000)),
   (SELECT ST_MakeLine(ST_Point(1, 6)) FROM generate_series(1, 1000)), 4);

SELECT name, frechet_distance(a, b) AS distance,
       distance = ALL (ARRAY[a <~> b, b <~> a, ST_Reverse(a) <~> ST_Reverse(b),
                             frechet_distance_3d(ST_Force3D(a), ST_Force3D(b))]) AS all_agree,
       frechet_within(a, b, distance) AND frechet_within(b, a, distance) AS within,
       distance > 0 AND (frechet_within(a, b, below(distance)) OR
                         frechet_within(b, a, below(distance))) AS within_less
FROM known;

SELECT d, frechet_within(a, b, d)
FROM known, unnest('{0, 15, 19.9, 20, 1e300, Infinity}'::float8[]) d WHERE name LIKE 'collinear%';

-- 2 vertices against 1,000,000 that zigzag between Y = 0 and Y = 0.5, with one peak at Y = 1.
SELECT a <~> b AS distance, b <~> a AS swapped, frechet_within(a, b, below(1)) AS within_less,
       frechet_subcurve_distance(b, curve('654320 0,654321 2,654322 0')) AS subcurve
FROM curve('0 0,999999 0') a,
     (SELECT ST_MakeLine(ST_Point(x, CASE x WHEN 654321 THEN 1 ELSE x % 2 * 0.5::float8 END)) AS b
      FROM generate_series(0, 999999) x) zigzag;

-- Three dimensions.
SELECT a <~> b AS in_2d, frechet_distance_3d(a, b) AS in_3d, frechet_within_3d(a, b, d) AS within,
       frechet_within_3d(a, b, below(d)) AS within_less
FROM (VALUES (curve('0 0 0,10 0 0'), curve('0 0 5,10 0 5'), 5),
             (curve('0 0 0,0 0 10'), curve('0 0 0,0 0 8,0 0 2,0 0 10'), 3),
             (curve('0 0 0 100,10 0 0 200'), curve('0 0 0,5 3 4,10 0 0'), 5),
             ('POINT(0 0 0)', 'POINT(2 3 6)', 7)) v(a, b, d);

-- Either direction.
SELECT a <~> b AS directed, frechet_distance_undirected(a, b) AS undirected, b <~~> a AS swapped,
       frechet_within_undirected(a, b, d) AS within,
       frechet_within_undirected(a, b, below(d)) AS within_less
FROM (VALUES (curve('0 0,12 0'), curve('12 5,0 5'), 5),
             (curve('0 0,12 0'), curve('0 5,12 5'), 5),
             (curve('0 0,10 0'), curve('10 0,2 0,8 0,0 0'), 3)) v(a, b, d);

-- Random pairs. Every other one lies on a grid, where ties are common.
CREATE TABLE pairs AS
SELECT a, b, a <~> b AS d, a <~~> b AS undirected, frechet_subcurve_distance(a, b) AS part
FROM generate_series(1, 150) i,
     LATERAL (SELECT ST_Scale(walk(i, 3 + i % 20), 4, 4) AS g) w,
     LATERAL (SELECT ST_SnapToGrid(g, i % 2) AS a, ST_SnapToGrid(jitter(g, i, 5), i % 2) AS b) p;

-- PostGIS gives bounds: the Hausdorff distance below, and the discrete Frechet distance above, which
-- converges as the curves get more vertices. That of GEOS 3.15 does not always.
SELECT count(*) AS pairs,
       bool_and(d >= ST_HausdorffDistance(a, b) - 1e-9) AS above_hausdorff,
       bool_and(ST_FrechetDistance(ST_Segmentize(a, 0.25), ST_Segmentize(b, 0.25)) - d
                BETWEEN -1e-9 AND CASE WHEN geos < '{3,15}' THEN 0.25 ELSE 2 END) AS near_discrete
FROM pairs, CAST(regexp_match(postgis_geos_version(), '(\d+)\.(\d+)') AS int[]) geos;

SELECT bool_and(d = b <~> a) AS symmetric,
       bool_and(undirected = least(d, a <~> ST_Reverse(b))) AS better_direction,
       bool_and(part <= d) AS part_is_nearer,
       bool_and(frechet_within(a, b, d) AND NOT frechet_within(a, b, below(d))) AS within_flips,
       bool_and(frechet_within_undirected(a, b, undirected) AND
                NOT frechet_within_undirected(a, b, below(undirected))) AS undirected_flips,
       bool_and(frechet_contains(a, b, part) AND
                NOT frechet_contains(a, b, below(part))) AS contains_flips
FROM pairs;
