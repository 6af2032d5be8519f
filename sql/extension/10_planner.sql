-- Planner support

DECLARE _frechet_within_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_within

DECLARE _frechet_within_3d_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_within_3d

DECLARE _frechet_within_undirected_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_within_undirected

DECLARE _frechet_contains_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_contains

DECLARE _frechet_distance_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_distance

DECLARE _frechet_distance_undirected_support(internal)
  RETURNS internal
  COMMENT planner support for frechet_distance_undirected

DECLARE _frechet_box(query CURVE, distance float8, role integer, column_srid integer)
  RETURNS CURVE
  FOR geometry geography
  WITH COST 10
  COMMENT operand of a box condition on a plain PostGIS index
