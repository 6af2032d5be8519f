-- Stops along a route that goes out and comes back. The third is nearer to the way back.
SELECT picture(190, 'Stops placed in order along a route that comes back along itself',
  format('frechet_locate(route, stops, 45): %s of %s placed. Stop 3 is nearer the way back, but comes before 4.',
         count(geom), count(*)),
  arrow(route, 'blue', 3), line(ST_Collect(ST_MakeLine(point, geom)), 'grey'),
  dots(ST_Collect(geom), 'blue', 9), dots(stops, 'orange', 11),
  string_agg(label(ST_X(point) + 11, ST_Y(point) - 5, n || CASE WHEN geom IS NULL THEN ': too far' ELSE '' END,
                   'orange'), '' ORDER BY n),
  label(30, 36, 'route', 'blue'))
FROM ST_ChaikinSmoothing(ST_Segmentize('LINESTRING(30 60, 740 60, 740 115, 30 115)'::geometry, 40), 2) route,
     geometry('MULTIPOINT(110 35, 250 38, 400 97, 560 34, 770 88, 600 140, 450 175, 300 142, 130 138)') stops,
     frechet_locate(route, stops, 45)
GROUP BY route, stops;
