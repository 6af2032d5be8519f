-- The scale bars and the inset of frechet_svg, measured as one would with a ruler.
\i sql/setup.psql

CREATE FUNCTION part(svg text, panel text, path text) RETURNS text
  RETURN (xpath(format('//s:g[@class="%s"]/%s', panel, path), svg::xml, '{{s, http://www.w3.org/2000/svg}}'))[1];

-- The leading M and L commands of a path, in pixels.
CREATE FUNCTION pixels(svg text, panel text, class text) RETURNS geometry
  RETURN curve(replace(substring(part(svg, panel, format('s:path[@class="%s"]/@d', class)) FROM '^M([^M]*)'), 'L', ','));

-- A panel's label, and the length of one of its pixels by that bar.
CREATE FUNCTION scale(svg text, panel text, OUT label text, OUT bar float8, OUT pixel float8)
BEGIN ATOMIC
  SELECT label, bar, split_part(label, ' ', 1)::float8 * CASE WHEN label LIKE '% km' THEN 1000 ELSE 1 END / bar
  FROM part(svg, panel, 's:g[@class="scale"]/s:text/text()') label,
       float8(substring(part(svg, panel, 's:g[@class="scale"]/s:path/@d') FROM 'h([^v]+)')::numeric) bar;
END;

-- The leash as measured in the inset, or else on the map, over its true length.
CREATE FUNCTION measure(svg text, truth float8, OUT map text, OUT inset text, OUT ratio numeric)
BEGIN ATOMIC
  SELECT m.label, i.label,
         round((coalesce(ST_Length(pixels(svg, 'inset', 'leash')) * i.pixel,
                         ST_Length(pixels(svg, 'map', 'leash')) * m.pixel) / nullif(truth, 0))::numeric, 2)
  FROM scale(svg, 'map') m, scale(svg, 'inset') i;
END;

-- A line of 900 is 360 pixels wide. The map's bar has room for 150 of them, or 375; the inset's has
-- room for 60 / 44 of the leash. A leash is too short to see under 12 pixels, or 30.
SELECT bump, m.*
FROM unnest('{400, 31, 29, 1, 0.003, 1e-8, 1e-11, 0}'::float8[]) bump,
     measure(frechet_svg(curve('0 0,900 0'), curve(format('0 0,400 0,450 %s,500 0,900 0', bump)), 1), bump) m;

-- At every magnitude, both bars are round, of a useful size, and true.
SELECT count(*), bool_and(m.label ~ '^(0\.0*)?[125]0*(e[-+]\d+)?$' AND i.label ~ '^(0\.0*)?[125]0*(e[-+]\d+)?$') AS round,
       bool_and(m.bar BETWEEN 60 AND 150 AND i.bar BETWEEN 24 AND 60) AS sized,
       bool_and(abs(ST_Length(pixels(svg, 'map', 'a')) * m.pixel / (900 * unit) - 1) < 0.002) AS true_map,
       bool_and(abs(ST_Length(pixels(svg, 'inset', 'leash')) * i.pixel / (7 * unit) - 1) < 0.005) AS true_inset
FROM generate_series(-300, 56, 8.9) exponent, power(10, exponent::float8) unit,
     frechet_svg(ST_Scale(curve('0 0,900 0'), unit, unit), ST_Scale(curve('0 7,900 7'), unit, unit), 0) svg,
     scale(svg, 'map') m, scale(svg, 'inset') i;

SELECT name, m.*
FROM (VALUES
  ('one point', 'POINT(5 5)'::geometry, 'POINT(5 5)'::geometry, 0::float8),
  ('no length', curve('5 5,5 5'), curve('5 5,5 5,5 5'), 0),
  ('two points', 'POINT(0 0)', 'POINT(3 4)', 5),
  ('a point and a line', 'POINT(0 0)', curve('0 0,0 50'), 50),
  ('neighbouring doubles', 'POINT(9007199254740992 0)', 'POINT(9007199254740994 0)', 2),
  ('subnormal', 'POINT(0 0)', 'POINT(1e-308 0)', 1e-308),
  ('the largest', 'POINT(-1e60 0)', 'POINT(1e60 0)', 2e60)) v(name, a, b, truth),
  measure(frechet_svg(a, b, 1), truth) m;

