-- The Frechet index. The planner rewrites the predicates into "indexed @~ _frechet_probe(...)".

DECLARE _frechet_selectivity(internal, oid, internal, integer)
  RETURNS float8
  PROPERTIES STABLE STRICT PARALLEL SAFE
  COMMENT restriction estimator of the index operator

DECLARE _frechet_join_selectivity(internal, oid, internal, smallint, internal)
  RETURNS float8
  PROPERTIES STABLE STRICT PARALLEL SAFE
  SYMBOL frechet_selectivity
  COMMENT join estimator of the index operator

DECLARE _frechet_probe(query CURVE, distance float8, match integer)
  RETURNS bytea
  FOR geometry geography
  WITH COST 10
  PROPERTIES STABLE STRICT PARALLEL SAFE
  COMMENT operand of the index operator

DECLARE _frechet_matches(indexed CURVE, probe bytea)
  RETURNS boolean
  FOR geometry geography
  WITH COST 200
  COMMENT implementation of the index operator

FOR geometry geography
CREATE OPERATOR @~ (LEFTARG = CURVE, RIGHTARG = bytea, FUNCTION = _frechet_matches,
  RESTRICT = _frechet_selectivity, JOIN = _frechet_join_selectivity);
COMMENT ON OPERATOR @~ (CURVE, bytea) IS 'index operator, written by the planner';

DECLARE _frechet_gist_same(bytea, bytea, internal)
  RETURNS internal
  COMMENT GiST support

DECLARE _frechet_gist{_geography}_consistent(internal, CURVE, smallint, oid, internal)
  RETURNS boolean
  FOR geometry geography
  COMMENT GiST support

DECLARE _frechet_gist{_geography}_union(internal, internal)
  RETURNS bytea
  FOR geometry geography
  COMMENT GiST support

DECLARE _frechet_gist{_geography}_compress(internal)
  RETURNS internal
  FOR geometry geography
  COMMENT GiST support

DECLARE _frechet_gist{_geography}_penalty(internal, internal, internal)
  RETURNS internal
  FOR geometry geography
  COMMENT GiST support

DECLARE _frechet_gist{_geography}_picksplit(internal, internal)
  RETURNS internal
  FOR geometry geography
  COMMENT GiST support

DECLARE _frechet_gist{_geography}_distance(internal, CURVE, smallint, oid, internal)
  RETURNS float8
  FOR geometry geography
  COMMENT GiST support

DECLARE _frechet_gist{_geography}_sortsupport(internal)
  RETURNS void
  FOR geometry geography
  COMMENT GiST support

FOR geometry geography
CREATE OPERATOR CLASS gist_frechet{_geography}_ops FOR TYPE CURVE USING gist AS
  OPERATOR 1 @~ (CURVE, bytea),
  OPERATOR 2 <~> (CURVE, CURVE) FOR ORDER BY pg_catalog.float_ops,
  FUNCTION 1 _frechet_gist{_geography}_consistent(internal, CURVE, smallint, oid, internal),
  FUNCTION 2 _frechet_gist{_geography}_union(internal, internal),
  FUNCTION 3 _frechet_gist{_geography}_compress(internal),
  FUNCTION 5 _frechet_gist{_geography}_penalty(internal, internal, internal),
  FUNCTION 6 _frechet_gist{_geography}_picksplit(internal, internal),
  FUNCTION 7 _frechet_gist_same(bytea, bytea, internal),
  FUNCTION 8 _frechet_gist{_geography}_distance(internal, CURVE, smallint, oid, internal),
  FUNCTION 11 _frechet_gist{_geography}_sortsupport(internal),
  STORAGE bytea;
COMMENT ON OPERATOR CLASS gist_frechet{_geography}_ops USING gist IS
  'range and nearest-neighbour search by Frechet distance';

SINCE 0.2.0
-- PostGIS asks every GiST family on a column for its box operators, by these numbers.

FOR geometry geography
SINCE 0.2.0
ALTER OPERATOR FAMILY gist_frechet{_geography}_ops USING gist ADD
  OPERATOR 3 @postgis@.&& (CURVE, CURVE),
  OPERATOR 40 <~~> (CURVE, CURVE) FOR ORDER BY pg_catalog.float_ops;

SINCE 0.2.0
ALTER OPERATOR FAMILY gist_frechet_ops USING gist ADD
  OPERATOR 6 @postgis@.~= (CURVE, CURVE),
  OPERATOR 7 @postgis@.~ (CURVE, CURVE),
  OPERATOR 8 @postgis@.@ (CURVE, CURVE);
