-- Lanes that run east from longitude 13.40 to 13.41. Those of ids 1 and 2 lie at latitude 52.52, and
-- each further pair 0.0003 degrees, or 33.4 m, to the north. So every distance is tied.
CREATE TABLE tracks (id bigint PRIMARY KEY, geog geography);
INSERT INTO tracks
SELECT id, ST_MakeLine(ST_Point(13.40, latitude, 4326), ST_Point(13.41, latitude, 4326))
FROM generate_series(5000, 1, -1) id, float8(52.52 + (id - 1) / 2 * 0.0003) latitude;
CREATE INDEX ON tracks USING gist (geog gist_frechet_geography_ops);
ANALYZE tracks;
