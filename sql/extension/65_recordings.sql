-- Cleaning and splitting recordings

DECLARE frechet_clean(track CURVE, max_speed float8)
  RETURNS CURVE
  FOR geometry geography text
  WITH COST 1000
  COMMENT the track without the fixes that are impossible at the speed{, in metres a second}
  SINCE 0.3.0

DECLARE frechet_split(track CURVE, distance float8, seconds float8)
  RETURNS TABLE (kind text, start_position float8, end_position float8, start_time float8, end_time float8, geom CURVE)
  FOR geometry geography text
  WITH COST 1000 ROWS 10
  COMMENT the moves, stops and gaps of the track, in order{, with the distance in metres}
  SINCE 0.3.0
