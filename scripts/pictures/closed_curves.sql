-- Two runs of one loop that start in different places, compared as open curves and as closed ones.
-- The right half starts b at the point nearest to the start of a, to show the leashes of such a walk.
CREATE FUNCTION ring(geom geometry, colour text) RETURNS text
RETURN line(geom, colour) || dots(ST_StartPoint(geom), colour, 11)
       || arrow(ST_LineSubstring(geom, 0, 0.06), colour);

SELECT picture(250, 'Two runs of a loop are far apart from their own starts, but near as closed curves',
  'The same loop, begun in different places. Dots are starts, and black is the longest leash.',
  line(frechet_longest_leash(a, b), 'black', 3),
  ring(a, 'blue'), ring(b, 'orange'),
  label(200, 12, format('frechet_distance = %s m', round(frechet_distance(a, b))), anchor => 'middle'),
  label(200, 228, 'each from its own start', anchor => 'middle'),
  '<g transform="translate(400)">',
  (SELECT line(ST_Collect(leash ORDER BY step), 'grey', 1) FROM frechet_matching(a, turned)),
  line(frechet_longest_leash(a, turned), 'black', 3), ring(a, 'blue'), ring(turned, 'orange'),
  label(200, 12, format('frechet_distance_closed = %s m', round(frechet_distance_closed(a, b))),
        anchor => 'middle'),
  label(200, 228, 'from the best pair of starts', anchor => 'middle'), '</g>')
FROM ST_ExteriorRing(ST_ChaikinSmoothing('POLYGON((50 45, 50 205, 230 210, 355 160, 345 45, 50 45))', 2)) a,
     ST_ExteriorRing(ST_ChaikinSmoothing('POLYGON((338 150, 328 62, 195 85, 66 60, 66 190, 228 192, 338 150))', 2)) b,
     ST_LineLocatePoint(b, ST_StartPoint(a)) nearest,
     ST_MakeLine(ST_LineSubstring(b, nearest, 1), ST_LineSubstring(b, 0, nearest)) turned;
