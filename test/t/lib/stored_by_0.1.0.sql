-- Views, certificates and an index that every release from 0.1.0 on can store, on top of shapes.sql.
-- Rows that are added later stay out of the views.
CREATE SCHEMA stored;
CREATE VIEW stored.followers AS
SELECT id FROM shapes
WHERE id <= 1800 AND frechet_is_curve(geom) AND frechet_within(geom, shape(203), 0.05);
CREATE VIEW stored.closest AS
SELECT geog <~> shape(203)::geography AS distance FROM shapes
WHERE id <= 1800 AND frechet_is_curve(geog) ORDER BY 1 LIMIT 20;
CREATE VIEW stored.closest_either_way AS
SELECT geom <~~> shape(203) AS distance FROM shapes
WHERE id <= 1800 AND frechet_is_curve(geom) ORDER BY 1 LIMIT 20;

CREATE TABLE proofs AS
SELECT s.geom, s.geog, q.geom AS route, q.geog AS route_geog,
       frechet_certificate(s.geom, q.geom, 0.3) AS planar,
       frechet_certificate(s.geog, q.geog, 30000) AS geodetic
FROM shapes s, queries q WHERE q.id = 8 AND s.id <= 300 AND frechet_is_curve(s.geom);
ALTER TABLE proofs ADD CHECK (frechet_verify(geom, route, 0.3, planar));

-- Release 0.1.0 refuses this SRID, and so keys these rows as no curves.
CREATE TABLE greek AS
SELECT id, ST_Point(23, 38 + id / 1000.0, 4121)::geography AS geog FROM generate_series(1, 1000) id;
CREATE INDEX ON greek USING gist (geog gist_frechet_geography_ops);

-- One closed line, begun at each of its corners. Its keys were made before paths ran through a start.
CREATE TABLE rings AS
SELECT geom, geom::geography AS geog
FROM geometry('SRID=4326;LINESTRING(0 0,0.01 0,0.01 0.01,0 0.01,0 0)') ring, generate_series(1, 4) corner,
     ST_Scroll(ring, ST_PointN(ring, corner)) geom;
CREATE INDEX ON rings USING gist (geom gist_frechet_ops);
CREATE INDEX ON rings USING gist (geog gist_frechet_geography_ops);
