-- A main road on the equator with two one-way streets to the north, and three trips along them.
CREATE TABLE ways AS
SELECT gid, source, target, 1.0 AS cost, reverse_cost, ST_SetSRID(line::geometry, 4326) AS the_geom
FROM (VALUES (1, 1, 2, 1.0, 'LINESTRING(0 0, 0.01 0)'), (2, 2, 3, 1, 'LINESTRING(0.01 0, 0.02 0)'),
             (3, 2, 4, -1, 'LINESTRING(0.01 0, 0.01 0.01)'), (4, 3, 5, -1, 'LINESTRING(0.02 0, 0.02 0.01)'))
     AS given (gid, source, target, reverse_cost, line);

CREATE TABLE streets AS
SELECT unnest(ARRAY['SRID=4326;LINESTRING(0 0, 0.03 0)', 'SRID=4326;LINESTRING(0.01 -0.01, 0.01 0.01)',
                    'SRID=4326;LINESTRING(0.02 0, 0.02 0.01)']::geometry[]) AS geom;

CREATE TABLE tracks (id bigint, geog geography);
INSERT INTO tracks VALUES
  (1, 'LINESTRING M(0.005 0.0001 0, 0.01 0.0001 50, 0.02 0 250, 0.0201 0.005 300)'),
  (2, 'LINESTRING M(0.018 -0.0001 0, 0.012 0.0001 60, 0.003 0 150)'),
  (3, 'MULTILINESTRING M((0.0025 0 0, 0.008 0.0001 60), (0.0101 0.002 100, 0.01 0.005 130))');
