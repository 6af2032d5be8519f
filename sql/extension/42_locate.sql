SINCE 0.3.0
-- Points along a line

DECLARE frechet_locate(line CURVE, points CURVE, distance float8, side text DEFAULT 'both')
  RETURNS TABLE (n integer, point CURVE, line_position float8, along float8, distance float8,
    geom CURVE)
  FOR geometry geography text
  WITH COST 10000 ROWS 100
  COMMENT the place of each point along the line, in order{, in metres}
  SINCE 0.3.0
