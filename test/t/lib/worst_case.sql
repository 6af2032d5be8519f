-- Laps of a triangle of radius `unit`, rounded down to hundreds. A contrary curve starts and ends
-- at the centre, and has one more lap in the middle, which runs the other way.
--
-- A contrary curve is 1.5 units from a plain one that is twice as long, and deciding between 1 and
-- 1.5 takes quadratic time: the laps can be paired at any offset, and each fails only halfway. For
-- containment, the plain curve must be the track.
CREATE FUNCTION roundabout(laps integer, contrary boolean, unit float8 DEFAULT 1)
  RETURNS geometry IMMUTABLE
  RETURN (
    SELECT ST_MakeLine(CASE WHEN contrary THEN ARRAY[centre, half, p, r, q, half, centre]
                            ELSE ARRAY[half, half] END)
    FROM ST_Point(0, 0, 4326) centre,
         ST_Point(unit, 0, 4326) p,
         ST_Point(-0.5 * unit, 0.866 * unit, 4326) q,
         ST_Point(-0.5 * unit, -0.866 * unit, 4326) r,
         ST_MakeLine(array_fill(ST_MakeLine(ARRAY[p, q, r]), ARRAY[50])) fifty,
         ST_MakeLine(array_fill(fifty, ARRAY[laps / 100])) half);
