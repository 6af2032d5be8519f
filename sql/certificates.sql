-- frechet_certificate and frechet_verify.
\i sql/setup.psql

CREATE TABLE pairs AS
SELECT i, a, b, a <~> b AS d
FROM generate_series(1, 300) i,
     LATERAL (SELECT ST_Scale(walk(i, 2 + i % 40), 4, 4) AS g) w,
     LATERAL (SELECT ST_SnapToGrid(g, i % 2) AS a, ST_SnapToGrid(jitter(g, i, 5), i % 2) AS b) p
WHERE a <~> b > 0
UNION ALL
SELECT 0, a, b, a <~> b FROM (VALUES
  (curve('0 0,10 0'), curve('0 0,8 0,2 0,10 0')), ('POINT(0 0)', 'POINT(2 3)'),
  ('POINT(0 0)', curve('1 0,5 12,0 1')), (curve('1 1,1 1,1 1'), curve('1 1,4 5,4 5,1 1')),
  (curve('0 0,30 40,21 28,3 4,36 48'), curve('0 0,18 24,18 24,12 16,21 28,21 28,30 40,36 48'))) v(a, b);

-- At the distance, one double below, and far on either side. No certificate proves a false claim.
CREATE FUNCTION check_certificate(a anyelement, b anyelement, at float8,
                                  OUT answer boolean, OUT verifies boolean, OUT misleads boolean)
  LANGUAGE sql AS $$
  SELECT within, frechet_verify(a, b, at, c::text::jsonb),
         frechet_verify(a, b, at, c || jsonb_build_object('within', NOT within))
         OR frechet_verify(a, b, CASE WHEN within THEN below(a <~> b) ELSE a <~> b END, c)
  FROM frechet_certificate(a, b, at) c, bool(c -> 'within') within
$$;
SELECT factor, array_agg(DISTINCT answer) AS answers, bool_and(verifies) AS verify, bool_or(misleads) AS mislead
FROM pairs, unnest(ARRAY[0, 0.5, 0.9, below(1), 1, 1.1, 3, 'Infinity']) factor,
     LATERAL (VALUES (a, b), (b, a)) v(first, second), check_certificate(first, second, d * factor)
GROUP BY 1 ORDER BY 1;
-- The edges are up to 900 m long, so that some are split.
SELECT factor, array_agg(DISTINCT answer) AS answers, bool_and(verifies) AS verify, bool_or(misleads) AS mislead
FROM pairs, unnest(ARRAY[0.5, below(1), 1, 3]) factor,
     geography(ST_Scale(a, 0.001, 0.001)) first, geography(ST_Scale(b, 0.001, 0.001)) second,
     check_certificate(first, second, (first <~> second) * factor)
WHERE i % 3 = 0 GROUP BY 1 ORDER BY 1;

-- A step dropped, or the pair changed: whatever still verifies must still be true.
SELECT count(*) FILTER (WHERE NOT verifies) > 500 AS many_refused,
       count(*) FILTER (WHERE verifies AND (c -> 'within')::bool <> frechet_within(a, other, at)) AS false_claims
