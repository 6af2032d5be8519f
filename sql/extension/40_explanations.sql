-- Explanations

DECLARE frechet_certificate(a CURVE, b CURVE, distance float8)
  RETURNS jsonb
  FOR geometry geography text
  WITH COST 2000
  COMMENT proof that the curves are, or are not, within the distance{, in metres}

DECLARE frechet_verify(a CURVE, b CURVE, distance float8, certificate jsonb)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 10000
  COMMENT whether the certificate proves its answer for the distance{, in metres}

DECLARE frechet_matching(a CURVE, b CURVE)
  RETURNS TABLE (step integer, a_position float8, b_position float8, leash CURVE)
  FOR geometry geography text
  WITH COST 10000 ROWS 1000
  COMMENT an optimal traversal, one leash a row

DECLARE frechet_longest_leash(a CURVE, b CURVE)
  RETURNS CURVE
  FOR geometry geography text
  WITH COST 2000
  COMMENT the line where the curves are farthest apart

CREATE TYPE frechet_explanation AS (
  within boolean, decided_by text, boxes bigint,
  rule_i bigint, rule_ii bigint, rule_iiia bigint, rule_iiib bigint, rule_iiic bigint,
  rule_iv bigint, long_double_fallbacks bigint, exact_fallbacks bigint);
COMMENT ON TYPE frechet_explanation IS 'the result of frechet_explain';

DECLARE frechet_explain(a CURVE, b CURVE, distance float8)
  RETURNS frechet_explanation
  FOR geometry geography text
  WITH COST 200
  COMMENT which stage decides, and the work that it does at the distance{, in metres}

DECLARE frechet_svg(a CURVE, b CURVE, distance float8)
  RETURNS text
  FOR geometry geography text
  WITH COST 10000
  COMMENT picture of the curves and their free space at the distance{, in metres}
