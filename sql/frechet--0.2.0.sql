-- Generated from sql/extension/ by make.
\echo Use "CREATE EXTENSION frechet CASCADE" to load this file. \quit

-- Every name of PostGIS is qualified, so that no other object of that name can take its place.
-- PostgreSQL 15 has no notation for its schema, so this block fills it in.
DO $install$ BEGIN EXECUTE replace($script$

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

CREATE FUNCTION _frechet_box(query @postgis@.geometry, distance float8, role integer, column_srid integer)
  RETURNS @postgis@.geometry
  AS 'MODULE_PATHNAME', 'frechet_box'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_box(query @postgis@.geometry, distance float8, role integer, column_srid integer) IS
  'operand of a box condition on a plain PostGIS index';

CREATE FUNCTION _frechet_box(query @postgis@.geography, distance float8, role integer, column_srid integer)
  RETURNS @postgis@.geography
  AS 'MODULE_PATHNAME', 'frechet_box_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_box(query @postgis@.geography, distance float8, role integer, column_srid integer) IS
  'operand of a box condition on a plain PostGIS index';

-- Whole curves
--
-- Bodies are C or RETURN expressions, so nothing depends on search_path at run time. The overloads
-- on text make bare string literals resolve to geometry.

CREATE FUNCTION frechet_within(a @postgis@.geometry, b @postgis@.geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_support;
COMMENT ON FUNCTION frechet_within(a @postgis@.geometry, b @postgis@.geometry, distance float8) IS
  'whether the continuous Frechet distance is at most the given one';

CREATE FUNCTION frechet_within(a @postgis@.geography, b @postgis@.geography, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_support;
COMMENT ON FUNCTION frechet_within(a @postgis@.geography, b @postgis@.geography, distance float8) IS
  'whether the continuous Frechet distance is at most the given one, in metres';

CREATE FUNCTION frechet_within(a text, b text, distance float8)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_within(a::@postgis@.geometry, b::@postgis@.geometry, distance);
COMMENT ON FUNCTION frechet_within(a text, b text, distance float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_distance(a @postgis@.geometry, b @postgis@.geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_support;
COMMENT ON FUNCTION frechet_distance(a @postgis@.geometry, b @postgis@.geometry) IS
  'continuous Frechet distance';

CREATE FUNCTION frechet_distance(a @postgis@.geography, b @postgis@.geography)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_support;
COMMENT ON FUNCTION frechet_distance(a @postgis@.geography, b @postgis@.geography) IS
  'continuous Frechet distance, in metres';

CREATE FUNCTION frechet_distance(a text, b text)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_distance(a::@postgis@.geometry, b::@postgis@.geometry);
COMMENT ON FUNCTION frechet_distance(a text, b text) IS
  'the geometry function, for string literals';

CREATE OPERATOR <~> (LEFTARG = @postgis@.geometry, RIGHTARG = @postgis@.geometry,
  FUNCTION = frechet_distance, COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (@postgis@.geometry, @postgis@.geometry) IS
  'continuous Frechet distance';

CREATE OPERATOR <~> (LEFTARG = @postgis@.geography, RIGHTARG = @postgis@.geography,
  FUNCTION = frechet_distance, COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (@postgis@.geography, @postgis@.geography) IS
  'continuous Frechet distance';

CREATE OPERATOR <~> (LEFTARG = text, RIGHTARG = text,
  FUNCTION = frechet_distance, COMMUTATOR = <~>);
COMMENT ON OPERATOR <~> (text, text) IS
  'continuous Frechet distance';

CREATE FUNCTION frechet_is_curve(g @postgis@.geometry)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_is_curve'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION frechet_is_curve(g @postgis@.geometry) IS
  'whether the value is a valid, non-empty curve';

CREATE FUNCTION frechet_is_curve(g @postgis@.geography)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_is_curve_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 50;
COMMENT ON FUNCTION frechet_is_curve(g @postgis@.geography) IS
  'whether the value is a valid, non-empty curve';

CREATE FUNCTION frechet_is_curve(g text)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 50
  RETURN frechet_is_curve(g::@postgis@.geometry);
COMMENT ON FUNCTION frechet_is_curve(g text) IS
  'the geometry function, for string literals';

-- Three dimensions

CREATE FUNCTION frechet_within_3d(a @postgis@.geometry, b @postgis@.geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_3d'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_3d_support;
COMMENT ON FUNCTION frechet_within_3d(a @postgis@.geometry, b @postgis@.geometry, distance float8) IS
  'frechet_within in X, Y and Z';

CREATE FUNCTION frechet_distance_3d(a @postgis@.geometry, b @postgis@.geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_3d'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_distance_3d(a @postgis@.geometry, b @postgis@.geometry) IS
  'frechet_distance in X, Y and Z';

-- Either direction

CREATE FUNCTION frechet_within_undirected(a @postgis@.geometry, b @postgis@.geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_undirected'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_undirected_support;
COMMENT ON FUNCTION frechet_within_undirected(a @postgis@.geometry, b @postgis@.geometry, distance float8) IS
  'frechet_within for b as stored or reversed';

CREATE FUNCTION frechet_within_undirected(a @postgis@.geography, b @postgis@.geography, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_undirected_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_within_undirected_support;
COMMENT ON FUNCTION frechet_within_undirected(a @postgis@.geography, b @postgis@.geography, distance float8) IS
  'frechet_within for b as stored or reversed, in metres';

CREATE FUNCTION frechet_within_undirected(a text, b text, distance float8)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_within_undirected(a::@postgis@.geometry, b::@postgis@.geometry, distance);
COMMENT ON FUNCTION frechet_within_undirected(a text, b text, distance float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_distance_undirected(a @postgis@.geometry, b @postgis@.geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_undirected'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_undirected_support;
COMMENT ON FUNCTION frechet_distance_undirected(a @postgis@.geometry, b @postgis@.geometry) IS
  'the lesser frechet_distance of b as stored and reversed';

CREATE FUNCTION frechet_distance_undirected(a @postgis@.geography, b @postgis@.geography)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_undirected_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_distance_undirected_support;
COMMENT ON FUNCTION frechet_distance_undirected(a @postgis@.geography, b @postgis@.geography) IS
  'the lesser frechet_distance of b as stored and reversed, in metres';

CREATE FUNCTION frechet_distance_undirected(a text, b text)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_distance_undirected(a::@postgis@.geometry, b::@postgis@.geometry);
COMMENT ON FUNCTION frechet_distance_undirected(a text, b text) IS
  'the geometry function, for string literals';

CREATE OPERATOR <~~> (LEFTARG = @postgis@.geometry, RIGHTARG = @postgis@.geometry,
  FUNCTION = frechet_distance_undirected, COMMUTATOR = <~~>);
COMMENT ON OPERATOR <~~> (@postgis@.geometry, @postgis@.geometry) IS
  'continuous Frechet distance in either direction';

CREATE OPERATOR <~~> (LEFTARG = @postgis@.geography, RIGHTARG = @postgis@.geography,
  FUNCTION = frechet_distance_undirected, COMMUTATOR = <~~>);
COMMENT ON OPERATOR <~~> (@postgis@.geography, @postgis@.geography) IS
  'continuous Frechet distance in either direction';

CREATE OPERATOR <~~> (LEFTARG = text, RIGHTARG = text,
  FUNCTION = frechet_distance_undirected, COMMUTATOR = <~~>);
COMMENT ON OPERATOR <~~> (text, text) IS
  'continuous Frechet distance in either direction';

-- Closed curves

CREATE FUNCTION _frechet_within_closed_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_within_closed_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_within_closed_support(internal) IS
  'planner support for frechet_within_closed';

CREATE FUNCTION frechet_within_closed(a @postgis@.geometry, b @postgis@.geometry, distance float8, directed boolean DEFAULT true)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_closed'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 400 SUPPORT _frechet_within_closed_support;
COMMENT ON FUNCTION frechet_within_closed(a @postgis@.geometry, b @postgis@.geometry, distance float8, directed boolean) IS
  'frechet_within for loops and outlines, wherever they start';

CREATE FUNCTION frechet_within_closed(a @postgis@.geography, b @postgis@.geography, distance float8, directed boolean DEFAULT true)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_within_closed_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 400 SUPPORT _frechet_within_closed_support;
COMMENT ON FUNCTION frechet_within_closed(a @postgis@.geography, b @postgis@.geography, distance float8, directed boolean) IS
  'frechet_within for loops and outlines, wherever they start, in metres';

CREATE FUNCTION frechet_within_closed(a text, b text, distance float8, directed boolean DEFAULT true)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 400
  RETURN frechet_within_closed(a::@postgis@.geometry, b::@postgis@.geometry, distance, directed);
COMMENT ON FUNCTION frechet_within_closed(a text, b text, distance float8, directed boolean) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_distance_closed(a @postgis@.geometry, b @postgis@.geometry, directed boolean DEFAULT true)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_closed'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_distance_closed(a @postgis@.geometry, b @postgis@.geometry, directed boolean) IS
  'frechet_distance of loops and outlines, wherever they start';

CREATE FUNCTION frechet_distance_closed(a @postgis@.geography, b @postgis@.geography, directed boolean DEFAULT true)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_distance_closed_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_distance_closed(a @postgis@.geography, b @postgis@.geography, directed boolean) IS
  'frechet_distance of loops and outlines, wherever they start, in metres';

CREATE FUNCTION frechet_distance_closed(a text, b text, directed boolean DEFAULT true)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000
  RETURN frechet_distance_closed(a::@postgis@.geometry, b::@postgis@.geometry, directed);
COMMENT ON FUNCTION frechet_distance_closed(a text, b text, directed boolean) IS
  'the geometry function, for string literals';

CREATE FUNCTION _frechet_closed_probe(query @postgis@.geometry, distance float8, match integer, directed boolean)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_closed_probe'
  LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_closed_probe(query @postgis@.geometry, distance float8, match integer, directed boolean) IS
  'operand of the index operator, for closed curves';

CREATE FUNCTION _frechet_closed_probe(query @postgis@.geography, distance float8, match integer, directed boolean)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_closed_probe_geography'
  LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_closed_probe(query @postgis@.geography, distance float8, match integer, directed boolean) IS
  'operand of the index operator, for closed curves';

-- Parts of a track

CREATE FUNCTION frechet_contains(track @postgis@.geometry, route @postgis@.geometry, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_contains'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_contains_support;
COMMENT ON FUNCTION frechet_contains(track @postgis@.geometry, route @postgis@.geometry, distance float8) IS
  'whether some part of the track is within the distance of the whole route';

CREATE FUNCTION frechet_contains(track @postgis@.geography, route @postgis@.geography, distance float8)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_contains_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200 SUPPORT _frechet_contains_support;
COMMENT ON FUNCTION frechet_contains(track @postgis@.geography, route @postgis@.geography, distance float8) IS
  'whether some part of the track is within the distance of the whole route, in metres';

CREATE FUNCTION frechet_contains(track text, route text, distance float8)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_contains(track::@postgis@.geometry, route::@postgis@.geometry, distance);
COMMENT ON FUNCTION frechet_contains(track text, route text, distance float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_subcurve_distance(track @postgis@.geometry, route @postgis@.geometry)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_subcurve_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_subcurve_distance(track @postgis@.geometry, route @postgis@.geometry) IS
  'least distance from the route to any part of the track';

CREATE FUNCTION frechet_subcurve_distance(track @postgis@.geography, route @postgis@.geography)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_subcurve_distance_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_subcurve_distance(track @postgis@.geography, route @postgis@.geography) IS
  'least distance from the route to any part of the track, in metres';

CREATE FUNCTION frechet_subcurve_distance(track text, route text)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_subcurve_distance(track::@postgis@.geometry, route::@postgis@.geometry);
COMMENT ON FUNCTION frechet_subcurve_distance(track text, route text) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_subcurves(track @postgis@.geometry, route @postgis@.geometry, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom @postgis@.geometry)
  AS 'MODULE_PATHNAME', 'frechet_subcurves'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2;
COMMENT ON FUNCTION frechet_subcurves(track @postgis@.geometry, route @postgis@.geometry, distance float8) IS
  'each pass of the track along the route';

CREATE FUNCTION frechet_subcurves(track @postgis@.geography, route @postgis@.geography, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom @postgis@.geography)
  AS 'MODULE_PATHNAME', 'frechet_subcurves_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2;
COMMENT ON FUNCTION frechet_subcurves(track @postgis@.geography, route @postgis@.geography, distance float8) IS
  'each pass of the track along the route, in metres';

CREATE FUNCTION frechet_subcurves(track text, route text, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom @postgis@.geometry)
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2
  BEGIN ATOMIC SELECT * FROM frechet_subcurves(track::@postgis@.geometry, route::@postgis@.geometry, distance); END;
COMMENT ON FUNCTION frechet_subcurves(track text, route text, distance float8) IS
  'the geometry function, for string literals';

-- Shared paths

CREATE FUNCTION frechet_shared_paths(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom @postgis@.geometry,
    b_start_position float8, b_end_position float8, b_geom @postgis@.geometry, reversed boolean)
  AS 'MODULE_PATHNAME', 'frechet_shared_paths'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4000 ROWS 2;
COMMENT ON FUNCTION frechet_shared_paths(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8, directed boolean) IS
  'the parts of a that b follows';

CREATE FUNCTION frechet_shared_paths(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom @postgis@.geography,
    b_start_position float8, b_end_position float8, b_geom @postgis@.geography, reversed boolean)
  AS 'MODULE_PATHNAME', 'frechet_shared_paths_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 4000 ROWS 2;
COMMENT ON FUNCTION frechet_shared_paths(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8, directed boolean) IS
  'the parts of a that b follows, in metres';

CREATE FUNCTION frechet_shared_paths(a text, b text, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom @postgis@.geometry,
    b_start_position float8, b_end_position float8, b_geom @postgis@.geometry, reversed boolean)
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 4000 ROWS 2
  BEGIN ATOMIC SELECT * FROM frechet_shared_paths(a::@postgis@.geometry, b::@postgis@.geometry, distance, min_span, directed); END;
COMMENT ON FUNCTION frechet_shared_paths(a text, b text, distance float8,
    min_span float8, directed boolean) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_unshared_paths(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom @postgis@.geometry)
  AS 'MODULE_PATHNAME', 'frechet_unshared_paths'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2;
COMMENT ON FUNCTION frechet_unshared_paths(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8, directed boolean) IS
  'the parts of a that b does not follow';

CREATE FUNCTION frechet_unshared_paths(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom @postgis@.geography)
  AS 'MODULE_PATHNAME', 'frechet_unshared_paths_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2;
COMMENT ON FUNCTION frechet_unshared_paths(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8, directed boolean) IS
  'the parts of a that b does not follow, in metres';

CREATE FUNCTION frechet_unshared_paths(a text, b text, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS TABLE (start_position float8, end_position float8, geom @postgis@.geometry)
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000 ROWS 2
  BEGIN ATOMIC SELECT * FROM frechet_unshared_paths(a::@postgis@.geometry, b::@postgis@.geometry, distance, min_span, directed); END;
COMMENT ON FUNCTION frechet_unshared_paths(a text, b text, distance float8,
    min_span float8, directed boolean) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_coverage(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_coverage'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_coverage(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8, directed boolean) IS
  'the fraction of a that b follows';

CREATE FUNCTION frechet_coverage(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_coverage_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_coverage(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8, directed boolean) IS
  'the fraction of a that b follows, in metres';

CREATE FUNCTION frechet_coverage(a text, b text, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS float8
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000
  RETURN frechet_coverage(a::@postgis@.geometry, b::@postgis@.geometry, distance, min_span, directed);
COMMENT ON FUNCTION frechet_coverage(a text, b text, distance float8,
    min_span float8, directed boolean) IS
  'the geometry function, for string literals';

CREATE FUNCTION _frechet_shares_path_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_shares_path_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_shares_path_support(internal) IS
  'planner support for frechet_shares_path';

CREATE FUNCTION frechet_shares_path(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_shares_path'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500 SUPPORT _frechet_shares_path_support;
COMMENT ON FUNCTION frechet_shares_path(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    min_span float8, directed boolean) IS
  'whether b follows some part of a';

CREATE FUNCTION frechet_shares_path(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_shares_path_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500 SUPPORT _frechet_shares_path_support;
COMMENT ON FUNCTION frechet_shares_path(a @postgis@.geography, b @postgis@.geography, distance float8,
    min_span float8, directed boolean) IS
  'whether b follows some part of a, in metres';

CREATE FUNCTION frechet_shares_path(a text, b text, distance float8,
    min_span float8 DEFAULT -1, directed boolean DEFAULT true)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 500
  RETURN frechet_shares_path(a::@postgis@.geometry, b::@postgis@.geometry, distance, min_span, directed);
COMMENT ON FUNCTION frechet_shares_path(a text, b text, distance float8,
    min_span float8, directed boolean) IS
  'the geometry function, for string literals';

CREATE FUNCTION _frechet_similar_support(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_similar_support'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_similar_support(internal) IS
  'planner support for frechet_similar';

CREATE FUNCTION frechet_similar(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    fraction float8 DEFAULT 0.8, directed boolean DEFAULT true)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_similar'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_similar_support;
COMMENT ON FUNCTION frechet_similar(a @postgis@.geometry, b @postgis@.geometry, distance float8,
    fraction float8, directed boolean) IS
  'whether each follows at least the fraction of the other';

CREATE FUNCTION frechet_similar(a @postgis@.geography, b @postgis@.geography, distance float8,
    fraction float8 DEFAULT 0.8, directed boolean DEFAULT true)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_similar_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000 SUPPORT _frechet_similar_support;
COMMENT ON FUNCTION frechet_similar(a @postgis@.geography, b @postgis@.geography, distance float8,
    fraction float8, directed boolean) IS
  'whether each follows at least the fraction of the other, in metres';

CREATE FUNCTION frechet_similar(a text, b text, distance float8,
    fraction float8 DEFAULT 0.8, directed boolean DEFAULT true)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_similar(a::@postgis@.geometry, b::@postgis@.geometry, distance, fraction, directed);
COMMENT ON FUNCTION frechet_similar(a text, b text, distance float8,
    fraction float8, directed boolean) IS
  'the geometry function, for string literals';

CREATE FUNCTION _frechet_sharing_probe(query @postgis@.geometry, distance float8, match integer,
    amount float8, directed boolean)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_sharing_probe'
  LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_sharing_probe(query @postgis@.geometry, distance float8, match integer,
    amount float8, directed boolean) IS
  'operand of the index operator, for shared paths';

CREATE FUNCTION _frechet_sharing_probe(query @postgis@.geography, distance float8, match integer,
    amount float8, directed boolean)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_sharing_probe_geography'
  LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_sharing_probe(query @postgis@.geography, distance float8, match integer,
    amount float8, directed boolean) IS
  'operand of the index operator, for shared paths';

-- Explanations

CREATE FUNCTION frechet_certificate(a @postgis@.geometry, b @postgis@.geometry, distance float8)
  RETURNS jsonb
  AS 'MODULE_PATHNAME', 'frechet_certificate'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_certificate(a @postgis@.geometry, b @postgis@.geometry, distance float8) IS
  'proof that the curves are, or are not, within the distance';

CREATE FUNCTION frechet_certificate(a @postgis@.geography, b @postgis@.geography, distance float8)
  RETURNS jsonb
  AS 'MODULE_PATHNAME', 'frechet_certificate_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_certificate(a @postgis@.geography, b @postgis@.geography, distance float8) IS
  'proof that the curves are, or are not, within the distance, in metres';

CREATE FUNCTION frechet_certificate(a text, b text, distance float8)
  RETURNS jsonb
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000
  RETURN frechet_certificate(a::@postgis@.geometry, b::@postgis@.geometry, distance);
COMMENT ON FUNCTION frechet_certificate(a text, b text, distance float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_verify(a @postgis@.geometry, b @postgis@.geometry, distance float8, certificate jsonb)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_verify'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_verify(a @postgis@.geometry, b @postgis@.geometry, distance float8, certificate jsonb) IS
  'whether the certificate proves its answer for the distance';

CREATE FUNCTION frechet_verify(a @postgis@.geography, b @postgis@.geography, distance float8, certificate jsonb)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_verify_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_verify(a @postgis@.geography, b @postgis@.geography, distance float8, certificate jsonb) IS
  'whether the certificate proves its answer for the distance, in metres';

CREATE FUNCTION frechet_verify(a text, b text, distance float8, certificate jsonb)
  RETURNS boolean
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000
  RETURN frechet_verify(a::@postgis@.geometry, b::@postgis@.geometry, distance, certificate);
COMMENT ON FUNCTION frechet_verify(a text, b text, distance float8, certificate jsonb) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_matching(a @postgis@.geometry, b @postgis@.geometry)
  RETURNS TABLE (step integer, a_position float8, b_position float8, leash @postgis@.geometry)
  AS 'MODULE_PATHNAME', 'frechet_matching'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION frechet_matching(a @postgis@.geometry, b @postgis@.geometry) IS
  'an optimal traversal, one leash a row';

CREATE FUNCTION frechet_matching(a @postgis@.geography, b @postgis@.geography)
  RETURNS TABLE (step integer, a_position float8, b_position float8, leash @postgis@.geography)
  AS 'MODULE_PATHNAME', 'frechet_matching_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000;
COMMENT ON FUNCTION frechet_matching(a @postgis@.geography, b @postgis@.geography) IS
  'an optimal traversal, one leash a row';

CREATE FUNCTION frechet_matching(a text, b text)
  RETURNS TABLE (step integer, a_position float8, b_position float8, leash @postgis@.geometry)
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 1000
  BEGIN ATOMIC SELECT * FROM frechet_matching(a::@postgis@.geometry, b::@postgis@.geometry); END;
COMMENT ON FUNCTION frechet_matching(a text, b text) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_longest_leash(a @postgis@.geometry, b @postgis@.geometry)
  RETURNS @postgis@.geometry
  AS 'MODULE_PATHNAME', 'frechet_longest_leash'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_longest_leash(a @postgis@.geometry, b @postgis@.geometry) IS
  'the line where the curves are farthest apart';

CREATE FUNCTION frechet_longest_leash(a @postgis@.geography, b @postgis@.geography)
  RETURNS @postgis@.geography
  AS 'MODULE_PATHNAME', 'frechet_longest_leash_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_longest_leash(a @postgis@.geography, b @postgis@.geography) IS
  'the line where the curves are farthest apart';

CREATE FUNCTION frechet_longest_leash(a text, b text)
  RETURNS @postgis@.geometry
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 2000
  RETURN frechet_longest_leash(a::@postgis@.geometry, b::@postgis@.geometry);
COMMENT ON FUNCTION frechet_longest_leash(a text, b text) IS
  'the geometry function, for string literals';

CREATE TYPE frechet_explanation AS (
  within boolean, decided_by text, boxes bigint,
  rule_i bigint, rule_ii bigint, rule_iiia bigint, rule_iiib bigint, rule_iiic bigint,
  rule_iv bigint, long_double_fallbacks bigint, exact_fallbacks bigint);
COMMENT ON TYPE frechet_explanation IS 'the result of frechet_explain';

CREATE FUNCTION frechet_explain(a @postgis@.geometry, b @postgis@.geometry, distance float8)
  RETURNS frechet_explanation
  AS 'MODULE_PATHNAME', 'frechet_explain'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION frechet_explain(a @postgis@.geometry, b @postgis@.geometry, distance float8) IS
  'which stage decides, and the work that it does at the distance';

CREATE FUNCTION frechet_explain(a @postgis@.geography, b @postgis@.geography, distance float8)
  RETURNS frechet_explanation
  AS 'MODULE_PATHNAME', 'frechet_explain_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION frechet_explain(a @postgis@.geography, b @postgis@.geography, distance float8) IS
  'which stage decides, and the work that it does at the distance, in metres';

CREATE FUNCTION frechet_explain(a text, b text, distance float8)
  RETURNS frechet_explanation
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 200
  RETURN frechet_explain(a::@postgis@.geometry, b::@postgis@.geometry, distance);
COMMENT ON FUNCTION frechet_explain(a text, b text, distance float8) IS
  'the geometry function, for string literals';

CREATE FUNCTION frechet_svg(a @postgis@.geometry, b @postgis@.geometry, distance float8)
  RETURNS text
  AS 'MODULE_PATHNAME', 'frechet_svg'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_svg(a @postgis@.geometry, b @postgis@.geometry, distance float8) IS
  'picture of the curves and their free space at the distance';

CREATE FUNCTION frechet_svg(a @postgis@.geography, b @postgis@.geography, distance float8)
  RETURNS text
  AS 'MODULE_PATHNAME', 'frechet_svg_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION frechet_svg(a @postgis@.geography, b @postgis@.geography, distance float8) IS
  'picture of the curves and their free space at the distance, in metres';

CREATE FUNCTION frechet_svg(a text, b text, distance float8)
  RETURNS text
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 10000
  RETURN frechet_svg(a::@postgis@.geometry, b::@postgis@.geometry, distance);
COMMENT ON FUNCTION frechet_svg(a text, b text, distance float8) IS
  'the geometry function, for string literals';

-- Clusters

CREATE FUNCTION frechet_cluster(curve @postgis@.geometry, distance float8,
    fraction float8 DEFAULT NULL, directed boolean DEFAULT true)
  RETURNS integer
  AS 'MODULE_PATHNAME', 'frechet_cluster'
  LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_cluster(curve @postgis@.geometry, distance float8,
    fraction float8, directed boolean) IS
  'the cluster of the most alike earlier leader, or a new one';

CREATE FUNCTION frechet_cluster(curve @postgis@.geography, distance float8,
    fraction float8 DEFAULT NULL, directed boolean DEFAULT true)
  RETURNS integer
  AS 'MODULE_PATHNAME', 'frechet_cluster_geography'
  LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_cluster(curve @postgis@.geography, distance float8,
    fraction float8, directed boolean) IS
  'the cluster of the most alike earlier leader, or a new one, in metres';

CREATE FUNCTION frechet_cluster_dbscan(curve @postgis@.geometry, distance float8, minpoints integer,
    fraction float8 DEFAULT NULL, directed boolean DEFAULT true)
  RETURNS integer
  AS 'MODULE_PATHNAME', 'frechet_cluster_dbscan'
  LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_cluster_dbscan(curve @postgis@.geometry, distance float8, minpoints integer,
    fraction float8, directed boolean) IS
  'the DBSCAN cluster of the curve, or NULL for noise';

CREATE FUNCTION frechet_cluster_dbscan(curve @postgis@.geography, distance float8, minpoints integer,
    fraction float8 DEFAULT NULL, directed boolean DEFAULT true)
  RETURNS integer
  AS 'MODULE_PATHNAME', 'frechet_cluster_dbscan_geography'
  LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 2000;
COMMENT ON FUNCTION frechet_cluster_dbscan(curve @postgis@.geography, distance float8, minpoints integer,
    fraction float8, directed boolean) IS
  'the DBSCAN cluster of the curve, or NULL for noise, in metres';

-- The typical line of a group

CREATE FUNCTION _frechet_average_add(state internal, curve @postgis@.geometry)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_average_add'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION _frechet_average_add(state internal, curve @postgis@.geometry) IS
  'transition function of frechet_average, whose cost stands for all the work on a row';

CREATE FUNCTION _frechet_average_add(state internal, curve @postgis@.geography)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_average_add_geography'
  LANGUAGE c IMMUTABLE PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION _frechet_average_add(state internal, curve @postgis@.geography) IS
  'transition function of frechet_average, whose cost stands for all the work on a row';

CREATE FUNCTION _frechet_average_finish(state internal)
  RETURNS @postgis@.geometry
  AS 'MODULE_PATHNAME', 'frechet_average_finish'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION _frechet_average_finish(state internal) IS
  'final function of frechet_average';

CREATE FUNCTION _frechet_average_finish_geography(state internal)
  RETURNS @postgis@.geography
  AS 'MODULE_PATHNAME', 'frechet_average_finish_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000;
COMMENT ON FUNCTION _frechet_average_finish_geography(state internal) IS
  'final function of frechet_average';

CREATE AGGREGATE frechet_average(curve @postgis@.geometry) (
  SFUNC = _frechet_average_add, STYPE = internal, SSPACE = 65536,
  FINALFUNC = _frechet_average_finish, FINALFUNC_MODIFY = READ_ONLY, PARALLEL = SAFE);
COMMENT ON AGGREGATE frechet_average(@postgis@.geometry) IS
  'the typical line of several recordings of one route';

CREATE AGGREGATE frechet_average(curve @postgis@.geography) (
  SFUNC = _frechet_average_add, STYPE = internal, SSPACE = 65536,
  FINALFUNC = _frechet_average_finish_geography, FINALFUNC_MODIFY = READ_ONLY, PARALLEL = SAFE);
COMMENT ON AGGREGATE frechet_average(@postgis@.geography) IS
  'the typical line of several recordings of one route';

-- Simplifying

CREATE FUNCTION frechet_simplify(curve @postgis@.geometry, tolerance float8)
  RETURNS @postgis@.geometry
  AS 'MODULE_PATHNAME', 'frechet_simplify'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_simplify(curve @postgis@.geometry, tolerance float8) IS
  'the value with fewer vertices, each line within a Frechet distance of what it was';

CREATE FUNCTION frechet_simplify(curve @postgis@.geography, tolerance float8)
  RETURNS @postgis@.geography
  AS 'MODULE_PATHNAME', 'frechet_simplify_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 1000;
COMMENT ON FUNCTION frechet_simplify(curve @postgis@.geography, tolerance float8) IS
  'the value with fewer vertices, each line within a Frechet distance of what it was, in metres';

CREATE FUNCTION frechet_simplify(curve text, tolerance float8)
  RETURNS @postgis@.geometry
  LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE COST 1000
  RETURN frechet_simplify(curve::@postgis@.geometry, tolerance);
COMMENT ON FUNCTION frechet_simplify(curve text, tolerance float8) IS
  'the geometry function, for string literals';

-- Map matching

CREATE FUNCTION frechet_map_match(edges_sql text, track @postgis@.geometry, distance float8,
    directed boolean DEFAULT true)
  RETURNS TABLE (seq integer, part integer, edge bigint, forward boolean, matched boolean,
    start_position float8, end_position float8,
    edge_start_fraction float8, edge_end_fraction float8, geom @postgis@.geometry, track_geom @postgis@.geometry)
  AS 'MODULE_PATHNAME', 'frechet_map_match'
  LANGUAGE c STABLE STRICT PARALLEL UNSAFE COST 10000 ROWS 100;
COMMENT ON FUNCTION frechet_map_match(edges_sql text, track @postgis@.geometry, distance float8,
    directed boolean) IS
  'the roads that a track took';

CREATE FUNCTION frechet_map_match(edges_sql text, track @postgis@.geography, distance float8,
    directed boolean DEFAULT true)
  RETURNS TABLE (seq integer, part integer, edge bigint, forward boolean, matched boolean,
    start_position float8, end_position float8,
    edge_start_fraction float8, edge_end_fraction float8, geom @postgis@.geography, track_geom @postgis@.geography)
  AS 'MODULE_PATHNAME', 'frechet_map_match_geography'
  LANGUAGE c STABLE STRICT PARALLEL UNSAFE COST 10000 ROWS 100;
COMMENT ON FUNCTION frechet_map_match(edges_sql text, track @postgis@.geography, distance float8,
    directed boolean) IS
  'the roads that a track took, in metres';

CREATE FUNCTION frechet_map_match(edges_sql text, track text, distance float8,
    directed boolean DEFAULT true)
  RETURNS TABLE (seq integer, part integer, edge bigint, forward boolean, matched boolean,
    start_position float8, end_position float8,
    edge_start_fraction float8, edge_end_fraction float8, geom @postgis@.geometry, track_geom @postgis@.geometry)
  LANGUAGE sql STABLE STRICT PARALLEL UNSAFE COST 10000 ROWS 100
  BEGIN ATOMIC SELECT * FROM frechet_map_match(edges_sql, track::@postgis@.geometry, distance, directed); END;
COMMENT ON FUNCTION frechet_map_match(edges_sql text, track text, distance float8,
    directed boolean) IS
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

CREATE FUNCTION _frechet_probe(query @postgis@.geometry, distance float8, match integer)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_probe'
  LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_probe(query @postgis@.geometry, distance float8, match integer) IS
  'operand of the index operator';

CREATE FUNCTION _frechet_probe(query @postgis@.geography, distance float8, match integer)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_probe_geography'
  LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION _frechet_probe(query @postgis@.geography, distance float8, match integer) IS
  'operand of the index operator';

CREATE FUNCTION _frechet_matches(indexed @postgis@.geometry, probe bytea)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_matches'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION _frechet_matches(indexed @postgis@.geometry, probe bytea) IS
  'implementation of the index operator';

CREATE FUNCTION _frechet_matches(indexed @postgis@.geography, probe bytea)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_matches_geography'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 200;
COMMENT ON FUNCTION _frechet_matches(indexed @postgis@.geography, probe bytea) IS
  'implementation of the index operator';

CREATE OPERATOR @~ (LEFTARG = @postgis@.geometry, RIGHTARG = bytea, FUNCTION = _frechet_matches,
  RESTRICT = _frechet_selectivity, JOIN = _frechet_join_selectivity);
COMMENT ON OPERATOR @~ (@postgis@.geometry, bytea) IS 'index operator, written by the planner';

CREATE OPERATOR @~ (LEFTARG = @postgis@.geography, RIGHTARG = bytea, FUNCTION = _frechet_matches,
  RESTRICT = _frechet_selectivity, JOIN = _frechet_join_selectivity);
COMMENT ON OPERATOR @~ (@postgis@.geography, bytea) IS 'index operator, written by the planner';

CREATE FUNCTION _frechet_gist_same(bytea, bytea, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_same'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_same(bytea, bytea, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_consistent(internal, @postgis@.geometry, smallint, oid, internal)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_gist_consistent'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_consistent(internal, @postgis@.geometry, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_consistent(internal, @postgis@.geography, smallint, oid, internal)
  RETURNS boolean
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_consistent'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_consistent(internal, @postgis@.geography, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_union(internal, internal)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_gist_union'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_union(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_union(internal, internal)
  RETURNS bytea
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_union'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_union(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_compress(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_compress'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_compress(internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_compress(internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_compress'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_compress(internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_penalty(internal, internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_penalty'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_penalty(internal, internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_penalty(internal, internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_penalty'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_penalty(internal, internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_picksplit(internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_picksplit'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_picksplit(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_picksplit(internal, internal)
  RETURNS internal
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_picksplit'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_picksplit(internal, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_distance(internal, @postgis@.geometry, smallint, oid, internal)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_gist_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_distance(internal, @postgis@.geometry, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_distance(internal, @postgis@.geography, smallint, oid, internal)
  RETURNS float8
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_distance'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_distance(internal, @postgis@.geography, smallint, oid, internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_sortsupport(internal)
  RETURNS void
  AS 'MODULE_PATHNAME', 'frechet_gist_sortsupport'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_sortsupport(internal) IS
  'GiST support';

CREATE FUNCTION _frechet_gist_geography_sortsupport(internal)
  RETURNS void
  AS 'MODULE_PATHNAME', 'frechet_gist_geography_sortsupport'
  LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION _frechet_gist_geography_sortsupport(internal) IS
  'GiST support';

CREATE OPERATOR CLASS gist_frechet_ops FOR TYPE @postgis@.geometry USING gist AS
  OPERATOR 1 @~ (@postgis@.geometry, bytea),
  OPERATOR 2 <~> (@postgis@.geometry, @postgis@.geometry) FOR ORDER BY pg_catalog.float_ops,
  FUNCTION 1 _frechet_gist_consistent(internal, @postgis@.geometry, smallint, oid, internal),
  FUNCTION 2 _frechet_gist_union(internal, internal),
  FUNCTION 3 _frechet_gist_compress(internal),
  FUNCTION 5 _frechet_gist_penalty(internal, internal, internal),
  FUNCTION 6 _frechet_gist_picksplit(internal, internal),
  FUNCTION 7 _frechet_gist_same(bytea, bytea, internal),
  FUNCTION 8 _frechet_gist_distance(internal, @postgis@.geometry, smallint, oid, internal),
  FUNCTION 11 _frechet_gist_sortsupport(internal),
  STORAGE bytea;
COMMENT ON OPERATOR CLASS gist_frechet_ops USING gist IS
  'range and nearest-neighbour search by Frechet distance';

CREATE OPERATOR CLASS gist_frechet_geography_ops FOR TYPE @postgis@.geography USING gist AS
  OPERATOR 1 @~ (@postgis@.geography, bytea),
  OPERATOR 2 <~> (@postgis@.geography, @postgis@.geography) FOR ORDER BY pg_catalog.float_ops,
  FUNCTION 1 _frechet_gist_geography_consistent(internal, @postgis@.geography, smallint, oid, internal),
  FUNCTION 2 _frechet_gist_geography_union(internal, internal),
  FUNCTION 3 _frechet_gist_geography_compress(internal),
  FUNCTION 5 _frechet_gist_geography_penalty(internal, internal, internal),
  FUNCTION 6 _frechet_gist_geography_picksplit(internal, internal),
  FUNCTION 7 _frechet_gist_same(bytea, bytea, internal),
  FUNCTION 8 _frechet_gist_geography_distance(internal, @postgis@.geography, smallint, oid, internal),
  FUNCTION 11 _frechet_gist_geography_sortsupport(internal),
  STORAGE bytea;
COMMENT ON OPERATOR CLASS gist_frechet_geography_ops USING gist IS
  'range and nearest-neighbour search by Frechet distance';

-- PostGIS asks every GiST family on a column for its box operators, by these numbers.

ALTER OPERATOR FAMILY gist_frechet_ops USING gist ADD
  OPERATOR 3 @postgis@.&& (@postgis@.geometry, @postgis@.geometry),
  OPERATOR 40 <~~> (@postgis@.geometry, @postgis@.geometry) FOR ORDER BY pg_catalog.float_ops;

ALTER OPERATOR FAMILY gist_frechet_geography_ops USING gist ADD
  OPERATOR 3 @postgis@.&& (@postgis@.geography, @postgis@.geography),
  OPERATOR 40 <~~> (@postgis@.geography, @postgis@.geography) FOR ORDER BY pg_catalog.float_ops;

ALTER OPERATOR FAMILY gist_frechet_ops USING gist ADD
  OPERATOR 6 @postgis@.~= (@postgis@.geometry, @postgis@.geometry),
  OPERATOR 7 @postgis@.~ (@postgis@.geometry, @postgis@.geometry),
  OPERATOR 8 @postgis@.@ (@postgis@.geometry, @postgis@.geometry);

$script$, '@postgis@', (SELECT extnamespace::regnamespace::text FROM pg_extension
                        WHERE extname = 'postgis'));
END $install$;