FROM pairs, unnest(ARRAY[below(d), d]) at, frechet_certificate(a, b, at) c, generate_series(0, 3) k,
     jitter(b, k, k) other, frechet_verify(a, other, at, c #- ARRAY['steps', k::text]) verifies
WHERE ST_NPoints(b) > 1;

-- Certificates written by hand. The curves run side by side, 1 apart.
SELECT claim, distance, frechet_verify(curve('0 0,5 0,10 0'), curve('0 1,5 1,10 1'), distance,
         jsonb_build_object('version', 1, 'within', within, 'steps', steps::jsonb))
FROM (VALUES
  ('true: the diagonal', 1, true, '[[1,1],[2,2],[3,3]]'),
  ('true: the start is not free', 0.5, false, '[[1,1]]'),
  ('true: the end is not free', 0.5, false, '[[3,3]]'),
  ('too short a leash', 0.5, true, '[[1,1],[2,2],[3,3]]'),
  ('the start is free', 1, false, '[[1,1]]'),
  ('no steps', 1, true, '[]'),
  ('no steps', 0.5, false, '[]'),
  ('starts late', 1, true, '[[2,2],[3,3]]'),
  ('ends early', 1, true, '[[1,1],[2,2]]'),
  ('skips a cell', 1, true, '[[1,1],[3,3]]'),
  ('runs backwards', 20, true, '[[1,1],[2,2],[1,1],[2,2],[3,3]]'),
  ('leaves the curves', 20, true, '[[1,1],[2,2],[3,3],[4,4]]'),
  ('far out of range', 0.5, false, '[[1e100,-1e100]]'),
  ('a root that does not exist', 1, true,
   '[[1,1],[{"segment":2,"vertex":1,"root":"entry"},1],[3,3]]')) v(claim, distance, within, steps);

-- At distance 3 the only passage is where a waits at X = 5, which is its position 1.5.
SELECT DISTINCT round((step #>> '{0, position}')::numeric, 9) AS position
FROM jsonb_array_elements(frechet_certificate(curve('0 0,10 0'), curve('0 0,8 0,2 0,10 0'), 3) -> 'steps') step
WHERE step -> 1 IN ('2', '3');

-- Malformed certificates.
SELECT outcome(format($$SELECT frechet_verify('POINT(0 0)', 'POINT(0 0)', 0, %L)$$, certificate))
FROM unnest(ARRAY[
  'null', '[]', '{}', '{"version":2}', '{"version":"1"}', '{"version":1}', '{"version":1,"within":1}',
  '{"version":1,"within":true}', '{"version":1,"within":true,"steps":{}}']
  || ARRAY(SELECT format('{"version":1,"within":true,"steps":[[1,1],%s]}', step) FROM unnest(ARRAY[
  '1', '[1]', '[1,1,1]', '[1,1.5]', '["1",1]', '[1,{}]', '[1,{"root":"middle"}]',
  '[1,{"root":"exit","vertex":1}]', '[1,{"root":"exit","segment":1,"vertex":null}]']) step)) certificate;

-- Each number must be whole as written, not just once it is rounded to a double.
SELECT number, replace(outcome(format(
         $$SELECT frechet_verify(curve('0 0,9 0'), curve('0 0,9 0'), 5, %L)$$, format(certificate, number))),
         'malformed certificate: ', '') AS outcome
FROM unnest(ARRAY[
  '{"version":%s,"within":true,"steps":[[1,1],[2,2]]}',
  '{"version":1,"within":true,"steps":[[%s,1],[2,2]]}',
  '{"version":1,"within":true,"steps":[[1,1],[{"segment":%s,"vertex":1,"root":"exit"},1],[2,2]]}',
  '{"version":1,"within":true,"steps":[[1,1],[{"segment":1,"vertex":%s,"root":"exit"},1],[2,2]]}'])
       WITH ORDINALITY c(certificate, i),
     unnest('{1.000, 100e-2, 1.0000000000000000000001, 0.9999999999999999999999, 1e-16000,
              9007199254740992.5, 4294967297, 1e131000, -1e131000}'::text[]) WITH ORDINALITY n(number, j)
ORDER BY i, j;

-- Limits.
SELECT outcome($$SELECT frechet_verify('POINT(0 0)', 'POINT(0 0)', 0, jsonb_build_object(
                   'version', 1, 'within', true, 'steps', array_fill(true, '{1000001}')))$$);
SELECT outcome($$SELECT frechet_certificate(g, ST_Translate(g, 0.1, 0), 1) -> 'within'
                 FROM (SELECT ST_Segmentize(curve('0 0,11000000 0'), 10) AS g OFFSET 0) line$$);
-- From 10,000 km on, geography has certificates only for curves that are nearer than that.
SELECT longitude, distance, outcome(format(
         $$SELECT frechet_verify(a, b, %2$L, frechet_certificate(a, b, %2$L))
           FROM geography(ST_Point(0, 0)) a, geography(ST_Point(%1$s, 0)) b$$, longitude, distance))
FROM (VALUES (1, 'Infinity'), (120, '9999999'), (120, '1e7'), (120, '2e7')) v(longitude, distance);
-- These are 13,358 km apart. A proof that they are not within 9,999 km says nothing about 20,000.
SELECT frechet_verify(a, b, 2e7, frechet_certificate(a, b, 9999999))
FROM geography(ST_Point(0, 0)) a, geography(ST_Point(120, 0)) b;

-- Infinitesimal steps. At distance 5, the discs of b's vertices cut a at X = -5 and 5, at 1 and 9,
-- and at 5 and 15. Each traversal visits the pair in question, and is otherwise sound.
SELECT root, of_vertex, with_vertex,
       frechet_verify(curve('0 0,10 0'), curve('0 0,5 3,10 0'), 5, jsonb_build_object(
         'version', 1, 'within', true, 'steps', format(steps, spot, middle)::jsonb)) AS free
FROM (VALUES ('entry', 2, 2), ('before_entry', 2, 2), ('before_entry', 2, 1), ('exit', 2, 2), ('after_exit', 2, 2),
             ('after_exit', 2, 3), ('exit', 1, 1), ('after_exit', 1, 1), ('after_exit', 1, 3),
             ('before_entry', 3, 1), ('before_entry', 3, 3)) v(root, of_vertex, with_vertex),
     jsonb_build_object('segment', 1, 'vertex', of_vertex, 'root', root) spot,
     jsonb_build_object('segment', 1, 'vertex', 2, 'root', CASE with_vertex WHEN 1 THEN 'exit' ELSE 'entry' END) middle,
     LATERAL (SELECT CASE with_vertex WHEN 1 THEN '[[1,1],[%s,1],[%s,2],[2,3]]' WHEN 2 THEN '[[1,1],[%s,2],[2,3]]'
                                      ELSE '[[1,1],[%2$s,2],[%1$s,3],[2,3]]' END) s(steps);

-- The first segment of a has no length.
SELECT claim, frechet_verify(curve('0 0,0 0,10 0'), curve('0 0,10 0'), 0,
                             jsonb_build_object('version', 1.0, 'within', true, 'steps', steps::jsonb))
FROM (VALUES
  ('true: both ends are free', '[[1,1],[2.0,1],[3,2]]'),
  ('true: a root at a vertex is one', '[[1,1],[{"segment":2,"vertex":1,"root":"exit"},{"segment":1,"vertex":1,"root":"exit"}],[3,2]]'),
  ('it cannot be skipped', '[[1,1],[3,2]]'),
  ('its ends have an order', '[[1,1],[2,1],[1,1],[2,1],[3,2]]'),
  ('nothing is inside it', '[[1,1],[{"segment":1,"vertex":1,"root":"exit"},1],[2,1],[3,2]]'),
  ('vertex 0', '[[0,1],[1,1],[2,1],[3,2]]')) v(claim, steps);
