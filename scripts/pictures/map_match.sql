-- A noisy track through a grid of streets, and the edges that it is matched to.
CREATE TEMPORARY TABLE streets AS
SELECT row_number() OVER (ORDER BY x, y, east) AS id, geom
FROM generate_series(40, 760, 120) x, generate_series(20, 200, 90) y, (VALUES (120, 0), (0, 90)) step (east, north),
     ST_MakeLine(ST_Point(x, y), ST_Point(x + east, y + north)) geom
WHERE x + east <= 760 AND y + north <= 200;

SELECT picture(250, 'A noisy track, and the streets that it took',
  format('frechet_map_match(''TABLE streets'', track, 50): %s rows, one for each edge taken', count(*)),
  (SELECT line(ST_Collect(geom ORDER BY id), 'pale', 5) FROM streets),
  line(ST_Collect(geom ORDER BY seq), 'orange', 5), dots(ST_Collect(geom ORDER BY seq), 'orange', 10),
  line(track, 'blue', 1.5), dots(track, 'blue'),
  label(50, 52, 'track →', 'blue'), label(340, 226, 'matched edges', 'orange', 'middle'))
FROM recorded('LINESTRING(60 20, 160 20, 160 110, 280 110, 280 200, 520 200, 520 20, 640 20, 640 110, 745 110)',
              42, 17, 3) track,
     frechet_map_match('TABLE streets', track, 50)
GROUP BY track;
