-- Simplifying

DECLARE frechet_simplify(curve CURVE, tolerance float8)
  RETURNS CURVE
  FOR geometry geography text
  WITH COST 1000
  COMMENT the value with fewer vertices, each line within a Frechet distance of what it was{, in metres}
  SINCE 0.2.0
