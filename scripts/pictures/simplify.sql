-- A track that turns back along its own way. It is drawn twice, under each function's result.
SELECT picture(200, 'frechet_simplify keeps a backtrack that ST_Simplify drops',
  format('The grey track of %s vertices goes forward, back, and forward again', ST_NPoints(track)),
  string_agg(format('<g transform="translate(0 %s)">', -y)
             || line(track, 'grey', 1) || dots(track, 'grey', 4)
             || line(result, colour, 2.5) || dots(result, colour, 9)
             || label(400, 72, format('%s: %s vertices, %s m from the track', name, ST_NPoints(result),
                                      round(frechet_distance(result, track))), colour, 'middle') || '</g>',
             '' ORDER BY y))
FROM recorded('LINESTRING(30 35, 570 49, 230 21, 770 35)', 22, 2.5) track,
     LATERAL (VALUES (95, 'blue', 'frechet_simplify(track, 20)', frechet_simplify(track, 20)),
                     (0, 'orange', 'ST_Simplify(track, 20)', ST_Simplify(track, 20))
     ) results (y, colour, name, result)
GROUP BY track;
