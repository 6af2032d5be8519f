-- Noisy trips along a few routes, and the network that they travel, drawn as wide as it is busy.
CREATE TEMPORARY TABLE trips AS
SELECT recorded(CASE WHEN trip % 3 = 0 THEN ST_Reverse(route) ELSE route END, 14, 8, 100 * count + trip) AS track
FROM (VALUES (9, 'LINESTRING(30 130, 300 130, 520 150, 770 150)'::geometry),
             (5, 'LINESTRING(30 130, 300 130, 320 250, 600 260, 640 150, 770 150)'),
             (3, 'LINESTRING(160 20, 160 130, 300 130, 520 150, 540 30, 740 30)'),
             (2, 'LINESTRING(60 250, 320 250, 600 260)')) routes (count, route),
     generate_series(1, count) trip;

SELECT picture(295, 'Noisy tracks, and the network that they travel',
  format('frechet_network(tracks, 25): %s edges from 19 tracks, with how often each is taken', count(*)),
  (SELECT line(ST_Collect(track ORDER BY track), 'pale', 1.5) FROM trips),
  string_agg(line(geom, 'orange', 1 + passes / 2.5), E'\n' ORDER BY id),
  dots(ST_Collect(ST_Boundary(geom) ORDER BY id), 'black', 10),
  string_agg(label(ST_X(middle) + 14, ST_Y(middle) + 14, passes::text), E'\n' ORDER BY id))
FROM frechet_network(ARRAY(SELECT track FROM trips), 25), int4(forward_count + backward_count) passes,
     ST_LineInterpolatePoint(geom, 0.5) middle;
