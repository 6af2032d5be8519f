-- A track that follows a route twice, and between those runs along it the wrong way.
SELECT picture(195, 'A track that passes along a route twice',
  format('frechet_subcurves(track, route, 50): %s passes. The way back does not count.', count(*)),
  band(ST_Collect(geom)), arrow(track, 'blue'), arrow(route, 'orange', 4),
  string_agg(label(ST_X(ST_Centroid(geom)),
                   ST_Y(ST_Centroid(geom)) + CASE ordinality WHEN 1 THEN 18 ELSE -28 END,
                   'pass ' || ordinality, anchor => 'middle'), '' ORDER BY ordinality),
  arrow('LINESTRING(660 76, 630 76)', 'blue'),
  label(710, 80, 'wrong way'), label(40, 170, 'track', 'blue'), label(222, 95, 'route', 'orange', 'end'))
FROM recorded(ST_ChaikinSmoothing(ST_Segmentize(
       'LINESTRING(30 160, 130 160, 170 125, 700 125, 700 76, 90 76, 90 54, 630 54, 680 15, 770 15)'::geometry,
       60), 2), 10, 0.6) track,
     geometry('LINESTRING(230 100, 570 100)') route,
     frechet_subcurves(track, route, 50) WITH ORDINALITY
GROUP BY track, route;
