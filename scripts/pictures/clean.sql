-- A track with a stale start, a spike of one fix and one of three. It has a fix a second.
SELECT picture(200, 'frechet_clean drops a stale start and two spikes',
  format('frechet_clean(track, 25) keeps %s of %s fixes', ST_NPoints(cleaned), ST_NPoints(track)),
  line(track, 'orange', 1), dots(track, 'orange'), line(cleaned, 'blue', 2.5), dots(cleaned, 'blue', 7),
  label(45, 172, 'a stale start', 'orange'), label(335, 172, 'a spike', 'orange'),
  label(600, 172, 'a run of wrong fixes', 'orange'))
FROM (SELECT ST_MakeLine(ST_PointM(CASE WHEN second <= 3 THEN 30 ELSE ST_X(geom) END,
                                   CASE WHEN second <= 3 OR second = 16 OR second BETWEEN 28 AND 30
                                        THEN 170 ELSE ST_Y(geom) END, second) ORDER BY second) AS track
      FROM ST_DumpPoints(recorded(ST_ChaikinSmoothing('LINESTRING(30 20, 250 70, 500 10, 770 60)', 3), 19, 2)),
           LATERAL (SELECT path[1]) fix (second)) raw,
     frechet_clean(track, 25) cleaned;
