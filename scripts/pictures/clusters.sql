-- Trips between the same two places by three routes, coloured by their cluster.
WITH routes (route, trips, path) AS (VALUES
  (1, 5, 'LINESTRING(50 120, 130 120, 200 205, 580 205, 660 120, 750 120)'::geometry),
  (2, 4, 'LINESTRING(50 120, 300 120, 400 105, 500 120, 750 120)'),
  (3, 2, 'LINESTRING(50 120, 130 120, 230 25, 520 25, 660 120, 750 120)')
), clustered AS (
  SELECT track, route, trip, frechet_cluster(track, 25) OVER (ORDER BY route, trip) AS cluster
  FROM routes, generate_series(1, trips) trip,
       recorded(ST_Translate(path, 0, 3 * trip - 9), 28, 4, 10 * route + trip) track
), clusters AS (
  SELECT cluster, (ARRAY['blue', 'orange', 'green'])[cluster + 1] AS colour, count(*) AS trips,
         ST_Collect(track ORDER BY route, trip) AS tracks,
         max(ST_Y(ST_LineInterpolatePoint(track, 0.5))) AS middle_y
  FROM clustered GROUP BY cluster
)
SELECT picture(258, 'Trips between two places, coloured by their route',
  format('frechet_cluster(track, 25) sorts %s trips with the same ends into %s routes', sum(trips), count(*)),
  string_agg(line(tracks, colour, 1.2)
             || label(400, middle_y + 18, format('cluster %s: %s trips', cluster, trips), colour, 'middle'),
             '' ORDER BY cluster))
FROM clusters;
