-- A ride that crosses the start line and the finish line three times each.
SELECT picture(190, 'A pass that is timed from line to line',
  'frechet_timed_passes(track, segment, 60): from the last start to the first finish',
  band(geom),
  line(ST_Collect(ST_Boundary(ST_Buffer(ST_StartPoint(segment), 60, 16)),
                  ST_Boundary(ST_Buffer(ST_EndPoint(segment), 60, 16))), 'pale'),
  line('MULTILINESTRING((170 35, 170 155), (630 35, 630 155))'::geometry, 'black'),
  arrow(track, 'blue'), arrow(segment, 'orange', 4), dots(ST_Boundary(geom), 'black', 10),
  label(170, 165, 'start line', anchor => 'middle'), label(630, 165, 'finish line', anchor => 'middle'),
  label(30, 148, 'track', 'blue'), label(400, 106, 'segment', 'orange', 'middle'),
  label(400, 36, 'pass', anchor => 'middle'))
FROM recorded(ST_ChaikinSmoothing(
       'LINESTRING(30 138, 150 138, 205 136, 205 112, 135 116, 130 68, 200 68, 600 68, 672 66, 676 124,
                   600 116, 606 140, 700 138, 770 138)'::geometry, 3), 5, 0.4) track,
     geometry('LINESTRING(170 95, 630 95)') segment,
     frechet_timed_passes(track, segment, 60);
