-- frechet_network. The method itself is tested in test/unit/network/.
\i sql/setup.psql

-- Each edge from its lesser end to its greater, to the nearest 50, so that the truth is plain.
CREATE FUNCTION shown(tracks geometry[], min_tracks int DEFAULT 1)
  RETURNS TABLE (ends text, forward int, backward int, takers int[]) LANGUAGE sql AS $$
  SELECT ST_AsText(CASE WHEN turned THEN ST_Reverse(chord) ELSE chord END),
         CASE WHEN turned THEN backward_count ELSE forward_count END,
         CASE WHEN turned THEN forward_count ELSE backward_count END, n.tracks
  FROM frechet_network($1, 25, min_tracks) n,
       ST_Translate(ST_SnapToGrid(ST_MakeLine(ST_StartPoint(geom), ST_EndPoint(geom)), 50), 0, 0) chord,
       CAST((ST_X(ST_StartPoint(chord)), ST_Y(ST_StartPoint(chord)))
            > (ST_X(ST_EndPoint(chord)), ST_Y(ST_EndPoint(chord))) AS boolean) turned
  ORDER BY ST_XMin(chord), ST_XMax(chord), ST_YMin(chord)
$$;

-- Two trips east, one west, and one that turns off to the north.
CREATE TABLE trips (id int, geom geometry);
INSERT INTO trips VALUES (1, curve('100 103,1300 103')), (2, curve('100 97,1300 97')),
                         (3, curve('1300 100,100 100')), (4, curve('100 100,600 100,600 500'));
SELECT * FROM shown(ARRAY(SELECT geom FROM trips ORDER BY id));
SELECT * FROM shown(ARRAY(SELECT geom FROM trips ORDER BY id), min_tracks => 2);

-- Subscripts are the array's own. NULL and empty tracks are skipped, and gaps are not travelled.
SELECT * FROM shown('[-1:2]={NULL:LINESTRING EMPTY:"MULTILINESTRING((100 100,400 100),(700 100,1100 100))":
                             "LINESTRING ZM(100 100 7 0,400 100 8 30)"}');
SELECT (SELECT count(*) FROM frechet_network('{}'::geometry[], 25)) AS empty,
       (SELECT count(*) FROM frechet_network(NULL::geometry[], 25)) AS null,
       (SELECT count(*) FROM frechet_network(ARRAY[curve('0 0,3 0'), curve('5 5,5 5')], 25)) AS too_short,
       (SELECT count(*) FROM frechet_network(ARRAY['LINESTRING(0 0,300 0)'], 25)) AS of_text;

-- The order of the tracks changes only the subscripts.
CREATE TABLE network AS SELECT * FROM frechet_network(ARRAY(SELECT geom FROM trips ORDER BY id), 25);
SELECT count(*), bool_and((a.source, a.target, a.forward_count, a.backward_count, ST_AsEWKB(a.geom))
                          = (b.source, b.target, b.forward_count, b.backward_count, ST_AsEWKB(b.geom))
                          AND a.tracks = ARRAY(SELECT 5 - k FROM unnest(b.tracks) k ORDER BY 1)) AS same
FROM network a JOIN frechet_network(ARRAY(SELECT geom FROM trips ORDER BY id DESC), 25) b USING (id);

-- The rows serve as they are for map matching, with their nodes or by their end points.
SELECT edges, trips.id, count(*) AS rows, max(part) AS parts, bool_and(matched) AS matched
FROM unnest(ARRAY['TABLE network', 'SELECT id, geom FROM network']) edges, trips,
     frechet_map_match(edges, trips.geom, 50)
GROUP BY 1, 2 ORDER BY 1, 2;

-- Geography, across the antimeridian and over a pole: 0.02 degrees are 2.2 km. The result is 2D.
SELECT forward_count + backward_count AS passes, round(ST_Length(geom) / 100) AS hectometres,
       ST_Zmflag(geom::geometry) AS zm, ST_SRID(geom) AS srid
FROM frechet_network(ARRAY['LINESTRING Z(179.99 0 5,-179.99 0 5)', 'LINESTRING(-179.99 0.0001,179.99 0.0001)',
                           'LINESTRING(0 89.98,180 89.98)']::geography[], 25)
ORDER BY 2;
-- An edge of about 1,000 km keeps to the ground.
SELECT frechet_distance(geom, track) < 100 OR frechet_distance(geom, ST_Reverse(track::geometry)::geography) < 100 AS follows
FROM geography('LINESTRING(0 50,10 57)') track, frechet_network(ARRAY[track], 1000);
-- Four flights of 50 degrees along the equator, with fixes at different places, are one edge of 5,566 km.
SELECT tracks, round(ST_Length(geom) / 1000) AS km
FROM frechet_network(ARRAY(
  SELECT ST_MakeLine(ST_PointM(CASE hour WHEN 0 THEN 0 WHEN 6 THEN 50 ELSE 8 * hour + flight END,
                               0.001 * flight, 3600 * hour, 4326) ORDER BY hour)::geography
  FROM generate_series(1, 4) flight, generate_series(0, 6) hour GROUP BY flight), 2000);
-- A ride of 0.02 degrees along a meridian is 2.2 km, also with every second fix at (0 0).
SELECT round(ST_Length(geom) / 100) AS hectometres
FROM frechet_network(ARRAY(
  SELECT ST_MakeLine(CASE i % 2 WHEN 0 THEN ST_Point(10, 50 + i / 1e4, 4326) ELSE ST_Point(0, 0, 4326) END
                     ORDER BY i)::geography
  FROM generate_series(0, 201) i), 50);

-- Errors, and the warning for degrees.
\pset tuples_only on
\pset format unaligned
SELECT outcome(format('SELECT count(*) FROM frechet_network(%s)', arguments)) FROM unnest(ARRAY[
  $$ARRAY[curve('0 0,9 0')], 0$$, $$ARRAY[curve('0 0,9 0')], 'NaN'$$, $$ARRAY[curve('0 0,9 0')], 'Infinity'$$,
  $$ARRAY[curve('0 0,9 0')], 1, 0$$, $$ARRAY[curve('0 0,9 0')], 1e-7$$, $$ARRAY[curve('0 0,9 0')], 1e-300$$,
  $$ARRAY[curve('0 0,9 0'), 'POINT(1 1)'], 1$$, $$ARRAY[curve('0 0,9 0'), 'POLYGON((0 0,1 0,1 1,0 0))'], 1$$,
  $$ARRAY[curve('0 0,9 0'), ST_SetSRID(curve('0 0,9 0'), 3857)], 1$$, $$ARRAY[curve('0 0,1e99 0')], 1$$,
  $$ARRAY[ARRAY[curve('0 0,9 0')]], 1$$, $$ARRAY[ST_SetSRID(curve('0 0,0.1 0'), 4326)], 50$$]) arguments;
