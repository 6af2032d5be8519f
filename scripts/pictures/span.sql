-- The length and the span of three paths. The span is the longest line between two of a path's points.
SELECT picture(190, 'The length and the span of a straight path, a bend and a stop',
  'The span is the distance between a path''s two farthest points',
  string_agg(band(span) || line(path, 'blue') || dots(span, 'black', 8)
             || label(x, 165, name, anchor => 'middle')
             || label(x, 32, format('length %s m', round(ST_Length(path))), 'blue', 'middle')
             || label(x, 12, format('span %s m', round(ST_Length(span))), anchor => 'middle'), '' ORDER BY x))
FROM (VALUES (150, 'straight on', 'LINESTRING(50 100, 250 100)'::geometry),
             (420, 'there and back', ST_ChaikinSmoothing('LINESTRING(370 125, 480 125, 480 75, 390 75)', 3)),
             (670, 'standing still', (SELECT ST_MakeLine(ST_Point(670 + 14 * noise('x' || fix),
                                                                  100 + 14 * noise('y' || fix)) ORDER BY fix)
                                      FROM generate_series(1, 18) fix))) paths (x, name, path),
     ST_LongestLine(path, path) span;
