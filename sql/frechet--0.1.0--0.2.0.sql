-- Generated from sql/extension/ by make.
\echo Use "ALTER EXTENSION frechet UPDATE" to load this file. \quit

-- Every name of PostGIS is qualified, so that no other object of that name can take its place.
-- PostgreSQL 15 has no notation for its schema, so this block fills it in.
DO $install$ BEGIN EXECUTE replace($script$

-- Changes to the objects of 0.1.0. The objects that 0.2.0 adds follow them.

DO $check$ BEGIN
  IF EXISTS (SELECT FROM pg_opclass JOIN pg_type ON pg_type.oid = opcintype
             WHERE opcname IN ('gist_frechet_ops', 'gist_frechet_geography_ops')
               AND typnamespace <> (SELECT extnamespace FROM pg_extension WHERE extname = 'postgis')) THEN
    RAISE 'frechet 0.1.0 was installed on a type that hides geometry or geography of PostGIS'
      USING ERRCODE = 'object_not_in_prerequisite_state',
            HINT = 'Drop the extension and create it again, or dump and restore the database.';
  END IF;
END $check$;

ALTER OPERATOR FAMILY gist_frechet_ops USING gist DROP OPERATOR 3 (@postgis@.geometry, @postgis@.geometry);
ALTER FUNCTION _frechet_probe(@postgis@.geometry, float8, integer) STABLE;

ALTER OPERATOR FAMILY gist_frechet_geography_ops USING gist DROP OPERATOR 3 (@postgis@.geography, @postgis@.geography);
ALTER FUNCTION _frechet_probe(@postgis@.geography, float8, integer) STABLE;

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
