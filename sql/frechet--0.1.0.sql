-- complain if script is sourced in psql, rather than via CREATE EXTENSION
\echo Use "CREATE EXTENSION frechet CASCADE" to load this file. \quit

-- Bodies are C or RETURN expressions, so nothing here depends on search_path at run time.
-- The text overloads make bare string literals resolve to geometry.

-- Planner support

CREATE FUNCTION _frechet_within_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_within_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_within_support(internal) IS
  'planner support for frechet_within';

CREATE FUNCTION _frechet_within_3d_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_within_3d_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_within_3d_support(internal) IS
  'planner support for frechet_within_3d';

CREATE FUNCTION _frechet_within_undirected_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_within_undirected_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_within_undirected_support(internal) IS
  'planner support for frechet_within_undirected';

CREATE FUNCTION _frechet_contains_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_contains_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_contains_support(internal) IS
  'planner support for frechet_contains';

CREATE FUNCTION _frechet_distance_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_distance_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_distance_support(internal) IS
  'planner support for frechet_distance';

CREATE FUNCTION _frechet_distance_undirected_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_distance_undirected_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_distance_undirected_support(internal) IS
  'planner support for frechet_distance_undirected';

CREATE FUNCTION _frechet_box(query geometry, distance float8, role integer, column_srid integer)
  RETURNS geometry
  AS 'MODULE_PATHNAME', 'frechet_box'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_box(geometry, float8, integer, integer) IS
  'operand of a box condition on a plain PostGIS index';

CREATE FUNCTION _frechet_box(query geography, distance float8, role integer, column_srid integer)
  RETURNS geography
  AS 'MODULE_PATHNAME', 'frechet_box_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_box(geography, float8, integer, integer) IS
  'operand of a box condition on a plain PostGIS index';

-- Whole curves

