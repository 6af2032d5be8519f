-- Simplifying

DECLARE frechet_simplify(curve CURVE, tolerance float8)
  RETURNS CURVE
  FOR geometry geography text
  WITH COST 1000
  COMMENT the value with fewer vertices, each line within a Frechet distance of what it was{, in metres}
  SINCE 0.2.0

DECLARE frechet_simplify(track CURVE, tolerance float8, seconds float8)
  RETURNS CURVE
  FOR geometry geography text
  WITH COST 1000
  COMMENT the track with fewer vertices, within a Frechet distance{ in metres} and some seconds of what it was
  SINCE 0.3.0
