SINCE 0.3.0
-- A network from tracks

DECLARE frechet_network(tracks CURVE[], distance float8, min_tracks integer DEFAULT 1)
  RETURNS TABLE (id integer, source integer, target integer, forward_count integer,
    backward_count integer, tracks integer[], geom CURVE)
  FOR geometry geography
  WITH COST 1000000 ROWS 1000
  COMMENT the network that some tracks travel, with counts{, in metres}
  SINCE 0.3.0