CREATE FUNCTION frechet_within(a geometry, b geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_support;
COMMENT ON FUNCTION frechet_within(geometry, geometry, float8) IS
  'whether the continuous Frechet distance is at most the given one';

CREATE FUNCTION frechet_within(a geography, b geography, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_support;
COMMENT ON FUNCTION frechet_within(geography, geography, float8) IS
  'whether the continuous Frechet distance is at most the given one, in metres';

CREATE FUNCTION frechet_within(a text, b text, distance float8)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_within(a::geometry, b::geometry, distance);
COMMENT ON FUNCTION frechet_within(text, text, float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_distance(a geometry, b geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_support;
COMMENT ON FUNCTION frechet_distance(geometry, geometry) IS
  'continuous Frechet distance';

CREATE FUNCTION frechet_distance(a geography, b geography)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_support;
COMMENT ON FUNCTION frechet_distance(geography, geography) IS
  'continuous Frechet distance, in metres';

CREATE FUNCTION frechet_distance(a text, b text)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_distance(a::geometry, b::geometry);
COMMENT ON FUNCTION frechet_distance(text, text) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_is_curve(g geometry)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_is_curve'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION frechet_is_curve(geometry) IS
  'whether the value is a valid, non-empty curve';

CREATE FUNCTION frechet_is_curve(g geography)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_is_curve_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION frechet_is_curve(geography) IS
  'whether the value is a valid, non-empty curve';

CREATE FUNCTION frechet_is_curve(g text)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 50
  RETURN frechet_is_curve(g::geometry);
COMMENT ON FUNCTION frechet_is_curve(text) IS
  'the geometry function, for string literals';

CREATE OPERATOR <~> (LEFTARG = geometry, RIGHTARG = geometry, FUNCTION = frechet_distance,
  COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (geometry, geometry) IS 'continuous Frechet distance';

CREATE OPERATOR <~> (LEFTARG = geography, RIGHTARG = geography, FUNCTION = frechet_distance,
  COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (geography, geography) IS 'continuous Frechet distance';

CREATE OPERATOR <~> (LEFTARG = text, RIGHTARG = text, FUNCTION = frechet_distance,
  COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (text, text) IS 'continuous Frechet distance';

-- Three dimensions

CREATE FUNCTION frechet_within_3d(a geometry, b geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_3d'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_3d_support;
COMMENT ON FUNCTION frechet_within_3d(geometry, geometry, float8) IS
  'frechet_within in X, Y and Z';

CREATE FUNCTION frechet_distance_3d(a geometry, b geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_3d'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_distance_3d(geometry, geometry) IS
  'frechet_distance in X, Y and Z';

-- Either direction

CREATE FUNCTION frechet_within_undirected(a geometry, b geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_undirected'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_undirected_support;
COMMENT ON FUNCTION frechet_within_undirected(geometry, geometry, float8) IS
  'frechet_within for b as stored or reversed';

CREATE FUNCTION frechet_within_undirected(a geography, b geography, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_undirected_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_undirected_support;
COMMENT ON FUNCTION frechet_within_undirected(geography, geography, float8) IS
  'frechet_within for b as stored or reversed, in metres';

CREATE FUNCTION frechet_within_undirected(a text, b text, distance float8)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_within_undirected(a::geometry, b::geometry, distance);
COMMENT ON FUNCTION frechet_within_undirected(text, text, float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_distance_undirected(a geometry, b geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_undirected'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_undirected_support;
COMMENT ON FUNCTION frechet_distance_undirected(geometry, geometry) IS
  'the lesser frechet_distance of b as stored and reversed';

CREATE FUNCTION frechet_distance_undirected(a geography, b geography)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_undirected_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_undirected_support;
COMMENT ON FUNCTION frechet_distance_undirected(geography, geography) IS
  'the lesser frechet_distance of b as stored and reversed, in metres';

CREATE FUNCTION frechet_distance_undirected(a text, b text)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_distance_undirected(a::geometry, b::geometry);
COMMENT ON FUNCTION frechet_distance_undirected(text, text) IS
  'the geometry function, for string literals';

CREATE OPERATOR <~~> (LEFTARG = geometry, RIGHTARG = geometry, FUNCTION = frechet_distance_undirected,
  COMMUTATOR = <~~>);
COMMENT ON OPERATOR <~~> (geometry, geometry) IS 'continuous Frechet distance in either direction';

CREATE OPERATOR <~~> (LEFTARG = geography, RIGHTARG = geography, FUNCTION = frechet_distance_undirected,
  COMMUTATOR = <~~>);
COMMENT ON OPERATOR <~~> (geography, geography) IS 'continuous Frechet distance in either direction';

CREATE OPERATOR <~~> (LEFTARG = text, RIGHTARG = text, FUNCTION = frechet_distance_undirected,
  COMMUTATOR = <~~>);
COMMENT ON OPERATOR <~~> (text, text) IS 'continuous Frechet distance in either direction';

-- Parts of a track

CREATE FUNCTION frechet_contains(track geometry, route geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_contains'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_contains_support;
COMMENT ON FUNCTION frechet_contains(geometry, geometry, float8) IS
  'whether some part of the track is within the distance of the whole route';

CREATE FUNCTION frechet_contains(track geography, route geography, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_contains_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_contains_support;
COMMENT ON FUNCTION frechet_contains(geography, geography, float8) IS
  'whether some part of the track is within the distance of the whole route, in metres';

CREATE FUNCTION frechet_contains(track text, route text, distance float8)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_contains(track::geometry, route::geometry, distance);
COMMENT ON FUNCTION frechet_contains(text, text, float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_subcurve_distance(track geometry, route geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_subcurve_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_subcurve_distance(geometry, geometry) IS
  'least distance from the route to any part of the track';

CREATE FUNCTION frechet_subcurve_distance(track geography, route geography)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_subcurve_distance_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_subcurve_distance(geography, geography) IS
  'least distance from the route to any part of the track, in metres';

CREATE FUNCTION frechet_subcurve_distance(track text, route text)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_subcurve_distance(track::geometry, route::geometry);
COMMENT ON FUNCTION frechet_subcurve_distance(text, text) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_subcurves(track geometry, route geometry, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom geometry)
  AS 'MODULE_PATHNAME', 'frechet_subcurves'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2;
COMMENT ON FUNCTION frechet_subcurves(geometry, geometry, float8) IS
  'each pass of the track along the route';

CREATE FUNCTION frechet_subcurves(track geography, route geography, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom geography)
  AS 'MODULE_PATHNAME', 'frechet_subcurves_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2;
COMMENT ON FUNCTION frechet_subcurves(geography, geography, float8) IS
  'each pass of the track along the route, in metres';

CREATE FUNCTION frechet_subcurves(track text, route text, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom geometry)
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2
  BEGIN ATOMIC SELECT * FROM frechet_subcurves(track::geometry, route::geometry, distance); END;
COMMENT ON FUNCTION frechet_subcurves(text, text, float8) IS
  'the geometry function, for string literals';

-- Explanations

CREATE FUNCTION frechet_certificate(a geometry, b geometry, distance float8)
  RETURNS jsonb
  AS 'MODULE_PATHNAME', 'frechet_certificate'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_certificate(geometry, geometry, float8) IS
  'proof that the curves are, or are not, within the distance';

CREATE FUNCTION frechet_certificate(a geography, b geography, distance float8)
  RETURNS jsonb
  AS 'MODULE_PATHNAME', 'frechet_certificate_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_certificate(geography, geography, float8) IS
  'proof that the curves are, or are not, within the distance, in metres';

CREATE FUNCTION frechet_certificate(a text, b text, distance float8)
  RETURNS jsonb
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000
  RETURN frechet_certificate(a::geometry, b::geometry, distance);
COMMENT ON FUNCTION frechet_certificate(text, text, float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_verify(a geometry, b geometry, distance float8, certificate jsonb)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_verify'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_verify(geometry, geometry, float8, jsonb) IS
  'whether the certificate proves its answer for the distance';

CREATE FUNCTION frechet_verify(a geography, b geography, distance float8, certificate jsonb)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_verify_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_verify(geography, geography, float8, jsonb) IS
  'whether the certificate proves its answer for the distance, in metres';

CREATE FUNCTION frechet_verify(a text, b text, distance float8, certificate jsonb)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000
  RETURN frechet_verify(a::geometry, b::geometry, distance, certificate);
COMMENT ON FUNCTION frechet_verify(text, text, float8, jsonb) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_matching(a geometry, b geometry)
  RETURNS TABLE (step integer, a_position float8, b_position float8, leash geometry)
  AS 'MODULE_PATHNAME', 'frechet_matching'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION frechet_matching(geometry, geometry) IS
  'an optimal traversal, one leash a row';

CREATE FUNCTION frechet_matching(a geography, b geography)
  RETURNS TABLE (step integer, a_position float8, b_position float8, leash geography)
  AS 'MODULE_PATHNAME', 'frechet_matching_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION frechet_matching(geography, geography) IS
  'an optimal traversal, one leash a row';

CREATE FUNCTION frechet_matching(a text, b text)
  RETURNS TABLE (step integer, a_position float8, b_position float8, leash geometry)
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000
  BEGIN ATOMIC SELECT * FROM frechet_matching(a::geometry, b::geometry); END;
COMMENT ON FUNCTION frechet_matching(text, text) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_longest_leash(a geometry, b geometry)
  RETURNS geometry
  AS 'MODULE_PATHNAME', 'frechet_longest_leash'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_longest_leash(geometry, geometry) IS
  'the line where the curves are farthest apart';

CREATE FUNCTION frechet_longest_leash(a geography, b geography)
  RETURNS geography
  AS 'MODULE_PATHNAME', 'frechet_longest_leash_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_longest_leash(geography, geography) IS
  'the line where the curves are farthest apart';

CREATE FUNCTION frechet_longest_leash(a text, b text)
  RETURNS geometry
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000
  RETURN frechet_longest_leash(a::geometry, b::geometry);
COMMENT ON FUNCTION frechet_longest_leash(text, text) IS
  'the geometry function, for string literals';

CREATE TYPE frechet_explanation AS (
  within boolean, decided_by text, boxes bigint,
  rule_i bigint, rule_ii bigint, rule_iiia bigint, rule_iiib bigint, rule_iiic bigint,
  rule_iv bigint, long_double_fallbacks bigint, exact_fallbacks bigint);
COMMENT ON TYPE frechet_explanation IS 'the result of frechet_explain';

CREATE FUNCTION frechet_explain(a geometry, b geometry, distance float8)
  RETURNS frechet_explanation
  AS 'MODULE_PATHNAME', 'frechet_explain'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION frechet_explain(geometry, geometry, float8) IS
  'which stage decides, and the work that it does at the distance';

CREATE FUNCTION frechet_explain(a geography, b geography, distance float8)
  RETURNS frechet_explanation
  AS 'MODULE_PATHNAME', 'frechet_explain_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION frechet_explain(geography, geography, float8) IS
  'which stage decides, and the work that it does at the distance, in metres';

CREATE FUNCTION frechet_explain(a text, b text, distance float8)
  RETURNS frechet_explanation
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_explain(a::geometry, b::geometry, distance);
COMMENT ON FUNCTION frechet_explain(text, text, float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_svg(a geometry, b geometry, distance float8)
  RETURNS text
  AS 'MODULE_PATHNAME', 'frechet_svg'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_svg(geometry, geometry, float8) IS
  'picture of the curves and their free space at the distance';

CREATE FUNCTION frechet_svg(a geography, b geography, distance float8)
  RETURNS text
  AS 'MODULE_PATHNAME', 'frechet_svg_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_svg(geography, geography, float8) IS
  'picture of the curves and their free space at the distance, in metres';

CREATE FUNCTION frechet_svg(a text, b text, distance float8)
  RETURNS text
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000
  RETURN frechet_svg(a::geometry, b::geometry, distance);
COMMENT ON FUNCTION frechet_svg(text, text, float8) IS
  'the geometry function, for string literals';

-- The Frechet index. The planner rewrites the predicates into "indexed @~ _frechet_probe(...)".

CREATE FUNCTION _frechet_selectivity(internal, oid, internal, integer)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_selectivity'
  LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_selectivity(internal, oid, internal, integer) IS
  'restriction estimator of the index operator';

CREATE FUNCTION _frechet_join_selectivity(internal, oid, internal, smallint, internal)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_selectivity'
  LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_join_selectivity(internal, oid, internal, smallint, internal) IS
  'join estimator of the index operator';

CREATE FUNCTION _frechet_gist_same(bytea, bytea, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_same'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_same(bytea, bytea, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_probe(query geometry, distance float8, match integer)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_probe'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_probe(geometry, float8, integer) IS
  'operand of the index operator';

CREATE FUNCTION _frechet_matches(indexed geometry, probe bytea)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_matches'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION _frechet_matches(geometry, bytea) IS
  'implementation of the index operator';

CREATE OPERATOR @~ (LEFTARG = geometry, RIGHTARG = bytea, FUNCTION = _frechet_matches,
  RESTRICT = _frechet_selectivity, JOIN = _frechet_join_selectivity);
COMMENT ON OPERATOR @~ (geometry, bytea) IS 'index operator, written by the planner';

CREATE FUNCTION _frechet_gist_consistent(internal, geometry, smallint, oid, internal)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_gist_consistent'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_consistent(internal, geometry, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_union(internal, internal)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_gist_union'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_union(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_compress(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_compress'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_compress(internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_penalty(internal, internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_penalty'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_penalty(internal, internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_picksplit(internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_picksplit'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_picksplit(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_distance(internal, geometry, smallint, oid, internal)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_gist_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_distance(internal, geometry, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_sortsupport(internal)
  RETURNS void
  AS 'MODULE_PATHNAME', 'frechet_gist_sortsupport'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_sortsupport(internal) IS
  'GiST support';

CREATE OPERATOR CLASS gist_frechet_ops FOR TYPE geometry USING gist AS
  OPERATOR 1 @~ (geometry, bytea),
  OPERATOR 2 <~> (geometry, geometry) FOR ORDER BY pg_catalog.float_ops,
  OPERATOR 3 <~~> (geometry, geometry) FOR ORDER BY pg_catalog.float_ops,
  FUNCTION 1 _frechet_gist_consistent(internal, geometry, smallint, oid, internal),
  FUNCTION 2 _frechet_gist_union(internal, internal),
  FUNCTION 3 _frechet_gist_compress(internal),
  FUNCTION 5 _frechet_gist_penalty(internal, internal, internal),
  FUNCTION 6 _frechet_gist_picksplit(internal, internal),
  FUNCTION 7 _frechet_gist_same(bytea, bytea, internal),
  FUNCTION 8 _frechet_gist_distance(internal, geometry, smallint, oid, internal),
  FUNCTION 11 _frechet_gist_sortsupport(internal),
  STORAGE bytea;
COMMENT ON OPERATOR CLASS gist_frechet_ops USING gist IS
  'range and nearest-neighbour search by Frechet distance';

CREATE FUNCTION _frechet_probe(query geography, distance float8, match integer)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_probe_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_probe(geography, float8, integer) IS
  'operand of the index operator';

CREATE FUNCTION _frechet_matches(indexed geography, probe bytea)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_matches_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION _frechet_matches(geography, bytea) IS
  'implementation of the index operator';

CREATE OPERATOR @~ (LEFTARG = geography, RIGHTARG = bytea, FUNCTION = _frechet_matches,
  RESTRICT = _frechet_selectivity, JOIN = _frechet_join_selectivity);
COMMENT ON OPERATOR @~ (geography, bytea) IS 'index operator, written by the planner';

CREATE FUNCTION _frechet_gist_geography_consistent(internal, geography, smallint, oid, internal)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_consistent'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_consistent(internal, geography, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_union(internal, internal)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_union'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_union(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_compress(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_compress'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_compress(internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_penalty(internal, internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_penalty'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_penalty(internal, internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_picksplit(internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_picksplit'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_picksplit(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_distance(internal, geography, smallint, oid, internal)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_distance(internal, geography, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_sortsupport(internal)
  RETURNS void
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_sortsupport'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_sortsupport(internal) IS
  'GiST support';

CREATE OPERATOR CLASS gist_frechet_geography_ops FOR TYPE geography USING gist AS
  OPERATOR 1 @~ (geography, bytea),
  OPERATOR 2 <~> (geography, geography) FOR ORDER BY pg_catalog.float_ops,
  OPERATOR 3 <~~> (geography, geography) FOR ORDER BY pg_catalog.float_ops,
  FUNCTION 1 _frechet_gist_geography_consistent(internal, geography, smallint, oid, internal),
  FUNCTION 2 _frechet_gist_geography_union(internal, internal),
  FUNCTION 3 _frechet_gist_geography_compress(internal),
  FUNCTION 5 _frechet_gist_geography_penalty(internal, internal, internal),
  FUNCTION 6 _frechet_gist_geography_picksplit(internal, internal),
  FUNCTION 7 _frechet_gist_same(bytea, bytea, internal),
  FUNCTION 8 _frechet_gist_geography_distance(internal, geography, smallint, oid, internal),
  FUNCTION 11 _frechet_gist_geography_sortsupport(internal),
  STORAGE bytea;
COMMENT ON OPERATOR CLASS gist_frechet_geography_ops USING gist IS
  'range and nearest-neighbour search by Frechet distance';
