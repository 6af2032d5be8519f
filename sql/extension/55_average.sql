-- The typical line of a group

DECLARE _frechet_average_add(state internal, curve CURVE)
  RETURNS internal
  FOR geometry geography
  PROPERTIES IMMUTABLE PARALLEL SAFE
  WITH COST 10000
  COMMENT transition function of frechet_average, whose cost stands for all the work on a row
  SINCE 0.2.0

DECLARE _frechet_average_finish{_geography}(state internal)
  RETURNS CURVE
  FOR geometry geography
  WITH COST 10000
  COMMENT final function of frechet_average
  SINCE 0.2.0

FOR geometry geography
SINCE 0.2.0
CREATE AGGREGATE frechet_average(curve CURVE) (
  SFUNC = _frechet_average_add, STYPE = internal, SSPACE = 65536,
  FINALFUNC = _frechet_average_finish{_geography}, FINALFUNC_MODIFY = READ_ONLY, PARALLEL = SAFE);
COMMENT ON AGGREGATE frechet_average(CURVE) IS
  'the typical line of several recordings of one route';
