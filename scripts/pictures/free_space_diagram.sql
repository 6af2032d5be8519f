-- The picture that frechet_svg draws of a planned route, and a trip along it that misses a turn.

DO $$ BEGIN PERFORM setseed(0.7); END $$;

WITH plan AS (
  SELECT ST_Segmentize(ST_ChaikinSmoothing('LINESTRING(0 0, 400 40, 430 330, 150 380, 170 640,
                                                       640 660, 690 200, 900 180)', 2), 25) AS route,
         ST_ChaikinSmoothing('LINESTRING(0 0, 400 40, 430 330, 150 380, 170 640, 640 660, 790 680,
                                         650 610, 690 200, 900 180)', 2) AS driven
), trip AS (
  SELECT ST_MakeLine(ST_Translate(fix.geom, 10 * random() - 5, 10 * random() - 5) ORDER BY path) AS track
  FROM plan, ST_DumpPoints(ST_LineInterpolatePoints(driven, 1 / 128.0)) fix
)
SELECT frechet_svg(ST_Transform(ST_SetSRID(ST_Translate(track, 390000, 5820000), 32633), 4326)::geography,
                   ST_Transform(ST_SetSRID(ST_Translate(route, 390000, 5820000), 32633), 4326)::geography, 165)
FROM plan, trip;
