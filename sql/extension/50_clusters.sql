SINCE 0.2.0
-- Clusters

DECLARE frechet_cluster(curve CURVE, distance float8,
    fraction float8 DEFAULT NULL, directed boolean DEFAULT true)
  RETURNS integer
  FOR geometry geography
  WITH COST 2000
  PROPERTIES WINDOW IMMUTABLE PARALLEL SAFE
  COMMENT the cluster of the most alike earlier leader, or a new one{, in metres}
  SINCE 0.2.0

DECLARE frechet_cluster_dbscan(curve CURVE, distance float8, minpoints integer,
    fraction float8 DEFAULT NULL, directed boolean DEFAULT true)
  RETURNS integer
  FOR geometry geography
  WITH COST 2000
  PROPERTIES WINDOW IMMUTABLE PARALLEL SAFE
  COMMENT the DBSCAN cluster of the curve, or NULL for noise{, in metres}
  SINCE 0.2.0
