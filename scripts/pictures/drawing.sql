-- The drawing helpers of "make pictures". A picture is one query that passes marks to picture(), which
-- paints them in order. The canvas is 800 wide, with y upwards from 0, and one unit is a pixel and a metre.
SET client_min_messages = warning;
CREATE EXTENSION frechet CASCADE;

-- These colours stay distinct with the common kinds of colour blindness.
CREATE FUNCTION colour(name text) RETURNS text
RETURN CASE name WHEN 'blue' THEN '#0b62a4' WHEN 'orange' THEN '#c2410c' WHEN 'green' THEN '#00866b'
                 WHEN 'yellow' THEN '#fde08a' WHEN 'pale' THEN '#d9dde1'
                 WHEN 'grey' THEN '#8b949e' WHEN 'black' THEN '#222' END;

CREATE FUNCTION line(geom geometry, colour text, width float8 DEFAULT 2) RETURNS text
RETURN (SELECT format('<path d="%s" stroke="%s" stroke-width="%s"/>',
                      string_agg(ST_AsSVG(part.geom, 0, 1), ' '), colour(colour), width)
        FROM ST_Dump(geom) part);

-- A highlight, to be painted under the line that it marks.
CREATE FUNCTION band(geom geometry, colour text DEFAULT 'yellow') RETURNS text
RETURN format('<g stroke-linecap="butt">%s</g>', line(geom, colour, 22));

-- A dot at each vertex. A round cap on a line of no length is the shortest way to write one.
CREATE FUNCTION dots(geom geometry, colour text, width float8 DEFAULT 6) RETURNS text
RETURN (SELECT line(ST_Collect(ST_MakeLine(vertex.geom, vertex.geom) ORDER BY path), colour, width)
        FROM ST_DumpPoints(geom) vertex);

-- A line with an arrowhead at its end.
CREATE FUNCTION arrow(geom geometry, colour text, width float8 DEFAULT 2) RETURNS text
RETURN (SELECT line(ST_Collect(geom, ST_Translate(head, ST_X(tip), ST_Y(tip))), colour, width)
        FROM ST_EndPoint(geom) tip, ST_LineInterpolatePoint(geom, 1 - 15 / ST_Length(geom)) tail,
             ST_Rotate('LINESTRING(-5 -9, 0 0, 5 -9)'::geometry, -ST_Azimuth(tail, tip)) head);

CREATE FUNCTION label(x float8, y float8, words text, colour text DEFAULT 'black',
                      anchor text DEFAULT 'start') RETURNS text
RETURN xmlelement(NAME text, xmlattributes(round(x) AS x, round(-y) AS y, colour(colour) AS fill,
                                           anchor AS "text-anchor"), words)::text;

-- The picture brings its own white card, so it reads the same on a light page and on a dark one. The
-- caption goes below y = 0, and names the call that was drawn.
CREATE FUNCTION picture(height integer, title text, caption text, VARIADIC marks text[]) RETURNS text
RETURN format($svg$<svg xmlns="http://www.w3.org/2000/svg" width="800" height="%2$s" viewBox="0 -%1$s 800 %2$s"
 font-family="sans-serif" font-size="15" fill="none" stroke-linejoin="round" stroke-linecap="round">
%3$s
<rect x="0.5" y="-%1$s" width="799" height="%2$s" rx="8" fill="#fff"/>
%4$s
%5$s
</svg>$svg$, height, height + 40, xmlelement(NAME title, title), array_to_string(marks, E'\n'),
              label(400, -22, caption, anchor => 'middle'));

-- A number from -1 to 1. Unlike random(), it depends on neither the server's version nor the plan.
CREATE FUNCTION noise(seed text) RETURNS float8
RETURN ('x' || left(md5(seed), 4))::bit(16)::integer / 32768.0 - 1;

-- A recording of a trip: a fix about every "spacing", each off by up to "error" in x and in y.
CREATE FUNCTION recorded(trip geometry, spacing float8, error float8, seed integer DEFAULT 0)
RETURNS geometry
RETURN (SELECT ST_MakeLine(ST_Translate(ST_LineInterpolatePoint(trip, fix::float8 / steps),
                                        error * noise(concat(seed, 'x', fix)),
                                        error * noise(concat(seed, 'y', fix))) ORDER BY fix)
        FROM int4(ST_Length(trip) / spacing) steps, generate_series(0, steps) fix);
