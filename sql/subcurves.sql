-- frechet_contains, frechet_subcurve_distance and frechet_subcurves.
\i sql/setup.psql

SELECT name, frechet_subcurve_distance(track, route) AS distance, frechet_contains(track, route, d) AS contains,
       d > 0 AND frechet_contains(track, route, below(d)) AS contains_at_less,
       (SELECT count(*) FROM frechet_subcurves(track, route, d)) AS passes
FROM (VALUES
  ('inside one segment', curve('0 0,100 0'), curve('20 0,30 0'), 0),
  ('beside it', curve('0 0,100 0'), curve('20 3,30 4'), 4),
  ('the wrong way', curve('0 0,100 0'), curve('30 0,20 0'), 5),
  ('past its end', curve('0 0,100 0'), curve('90 0,107 0'), 7),
  ('the track backtracks', curve('-50 0,8 0,2 0,50 0'), curve('-10 0,20 0'), 3),
  ('a point of the track', curve('0 0,100 0'), 'POINT(40 9)', 9),
  ('the track is a point', 'POINT(0 0)', curve('3 4,5 12'), 13)) v(name, track, route, d);

CREATE FUNCTION passes(track geometry, route geometry, distance float8)
  RETURNS TABLE (start_position float8, end_position float8, distance float8, geom text)
BEGIN ATOMIC
  SELECT round(p.start_position::numeric, 6), round(p.end_position::numeric, 6),
         round(p.distance::numeric, 6), ST_AsEWKT(p.geom, 6)
  FROM frechet_subcurves(track, route, $3) p;
END;

-- A pass starts and ends nearest to the route's ends, not at the rim of their discs.
SELECT * FROM passes(curve('0 0,100 0,100 100'), curve('25 3,97 3,97 50'), 10);
SELECT count(*) FROM passes(curve('0 0,100 0'), curve('20 3,30 4'), below(4));

-- Z and M are kept and interpolated, as is the SRID. A joint between parts counts as one vertex.
SELECT p.* FROM unnest(ARRAY[
  'LINESTRING Z(0 0 10,100 0 20,200 0 40)', 'LINESTRING M(0 0 1000,100 0 1100,200 0 1500)',
  'LINESTRING ZM(0 0 10 1000,100 0 20 1100,200 0 40 1500)',
  'MULTILINESTRING((0 0,100 0),(100 0,200 0))']) wkt,
  passes(ST_SetSRID(wkt, 3857), 'SRID=3857;LINESTRING(50 1,125 1)', 2) p;

-- Ten laps of a square: along one side, round the whole of it, and the wrong way.
CREATE TABLE laps AS
SELECT curve('0 0' || repeat(',100 0,100 100,0 100,0 0', 10)) AS track;
SELECT p.* FROM laps, passes(track, curve('25 2,75 2'), 5) p;
SELECT array_agg(start_position) AS starts, array_agg(end_position) AS ends, max(distance)
FROM laps, passes(track, curve('0 0,100 0,100 100,0 100,0 0'), 5);
SELECT count(*) FROM laps, passes(track, curve('75 2,25 2'), 5);

-- A pause of 200 jittery fixes neither splits nor repeats a pass, wherever it is. Those at 15, 75
-- and 85 straddle the rim of the disc around an end of the route.
SELECT pause, count(*) AS passes, bool_and(ST_Distance(ST_StartPoint(p.geom), 'POINT(20 0)') < 1.5) AS start,
       bool_and(ST_Distance(ST_EndPoint(p.geom), 'POINT(80 0)') < 1.5) AS finish
FROM unnest('{15, 20, 50, 75, 80, 85}'::float8[]) pause,
     jitter(ST_MakeLine(array_fill(ST_Point(pause, 0), '{200}')), 1, 1.5) fixes,
     frechet_subcurves(ST_MakeLine(ARRAY[ST_Point(0, 0), fixes, ST_Point(100, 0)]), curve('20 0,80 0'), 5) p
GROUP BY 1 ORDER BY 1;

-- A route shorter than the distance is passed once a visit, in either direction.
SELECT * FROM passes(curve('0 0,100 0,100 3,0 3'), 'POINT(50 1)', 5);
SELECT count(*) FROM laps, passes(track, curve('50 1,52 1'), 5);
SELECT count(*) FROM laps, passes(track, curve('52 1,50 1'), 5);
SELECT count(*) FROM laps, passes(track, curve('25 2,75 2'), 'Infinity');

-- On geography, across the antimeridian: 0.0001 degrees of latitude are 11.06 m.
SELECT round(start_position::numeric, 4) AS start, round(end_position::numeric, 4) AS finish,
       round(distance::numeric, 1) AS metres, pg_typeof(geom), ST_AsText(geom, 3)
FROM frechet_subcurves('LINESTRING M(179.9 0 0,-179.9 0 200,-179.9 1 900)'::geography,
                       'LINESTRING(179.95 0.0001,-179.98 0.0001)', 20);

-- Random pieces of random walks, disturbed. There is a pass exactly if frechet_contains says so.
CREATE TABLE searches AS
SELECT row_number() OVER () AS id, track, route, d
FROM generate_series(1, 150) i, walk(i, 150) track,
     jitter(ST_LineSubstring(track, 0.4, 0.42 + i % 9 * 0.02), i, 0.3) route,
     frechet_subcurve_distance(track, route) least, unnest(ARRAY[below(least), least, 1, 2.5]) d;
SELECT bool_and(frechet_contains(track, route, d) = EXISTS (SELECT FROM frechet_subcurves(track, route, d)))
FROM searches;
SELECT count(*) > count(DISTINCT id) AS some_repeat,
       bool_and(distance <= d AND abs(distance - (geom <~> route)) < 1e-9) AS within_the_distance,
       bool_and(coalesce(previous_end, 1) <= start_position AND start_position <= end_position
                AND end_position <= 150) AS in_order,
       bool_and(frechet_contains(track, geom, 1e-9)) AS part_of_the_track
FROM (SELECT *, lag(end_position) OVER (PARTITION BY id ORDER BY ordinality) AS previous_end
      FROM searches, frechet_subcurves(track, route, d) WITH ORDINALITY) p;
