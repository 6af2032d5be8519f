-- Whole curves
--
-- Bodies are C or RETURN expressions, so nothing depends on search_path at run time. The overloads
-- on text make bare string literals resolve to geometry.

DECLARE frechet_within(a CURVE, b CURVE, distance float8)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 200 SUPPORT _frechet_within_support
  COMMENT whether the continuous Frechet distance is at most the given one{, in metres}

DECLARE frechet_distance(a CURVE, b CURVE)
  RETURNS float8
  FOR geometry geography text
  WITH COST 1000 SUPPORT _frechet_distance_support
  COMMENT continuous Frechet distance{, in metres}

FOR geometry geography text
CREATE OPERATOR <~> (LEFTARG = CURVE, RIGHTARG = CURVE,
  FUNCTION = frechet_distance, COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (CURVE, CURVE) IS
  'continuous Frechet distance';

DECLARE frechet_is_curve(g CURVE)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 50
  COMMENT whether the value is a valid, non-empty curve

-- Three dimensions

DECLARE frechet_within_3d(a CURVE, b CURVE, distance float8)
  RETURNS boolean
  WITH COST 200 SUPPORT _frechet_within_3d_support
  COMMENT frechet_within in X, Y and Z

DECLARE frechet_distance_3d(a CURVE, b CURVE)
  RETURNS float8
  WITH COST 1000
  COMMENT frechet_distance in X, Y and Z

-- Either direction

DECLARE frechet_within_undirected(a CURVE, b CURVE, distance float8)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 200 SUPPORT _frechet_within_undirected_support
  COMMENT frechet_within for b as stored or reversed{, in metres}

DECLARE frechet_distance_undirected(a CURVE, b CURVE)
  RETURNS float8
  FOR geometry geography text
  WITH COST 1000 SUPPORT _frechet_distance_undirected_support
  COMMENT the lesser frechet_distance of b as stored and reversed{, in metres}

FOR geometry geography text
CREATE OPERATOR <~~> (LEFTARG = CURVE, RIGHTARG = CURVE,
  FUNCTION = frechet_distance_undirected, COMMUTATOR = <~~>);
COMMENT ON OPERATOR <~~> (CURVE, CURVE) IS
  'continuous Frechet distance in either direction';
