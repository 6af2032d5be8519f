SINCE 0.2.0
-- Map matching

DECLARE frechet_map_match(edges_sql text, track CURVE, distance float8,
    directed boolean DEFAULT true)
  RETURNS TABLE (seq integer, part integer, edge bigint, forward boolean, matched boolean,
    start_position float8, end_position float8,
    edge_start_fraction float8, edge_end_fraction float8, geom CURVE, track_geom CURVE)
  FOR geometry geography text
  PARSES text
  WITH COST 10000 ROWS 100
  PROPERTIES STABLE STRICT PARALLEL UNSAFE
  COMMENT the roads that a track took{, in metres}
  SINCE 0.2.0

DECLARE frechet_snap(edges_sql text, track CURVE, distance float8, directed boolean DEFAULT true)
  RETURNS TABLE (n integer, point CURVE, seq integer, part integer, edge bigint, forward boolean,
    edge_fraction float8, along float8, distance float8, geom CURVE, confidence float8)
  FOR geometry geography text
  PARSES text
  WITH COST 20000 ROWS 1000
  PROPERTIES STABLE STRICT PARALLEL UNSAFE
  COMMENT each fix of a track on the road that it took{, in metres}
  SINCE 0.3.0
