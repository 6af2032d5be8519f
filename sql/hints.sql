-- The SQL in each hint is taken from the error, and run.
\i sql/setup.psql

-- `call` raises for the value `geom`. Each suggestion of its hint is applied, and the call repeated.
CREATE FUNCTION follow_hint(geom anyelement, call text DEFAULT 'geom <~> geom')
  RETURNS TABLE (suggestion text, gives text, call_works boolean) LANGUAGE plpgsql AS $$
DECLARE
  hint text;
BEGIN
  EXECUTE format('SELECT %s FROM (SELECT $1 AS geom) v', call) USING geom;
EXCEPTION WHEN data_exception OR program_limit_exceeded THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  FOR suggestion IN SELECT calls[1] FROM regexp_matches(hint, '(ST_\w+\(\S*(?:, \S+)*[)y])', 'g') calls
  LOOP
    RETURN QUERY EXECUTE format(
      $q$SELECT $2, GeometryType(geom) || ' of ' || ST_NPoints(geom::geometry),
                (%s) IS NOT NULL AND pg_typeof(geom) = pg_typeof($1)
         FROM (SELECT %s AS geom
               FROM (SELECT $1 AS geom, 1 AS tolerance, ST_Point(90, 0, 4326) AS waypoint) given) v$q$,
      call, suggestion) USING geom, suggestion;
  END LOOP;
END $$;

CREATE TABLE bad (wkt text, as_geography boolean);
INSERT INTO bad VALUES
  ('POLYGON((0 0,1 0,1 1,0 0))', true),
  ('MULTIPOINT(0 0,1 1,2 0)', true),
  ('MULTIPOLYGON(((0 0,1 0,1 1,0 0)),((5 5,6 5,6 6,5 5)))', true),
  ('GEOMETRYCOLLECTION(POINT(5 5),LINESTRING(0 0,1 1))', true),
  ('MULTILINESTRING((1 0,2 0),(0 0,1 0))', true),
  ('LINESTRING(0 0,NaN 1,2 2)', true),
  ('LINESTRING(0 0,1 1,2 1e61)', false),
  ('GEOMETRYCOLLECTION(CIRCULARSTRING(0 0,1 1,2 0))', false),
  ('CIRCULARSTRING(0 0,1 1,2 0)', false),
  ('COMPOUNDCURVE(CIRCULARSTRING(0 0,1 1,2 0),(2 0,3 0))', false),
  ('CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))', false),
  ('MULTICURVE(CIRCULARSTRING(0 0,1 1,2 0))', false),
  ('MULTISURFACE(CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0)))', false),
  ('POLYHEDRALSURFACE(((0 0,1 0,1 1,0 0)))', false),
  ('TRIANGLE((0 0,1 0,1 1,0 0))', false),
  ('TIN(((0 0,1 0,1 1,0 0)))', false);
SELECT GeometryType(wkt::geometry), h.* FROM bad LEFT JOIN follow_hint(wkt::geometry) h ON true;
SELECT GeometryType(wkt::geometry), h.* FROM bad LEFT JOIN follow_hint(wkt::geography) h ON true
WHERE as_geography;

SELECT * FROM follow_hint(curve('0 0,1 1'), 'frechet_distance_3d(geom, geom)');

-- Whichever way the hint for different SRIDs is followed, the distance is in the unit that it names.
CREATE FUNCTION srid_hint(a geometry, b geometry, call text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  hint text;
BEGIN
  EXECUTE format('SELECT %s FROM (SELECT $1 AS a, $2 AS b) v', call) USING a, b;
EXCEPTION WHEN invalid_parameter_value THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  RETURN hint;
END $$;
CREATE FUNCTION follow_srid_hint(a geometry, b geometry) RETURNS TABLE (sentence text, distance numeric)
  LANGUAGE plpgsql AS $$
DECLARE
  mend text;
BEGIN
  FOREACH sentence IN ARRAY regexp_split_to_array(srid_hint(a, b, 'a <~> b'), '(?<=[.]) (?=For)') LOOP
    mend := substring(sentence FROM 'ST_\w+\(geom, \d+\)(?:::geography)?');
    EXECUTE format('SELECT round((%s <~> %s)::numeric, 3)', replace(mend, 'geom', '$1'), replace(mend, 'geom', '$2'))
      INTO distance USING a, b;
    IF mend LIKE 'ST_SetSRID%' THEN
      EXECUTE format('SELECT %s, %s', replace(mend, 'geom', '$1'), replace(mend, 'geom', '$2')) INTO a, b USING a, b;
    END IF;
    RETURN NEXT;
  END LOOP;
END $$;
-- The points are 0.009 degrees apart on zone 33's central meridian, where its scale is 0.9996.
SELECT round(metres::numeric, 3) AS metres, round(0.9996 * metres::numeric, 3) AS in_zone_33
FROM ST_Distance('POINT(15 50)'::geography, 'POINT(15 50.009)') metres;
SELECT first, second, h.distance, h.sentence
FROM (VALUES (4326, 32633), (32633, 4326), (4326, 4258), (4326, 0), (0, 4326), (0, 32633)) v(first, second),
     follow_srid_hint(ST_SetSRID(ST_Transform(ST_Point(15, 50, 4326), coalesce(nullif(first, 0), second)), first),
                      ST_SetSRID(ST_Transform(ST_Point(15, 50.009, 4326), coalesce(nullif(second, 0), first)), second)) h;
SELECT call, srid_hint('SRID=4326;POINT(15 50 0)', 'SRID=32633;POINT(0 0 0)', call)
FROM unnest(ARRAY['frechet_distance_3d(a, b)', '(SELECT frechet_average(g) FROM unnest(ARRAY[a, b]) g)',
                  '(SELECT max(c) FROM (SELECT frechet_cluster(g, 1) OVER () c FROM unnest(ARRAY[a, b]) g) s)']) call;

SELECT * FROM follow_hint('LINESTRING(0 0,180 0)'::geography);
SELECT * FROM follow_hint('SRID=4277;LINESTRING(0 52,0.001 52)'::geography);
SELECT * FROM follow_hint(ST_Point(1, 1, 4979)::geography, 'ST_Point(0, 0, 4326)::geography <~> geom');

-- Too many pieces of long edges. The limits test follows the hint for too many vertices.
SELECT * FROM follow_hint(
  (SELECT ST_MakeLine(ST_Point(k % 2 * 90, 0) ORDER BY k)::geography FROM generate_series(0, 306) k),
  $$frechet_within(geom, 'POINT(9 9)', 0)$$);

-- ST_RemovePoint cannot mend these, so the hint must not offer it.
SELECT wkt, (SELECT count(*) FROM follow_hint(wkt::geometry)) AS suggestions, frechet_is_curve(wkt)
FROM unnest(ARRAY['MULTILINESTRING((0 0,1e70 0,2 0))', 'LINESTRING(0 0,1e70 0)', 'POINT(1e70 0)']) wkt;
