-- A line with its vertices numbered, and the part and the lengths at two positions.
SELECT picture(190, 'Positions count the vertices of a line',
  'frechet_substring(line, 2.5, 5.25) in yellow, with frechet_point_at and frechet_length_at at its ends',
  band(frechet_substring(track, 2.5, 5.25)), line(track, 'blue'), dots(track, 'blue', 8),
  (SELECT string_agg(label(ST_X(geom), ST_Y(geom) + 18, path[1]::text, 'blue', 'middle'), '' ORDER BY path)
   FROM ST_DumpPoints(track)),
  (SELECT string_agg(dots(place, 'orange', 12)
                     || label(ST_X(place), ST_Y(place) - 38,
                              format('%s: %s m', at, round(frechet_length_at(track, at))), 'orange', 'middle'),
                     '' ORDER BY at)
   FROM unnest('{2.5, 5.25}'::float8[]) at, frechet_point_at(track, at) place))
FROM geometry('LINESTRING(40 50, 110 90, 310 120, 380 145, 470 100, 760 60)') track;
