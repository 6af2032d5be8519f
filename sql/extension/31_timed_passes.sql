-- Passes that are timed from line to line

DECLARE frechet_timed_passes(track CURVE, segment CURVE, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, start_time float8, end_time float8, shortfall float8, distance float8, geom CURVE)
  FOR geometry geography text
  WITH COST 2000 ROWS 2
  COMMENT each pass of the track along the segment, timed from its start line to its finish line{, in metres}
  SINCE 0.3.0
