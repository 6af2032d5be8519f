SINCE 0.2.0
-- Map matching

DECLARE frechet_map_match(edges_sql text, track CURVE, distance float8,
    directed boolean DEFAULT true)
  RETURNS TABLE (seq integer, part integer, edge bigint, forward boolean, matched boolean,
    start_position float8, end_position float8,
    edge_start_fraction float8, edge_end_fraction float8, geom CURVE, track_geom CURVE)
  FOR geometry geography text
  WITH COST 10000 ROWS 100
  PROPERTIES STABLE STRICT PARALLEL UNSAFE
  COMMENT the roads that a track took{, in metres}
  SINCE 0.2.0
