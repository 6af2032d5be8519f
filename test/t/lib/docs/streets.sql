-- A main road on the equator with two side streets to the north, and the guide's table of matches.
CREATE TABLE roads AS
SELECT id, ST_SetSRID(line::geometry, 4326) AS geom
FROM (VALUES (1, 'LINESTRING(0 0, 0.01 0)'), (2, 'LINESTRING(0.01 0, 0.02 0)'),
             (3, 'LINESTRING(0.01 0, 0.01 0.01)'), (4, 'LINESTRING(0.02 0, 0.02 0.01)')) AS given (id, line);

-- Track 2 runs a few metres past both ends of edge 2. Track 3 leaves the map, and 4 is never on it.
CREATE TABLE tracks (id bigint, geog geography);
INSERT INTO tracks VALUES
  (1, 'LINESTRING(0.002 0.0001, 0.01 0.0001, 0.02 0, 0.0201 0.006)'),
  (2, 'LINESTRING(0.02 0.00005, 0.02 0, 0.015 0.0001, 0.00995 0)'),
  (3, 'LINESTRING(0.004 0, 0.01 0, 0.01 0.003, 0.015 0.003)'),
  (4, 'LINESTRING(0.002 0.005, 0.005 0.005)');

CREATE TABLE matches AS
SELECT id AS track, m.*
FROM tracks, frechet_map_match('SELECT id, geom::geography FROM roads', geog, 50) m;

-- Two maps. Their 11 lies 12 m from our 1, and their 12 lies 1 m from it. Their 13 and 14 split our 2.
CREATE TABLE our_roads (id integer, geog geography);
INSERT INTO our_roads VALUES (1, 'LINESTRING(0 0, 0.002 0)'), (2, 'LINESTRING(0 0.01, 0.004 0.01)'),
                             (3, 'LINESTRING(0 0.02, 0.002 0.02)');
CREATE TABLE their_roads (id integer, geog geography);
INSERT INTO their_roads VALUES
  (11, 'LINESTRING(0 0.00011, 0.002 0.00011)'), (12, 'LINESTRING(0.002 -0.00001, 0 -0.00001)'),
  (13, 'LINESTRING(0 0.01003, 0.001 0.01003)'), (14, 'LINESTRING(0.001 0.01003, 0.004 0.01003)');
