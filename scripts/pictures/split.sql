-- A track with a fix every 5 s. It stops twice, once with an outlier, and then loses its signal.
SELECT picture(170, 'frechet_split cuts a track into moves, stops and gaps',
  'The rows of frechet_split(track, 25, 60)',
  string_agg(line(geom, colour, CASE kind WHEN 'move' THEN 2.5 ELSE 1.5 END)
             || CASE kind WHEN 'move' THEN dots(geom, colour) ELSE '' END
             || label(ST_X(ST_Centroid(ST_Envelope(geom))), 32, kind, colour, 'middle')
             || label(ST_X(ST_Centroid(ST_Envelope(geom))), 12, format('%s s', end_time - start_time), colour,
                      'middle'), '' ORDER BY start_time))
FROM (SELECT ST_MakeLine(ST_PointM(ST_X(place) + 7 * noise('x' || second),
                                   ST_Y(place) + 7 * noise('y' || second)
                                   + CASE second WHEN 310 THEN 65 ELSE 0 END, second) ORDER BY second) AS track
      FROM generate_series(0, 530, 5) second,
           ST_GeometryN(ST_LocateAlong('LINESTRING M(30 80 0, 180 120 25, 180 120 175, 360 80 205, 360 80 405,
                                                     500 120 430, 660 100 510, 770 70 530)', second), 1) place
      WHERE second NOT BETWEEN 431 AND 509) raw,
     frechet_split(track, 25, 60),
     LATERAL (SELECT CASE kind WHEN 'move' THEN 'blue' WHEN 'stop' THEN 'orange' ELSE 'grey' END) kinds (colour);
