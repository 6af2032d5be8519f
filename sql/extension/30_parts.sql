-- Parts of a track

DECLARE frechet_contains(track CURVE, route CURVE, distance float8)
  RETURNS boolean
  FOR geometry geography text
  WITH COST 200 SUPPORT _frechet_contains_support
  COMMENT whether some part of the track is within the distance of the whole route{, in metres}

DECLARE frechet_subcurve_distance(track CURVE, route CURVE)
  RETURNS float8
  FOR geometry geography text
  WITH COST 1000
  COMMENT least distance from the route to any part of the track{, in metres}

DECLARE frechet_subcurves(track CURVE, route CURVE, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom CURVE)
  FOR geometry geography text
  WITH COST 2000 ROWS 2
  COMMENT each pass of the track along the route{, in metres}