-- On geography, against PostGIS's geodesics: b ends `apart` metres beside the end of a. The last
-- inset is 4,500 km from the middle of its map, which foreshortens that leash.
SELECT name, m.*
FROM (VALUES ('a room', 'POINT(13 52)', 4, 1, 90), ('a walk', 'POINT(13 52)', 2000, 300, 90),
             ('a ride', 'POINT(13 52)', 30000, 20, 90), ('antimeridian', 'POINT(179.9 -17)', 50000, 9, 90),
             ('pole', 'POINT(0 89.9)', 20000, 100, 0), ('a flight', 'POINT(0 10)', 9e6, 2000, 60)) v(name, start, length, apart, azimuth),
     ST_Project(start::geography, length, radians(azimuth)) a_end, ST_Project(a_end, apart, radians(120)) b_end,
     measure(frechet_svg(ST_MakeLine(start::geography::geometry, a_end::geometry)::geography,
                         ST_MakeLine(start::geography::geometry, b_end::geometry)::geography, 1), ST_Distance(a_end, b_end)) m;

-- The inset shows what the map leaves out: of 4,000 teeth, which are at most 1 high, the one that is
-- 2 high and 2 wide. At 22 pixels a unit, it holds b from 70 / 22 before that tooth to as far after.
SELECT ST_HausdorffDistance(pixels(svg, 'inset', 'b'), expected) < 0.2 AS same_shape,
       ST_Distance(ST_StartPoint(pixels(svg, 'inset', 'b')), ST_StartPoint(expected)) < 0.2 AS same_way
FROM (SELECT ST_MakeLine(ST_Point(x, CASE WHEN x = 3001 THEN 2 ELSE x % 2 END) ORDER BY x) AS b
      FROM generate_series(0, 8000) x) teeth,
     frechet_svg(curve('0 0,8000 0'), b, 3) svg, ST_Centroid(pixels(svg, 'inset', 'leash')) middle,
     ST_Affine(ST_Translate(ST_Intersection(b, ST_Expand(ST_Point(3001, 1), 70 / 22.0)), -3001, -1),
               22, 0, 0, -22, ST_X(middle), ST_Y(middle)) expected;

-- Wherever the leash is, the inset keeps off it and off a diagonal track, and holds its curves.
SELECT count(*), bool_and(NOT ST_DWithin(frame, pixels(svg, 'map', 'a'), 5)) AS hides_nothing,
       bool_and(ST_Covers(ST_Expand(frame, 0.1), ST_Collect(pixels(svg, 'inset', 'a'), pixels(svg, 'inset', 'b')))) AS holds
FROM unnest('{1, -1}'::int[]) slope, unnest('{0, 100, 500, 900, 1000}'::int[]) x,
     frechet_svg(curve(format('0 0,1000 %s', 1000 * slope)),
                 curve(format('0 0,%s %s,1000 %s', x, x * slope + 3, 1000 * slope)), 5) svg,
     regexp_match(part(svg, 'inset', 's:path[@class="frame"]/@d'), '^M(\S+) ([^h]+)h([^v]+)v([^h]+)') f,
     ST_Translate(ST_MakeEnvelope(0, 0, f[3]::float8, f[4]::float8), f[1]::float8, f[2]::float8) frame;

-- A stop of 20,000 fixes lies wholly inside the inset, which stays small and still meets the leash.
SELECT ST_NPoints(b_drawn) BETWEEN 100 AND 300 AS thinned,
       ST_DWithin(b_drawn, ST_EndPoint(pixels(svg, 'inset', 'leash')), 0.1) AS meets_leash
FROM (SELECT ST_MakeLine(ST_Point(noise(1, k), noise(2, k)) ORDER BY k) AS stop FROM generate_series(1, 20000) k) s,
     frechet_svg(curve('-5000 0,0 0,0 5000'), ST_MakeLine(ARRAY[ST_Point(-5000, 0), stop, ST_Point(0, 5000)]), 2) svg,
     pixels(svg, 'inset', 'b') b_drawn;
