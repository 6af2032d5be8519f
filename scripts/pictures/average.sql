-- Seven noisy recordings of one route, of which one has a spike and one a detour, and their average.
WITH tracks AS (
  SELECT trip, CASE trip WHEN 1 THEN ST_SetPoint(track, 7, 'POINT(150 205)')
                         WHEN 2 THEN ST_SetPoint(ST_SetPoint(ST_SetPoint(track,
                           24, 'POINT(540 150)'), 25, 'POINT(585 170)'), 26, 'POINT(625 150)')
                         ELSE track END AS track
  FROM ST_ChaikinSmoothing('LINESTRING(30 60, 220 60, 290 185, 420 185, 470 45, 660 45, 770 130)', 3) route,
       generate_series(1, 7) trip, recorded(route, 27, 10, trip) track
)
SELECT picture(230, 'Seven noisy recordings of a route, and their average',
  format('frechet_average of %s recordings: the spike and the detour are outvoted', count(*)),
  line(ST_Collect(track ORDER BY trip), 'grey', 1), line(frechet_average(track), 'blue', 4),
  label(140, 198, 'a spike', anchor => 'end'), label(585, 180, 'a detour', anchor => 'middle'),
  label(350, 140, 'the average', 'blue', 'middle'))
FROM tracks;
