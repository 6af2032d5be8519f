SINCE 0.2.0
-- Shared paths

DECLARE frechet_shared_paths(a CURVE, b CURVE, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom CURVE,
    b_start_position float8, b_end_position float8, b_geom CURVE, reversed boolean)
  FOR geometry geography text
  WITH COST 4000 ROWS 2
  COMMENT the parts of a that b follows{, in metres}
  SINCE 0.2.0

DECLARE frechet_unshared_paths(a CURVE, b CURVE, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom CURVE)
  FOR geometry geography text
  WITH COST 2000 ROWS 2
  COMMENT the parts of a that b does not follow{, in metres}
  SINCE 0.2.0

DECLARE frechet_coverage(a CURVE, b CURVE, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS float8
  FOR geometry geography text
  WITH COST 2000
  COMMENT the fraction of a that b follows{, in metres}
  SINCE 0.2.0

DECLARE _frechet_shares_path_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_shares_path
  SINCE 0.2.0

DECLARE frechet_shares_path(a CURVE, b CURVE, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 500 SUPPORT _frechet_shares_path_support
  COMMENT whether b follows some part of a{, in metres}
  SINCE 0.2.0

DECLARE _frechet_similar_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_similar
  SINCE 0.2.0

DECLARE frechet_similar(a CURVE, b CURVE, distance float8,
    fraction float8 DEFAULT 0.8, directed boolean DEFAULT true)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 1000 SUPPORT _frechet_similar_support
  COMMENT whether each follows at least the fraction of the other{, in metres}
  SINCE 0.2.0

DECLARE _frechet_sharing_probe(query CURVE, distance float8, match integer,
    amount float8, directed boolean)
  RETURNS bytea
  FOR geometry geography
  WITH COST 10
  PROPERTIES STABLE STRICT PARALLEL SAFE
  COMMENT operand of the index operator, for shared paths
  SINCE 0.2.0
