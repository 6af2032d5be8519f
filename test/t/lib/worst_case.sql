-- Two curves at distance 3 that take quadratic time. Both shuttle over a stretch a little longer
-- than the leash, so every cell of the free space is reachable and none is wholly free. Only a
-- backtrack at the very end of b sets the distance. `unit` scales them.
CREATE FUNCTION shuttle(vertices integer, backtracks boolean, unit float8 DEFAULT 1)
  RETURNS geometry IMMUTABLE
  RETURN (
    SELECT ST_MakeLine(array_fill(laps, ARRAY[vertices / 500 - 1]) || tail)
    FROM (SELECT ST_MakeLine(ST_Point(turn % 2 * 4 * unit,
                                      sin(turn * (1 + backtracks::int)) / 10 * unit, 4326)
                             ORDER BY turn)
          FROM generate_series(0, 499) turn) shuttling (laps),
         ST_Scale(CASE WHEN backtracks THEN 'SRID=4326;LINESTRING(8 0,18 0,12 0,20 0)'::geometry
                       ELSE 'SRID=4326;LINESTRING(8 0,20 0)' END, unit, unit) tail);
