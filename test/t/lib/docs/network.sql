-- A road of 3 km on the equator. One trip runs the other way, and one turns off after 2 km.
CREATE TABLE tracks (id bigint, geog geography);
INSERT INTO tracks VALUES
  (11, 'LINESTRING(0 0, 0.027 0)'), (12, 'LINESTRING(0 0.0001, 0.027 0)'), (13, 'LINESTRING(0 0, 0.027 -0.0001)'),
  (14, 'LINESTRING(0.027 0, 0 0)'), (15, 'LINESTRING(0 0, 0.018 0, 0.018 0.0045)');

-- Two bus routes along the same road.
CREATE TABLE routes AS SELECT 'shape ' || id AS shape_id, geog FROM tracks WHERE id IN (12, 15);
CREATE TABLE trips (route_id text, shape_id text);
INSERT INTO trips VALUES ('A', 'shape 12'), ('A', 'shape 12'), ('B', 'shape 15');
