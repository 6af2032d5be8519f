SINCE 0.2.0
-- Closed curves

DECLARE _frechet_within_closed_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_within_closed
  SINCE 0.2.0

DECLARE frechet_within_closed(a CURVE, b CURVE, distance float8, directed boolean DEFAULT true)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 400 SUPPORT _frechet_within_closed_support
  COMMENT frechet_within for loops and outlines, wherever they start{, in metres}
  SINCE 0.2.0

DECLARE frechet_distance_closed(a CURVE, b CURVE, directed boolean DEFAULT true)
  RETURNS float8
  FOR geometry geography text
  WITH COST 2000
  COMMENT frechet_distance of loops and outlines, wherever they start{, in metres}
  SINCE 0.2.0

DECLARE _frechet_closed_probe(query CURVE, distance float8, match integer, directed boolean)
  RETURNS bytea
  FOR geometry geography
  WITH COST 10
  PROPERTIES STABLE STRICT PARALLEL SAFE
  COMMENT operand of the index operator, for closed curves
  SINCE 0.2.0
