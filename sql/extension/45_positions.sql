-- Points, lengths and parts at positions

DECLARE frechet_point_at(line CURVE, line_position float8)
  RETURNS CURVE
  FOR geometry geography text
  WITH COST 50
  COMMENT the point at a position on the line, with its Z and M
  SINCE 0.3.0

DECLARE frechet_length_at(line CURVE, line_position float8)
  RETURNS float8
  FOR geometry geography text
  WITH COST 50
  COMMENT the length of the line up to a position{, in metres}
  SINCE 0.3.0

DECLARE frechet_substring(line CURVE, start_position float8, end_position float8)
  RETURNS CURVE
  FOR geometry geography text
  WITH COST 100
  COMMENT the part of the line between two positions, with its Z, M and gaps
  SINCE 0.3.0
