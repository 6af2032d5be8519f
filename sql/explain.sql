-- frechet_explain and frechet_svg.
\i sql/setup.psql

SELECT name, within, decided_by, boxes > 0 AS visited_boxes
FROM (VALUES
  ('starts too far apart', '0 0,10 0', '0 5,10 0', 3),
  ('a detour leaves the box', '0 0,10 0', '0 0,5 9,10 0', 3),
  ('small against the distance', '0 0,1 0,1 1', '0 1,1 1,0 0', 50),
  ('side by side', '0 0,10 0,20 0', '0 1,10 1,20 1', 2),
  ('backtracking, at its distance', '0 0,10 0', '0 0,8 0,2 0,10 0', 3),
  ('backtracking, under it', '0 0,10 0', '0 0,8 0,2 0,10 0', 2.9)) v(name, a, b, distance),
  frechet_explain(curve(a), curve(b), distance);

-- Doubles cannot settle a tie between two roots, and need no help away from one.
SELECT distance, long_double_fallbacks + exact_fallbacks > 0 AS fell_back
FROM unnest('{2.5, 3, 3.5}'::float8[]) distance,
     frechet_explain(curve('0.1 0.1,10.3 0.1'), curve('0.1 0.1,8 0.1,2 0.1,10.3 0.1'), distance);

-- Its answer is that of frechet_within, and only the complete decider visits boxes.
CREATE TABLE explained AS
SELECT factor, e.*, on_globe.within AS within_on_globe
FROM generate_series(1, 50) i, walk(i, 300) w, jitter(w, i, 1) a, jitter(w, -i, 1) b,
     geography(ST_Scale(a, 1e-4, 1e-4)) p, geography(ST_Scale(b, 1e-4, 1e-4)) q,
     unnest(ARRAY[0.7, below(1), 1, 1.3]) factor, frechet_explain(a, b, (a <~> b) * factor) e,
     frechet_explain(p, q, (p <~> q) * factor) on_globe;
SELECT bool_and(within = (factor >= 1) AND within_on_globe = within) AS right_answers,
       bool_and(boxes = 0 OR decided_by = 'complete') AS boxes_only_there,
       count(DISTINCT within) FILTER (WHERE decided_by = 'local repair') AS answers_by_repair
FROM explained;

-- It takes over in the worst case: laps of a triangle, one of which runs the other way. That lap's
-- vertices are 3 from the opposite sides.
SELECT within, decided_by, boxes > 0 AS visited_boxes,
       ARRAY[rule_i > 0, rule_ii > 0, rule_iiia > 0, rule_iv > 0] AS rules_used
FROM concat(repeat('2 0,-1 1.75,-1 -1.75,', 300)) laps,
     frechet_explain(curve('0 0,' || laps || '2 0,-1 -1.75,-1 1.75,' || laps || '0 0'),
                     curve(repeat(laps, 4) || '2 0'), 2.5);

-- Pictures are self-contained SVG with finite numbers, and stay small.
CREATE FUNCTION inspect(svg text, OUT well_formed boolean, OUT draws boolean, OUT clean boolean,
                        OUT under_1_mb boolean)
BEGIN ATOMIC
  SELECT xml_is_well_formed_document(svg),
         xpath_exists('/s:svg//s:path | /s:svg//s:polyline', svg::xml, '{{s, http://www.w3.org/2000/svg}}'),
         svg !~* '<[^>]*(nan|inf)|<script|href="[^#]', octet_length(svg) < 1e6;
END;
SELECT name, i.*
FROM (VALUES
  ('within', curve('0 0,10 0'), curve('0 0,8 0,2 0,10 0'), 3::float8),
  ('not within', curve('0 0,10 0'), curve('0 0,8 0,2 0,10 0'), 2),
  ('one point', 'POINT(1 1)', 'POINT(1 1)', 0),
  ('a point and a line', 'POINT(1 1)', curve('0 0,0 5'), 'Infinity'),
  ('huge', curve('-1e60 0,1e60 0'), curve('-1e60 0,0 1e60,1e60 0'), 1e59),
  ('tiny', curve('0 0,1e-300 0'), curve('0 0,0 1e-300'), 1e-300)) v(name, a, b, distance),
  inspect(frechet_svg(a, b, distance)) i;
SELECT name, i.*
FROM (VALUES ('antimeridian', '179.9 0,-179.9 0', '179.9 0,180 0.01,-179.9 0', 1000),
             ('pole', '0 89.9,180 89.9', '0 89.9,90 89.99,180 89.9', 2000),
             ('antipodes', '0 0,0 0.1', '180 0,180 0.1', 2e7)) v(name, a, b, metres),
     inspect(frechet_svg(curve(a)::geography, curve(b)::geography, metres)) i;
SELECT ST_NPoints(a) >= 50000 AS large, factor, i.*
FROM jitter(ST_Segmentize(walk(1, 200), 0.003), 1, 0.002) a, jitter(a, 2, 0.003) b,
     frechet_distance(a, b) d, unnest(ARRAY[below(1), 1]) factor,
     inspect(frechet_svg(a, b, d * factor)) i;

-- The caption gives the distance, 37, and the one asked about.
SELECT caption ~ '\m37\M' AND caption ~ '\m41\.5\M' AS captioned
FROM array_to_string(xpath('//text()', frechet_svg(curve('0 0,90 0'), curve('0 0,45 37,90 0'), 41.5)::xml), ' ') caption;
