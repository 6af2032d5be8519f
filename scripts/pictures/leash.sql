-- The leashes of an optimal walk along two curves, and the longest of them.
SELECT picture(230, 'Two curves, joined by leashes. The longest leash is their distance.',
  format('frechet_distance(a, b) = %s m', round(frechet_distance(a, b))),
  (SELECT line(ST_Collect(leash ORDER BY step), 'grey', 1) FROM frechet_matching(a, b)),
  arrow(a, 'blue', 3), arrow(b, 'orange', 3), line(longest, 'black', 3), dots(longest, 'black', 10),
  label(22, 102, 'a', 'blue'), label(22, 52, 'b', 'orange'),
  label(ST_X(ST_StartPoint(longest)), ST_Y(ST_StartPoint(longest)) + 14, 'the longest leash', anchor => 'middle'),
  label(130, 42, 'the leash, as both walk on'))
FROM ST_ChaikinSmoothing('LINESTRING(40 105, 180 150, 310 90, 430 225, 550 90, 660 65, 765 125)', 2) a,
     ST_ChaikinSmoothing('LINESTRING(40 58, 180 105, 310 55, 430 80, 550 45, 660 15, 770 80)', 2) b,
     frechet_longest_leash(a, b) longest;
