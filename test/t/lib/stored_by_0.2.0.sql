-- Views on the indexed predicates that release 0.2.0 added, beside those of stored_by_0.1.0.sql.
CREATE VIEW stored.companions AS
SELECT id FROM shapes
WHERE id <= 1800 AND GeometryType(geom) IN ('LINESTRING', 'MULTILINESTRING')
  AND frechet_shares_path(geog, shape(203)::geography, 3000, 1000);
CREATE VIEW stored.similar_routes AS
SELECT id FROM shapes
WHERE id <= 1800 AND GeometryType(geom) IN ('LINESTRING', 'MULTILINESTRING')
  AND frechet_similar(geom, shape(203), 0.05);
CREATE VIEW stored.same_outlines AS
SELECT id FROM shapes
WHERE id <= 1800 AND GeometryType(geom) = 'POLYGON' AND frechet_within_closed(geom, shape(78), 0.1);
