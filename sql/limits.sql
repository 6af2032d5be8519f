-- The limit of 10,000,000 vertices. Each such value takes 160 MB, so this makes only one.
\i sql/setup.psql

DO $$
DECLARE
  -- Big-endian WKB: the origin, then coordinates of bytes 0x40, which is (32.502 32.502).
  g geometry := ST_GeomFromWKB('\x0000000002'::bytea || int4send(10000001) || float8send(0) || float8send(0)
                               || convert_to(repeat(repeat('@', 16), 10000000), 'UTF8'));
  hint text;
  distance float8;
BEGIN
  distance := frechet_distance(g, 'POINT(0 0)');
EXCEPTION WHEN program_limit_exceeded THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  RAISE NOTICE '% %. %', SQLSTATE, SQLERRM, hint;
  RAISE NOTICE 'is a curve: %', frechet_is_curve(g);
  EXECUTE format('SELECT %s <~> ST_Point(0, 0) FROM (SELECT $1 AS geom, 1 AS tolerance) v',
                 substring(hint FROM 'ST_.*\)'))
    INTO distance USING g;
  RAISE NOTICE 'distance from the origin, after following the hint: %', round(distance);
END $$;

-- On geography the pieces of long edges count: each of these 306 edges has 32,768. For
-- frechet_locate, the second argument has only vertices.
SELECT frechet_is_curve(g), o.*
FROM (SELECT ST_MakeLine(ST_Point(k % 2 * 90, 0) ORDER BY k)::geography AS g
      FROM generate_series(0, 306) k) shuttle, outcomes('POINT(0 0)', g) o
WHERE functions <> 'locate';
