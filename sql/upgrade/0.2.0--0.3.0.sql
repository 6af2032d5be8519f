-- Changes to the objects of 0.2.0. The objects that 0.3.0 adds follow them.

-- As a function in SQL, this read the edges again for each track.
CREATE OR REPLACE FUNCTION frechet_map_match(edges_sql text, track text, distance float8,
    directed boolean DEFAULT true)
  RETURNS TABLE (seq integer, part integer, edge bigint, forward boolean, matched boolean,
    start_position float8, end_position float8, edge_start_fraction float8,
    edge_end_fraction float8, geom @postgis@.geometry, track_geom @postgis@.geometry)
  AS 'MODULE_PATHNAME', 'frechet_map_match'
  LANGUAGE c STABLE STRICT PARALLEL UNSAFE COST 10000 ROWS 100;
