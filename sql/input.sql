-- Each kind of input, in every function.
\i sql/setup.psql
\set line 'curve(''0 0,4 0,4 3'')'
\set place 'curve(''0 0,0.004 0,0.004 0.003'')::geography'

-- Other spellings of a curve give the results of its LINESTRING, as either argument and either type.
CREATE FUNCTION differences(a anyelement, same_as_a anyelement, b anyelement, distance float8)
  RETURNS SETOF text LANGUAGE sql AS $$
  SELECT name FROM every_function(a, b, distance) f JOIN every_function(same_as_a, b, distance) g USING (name)
  WHERE f.result IS DISTINCT FROM g.result OR f.result ~ '^\w{5} '
  UNION
  SELECT name FROM every_function(b, a, distance) f JOIN every_function(b, same_as_a, distance) g USING (name)
  WHERE f.result IS DISTINCT FROM g.result OR f.result ~ '^\w{5} '
$$;
SELECT wkt, frechet_is_curve(wkt::geometry) AND frechet_is_curve(wkt::geography) AS is_curve,
       ARRAY(SELECT differences(wkt::geometry, :line, curve('0 1,5 3'), 3)) AS differences,
       ARRAY(SELECT differences(ST_Scale(wkt, 0.001, 0.001)::geography, :place,
                                curve('0 0.001,0.005 0.003')::geography, 300)) AS on_geography
FROM unnest(ARRAY[
  'MULTILINESTRING((0 0,4 0,4 3))',
  'MULTILINESTRING((0 0,4 0),(4 0,4 3))',
  'MULTILINESTRING(EMPTY,(0 0,4 0),EMPTY,(4 0,4 3))',
  'GEOMETRYCOLLECTION(POLYGON EMPTY,LINESTRING(0 0,4 0,4 3),POINT EMPTY)',
  'GEOMETRYCOLLECTION(LINESTRING(0 0,4 0),MULTILINESTRING((4 0,4 3)))']) wkt;

-- Z and M do not count in 2D, even where they are not finite or differ at a joint.
SELECT wkt, g <~> curve('0 1,4 1,4 3') AS distance, frechet_within(:line, g, 0) AS within,
       g <~~> :line AS undirected, frechet_subcurve_distance(g, :line) AS subcurve,
       g::geography <~> :line::geography AS metres
FROM unnest(ARRAY['LINESTRING Z(0 0 7,4 0 8,4 3 9)', 'LINESTRING M(0 0 7,4 0 8,4 3 9)',
                  'LINESTRING ZM(0 0 7 1,4 0 NaN 2,4 3 9 1e99)',
                  'MULTILINESTRING Z((0 0 1,4 0 2),(4 0 3,4 3 4))']) wkt, geometry(wkt) g;
SELECT outcome(format('SELECT %s', call)) FROM unnest(ARRAY[
  $$frechet_distance_3d('POINT(0 0)', 'POINT(0 0 0)')$$,
  $$frechet_within_3d('POINT(0 0 0)', 'LINESTRING M(0 0 0,1 1 1)', 1)$$,
  $$frechet_distance_3d('POINT(0 0 0)', 'LINESTRING(0 0 0,1 1 NaN)')$$,
  $$frechet_distance_3d('POINT(0 0 0)', 'MULTILINESTRING((0 0 1,4 0 2),(4 0 3,4 3 4))')$$]) call;

-- A point is a curve.
SELECT name, result FROM every_function('POINT(0 0)'::geometry, 'POINT(3 4)', 5)
WHERE name ~ 'within|distance|contains' OR result ~ '^\w{5} ';

-- Empty values.
SELECT DISTINCT o.*
FROM unnest('{POINT, LINESTRING, MULTILINESTRING, POLYGON, MULTIPOINT, GEOMETRYCOLLECTION}'::text[]) type,
     geometry(type || ' EMPTY') empty,
     LATERAL (VALUES (empty, :line), (:line, empty), (empty, empty)) v(a, b),
     outcomes(a, b, 'Infinity') o
ORDER BY 1;
SELECT DISTINCT o.*
FROM geography('LINESTRING EMPTY'::geometry) empty,
     LATERAL (VALUES (empty, :place), (:place, empty), (empty, empty)) v(a, b),
     outcomes(a, b, 'Infinity') o
ORDER BY 1;
SELECT * FROM outcomes(NULL, :line);

-- Gaps, and parts in the wrong order. Only the functions on shared paths and passes take them.
SELECT * FROM outcomes('MULTILINESTRING((0 0,1 0),(1 0,2 0),(2.5 0,3 0))', :line) WHERE result ~ '^\w{5} ';
SELECT * FROM outcomes(:place, 'MULTILINESTRING((1 0,2 0),(0 0,1 0))') WHERE result ~ '^\w{5} ';

-- Other types.
CREATE TABLE others AS SELECT unnest(ARRAY[
  'POLYGON((0 0,1 0,1 1,0 0))', 'MULTIPOINT(0 0,1 1)', 'MULTIPOLYGON(((0 0,1 0,1 1,0 0)))',
  'CIRCULARSTRING(0 0,1 1,2 0)', 'COMPOUNDCURVE((0 0,1 1))', 'MULTICURVE((0 0,1 1))',
  'CURVEPOLYGON((0 0,1 0,1 1,0 0))', 'MULTISURFACE(((0 0,1 0,1 1,0 0)))',
  'POLYHEDRALSURFACE(((0 0,1 0,1 1,0 0)))', 'TRIANGLE((0 0,1 0,1 1,0 0))',
  'TIN(((0 0,1 0,1 1,0 0)))', 'GEOMETRYCOLLECTION(LINESTRING(0 0,1 1),POINT(1 1))',
  'GEOMETRYCOLLECTION(MULTIPOINT(1 1))']::geometry[]) AS g;
SELECT frechet_is_curve(g), o.* FROM others, outcomes(g, :line) o;
SELECT * FROM outcomes(:line, 'POLYGON((0 0,1 0,1 1,0 0))');
SELECT * FROM outcomes(:place, 'MULTIPOINT(0 0,1 1)');
-- An empty argument does not hide a bad one.
SELECT * FROM outcomes('POINT EMPTY'::geometry, 'POLYGON((0 0,1 0,1 1,0 0))');
-- Errors use the names of the arguments.
SELECT name, result FROM every_function(:line, 'MULTIPOINT(0 0)') WHERE result LIKE '%(route)%';

-- SRIDs.
SELECT * FROM outcomes(ST_SetSRID(:line, 4326), ST_SetSRID(:line, 3857));
SELECT * FROM outcomes(:line, ST_SetSRID(:line, 998999));
SELECT * FROM outcomes('SRID=4326;POINT EMPTY', :line);

-- Coordinates.
SELECT frechet_is_curve(g), o.*
FROM unnest('{NaN, Infinity, -Infinity, 1.0000000000000001e60, -1e300}'::float8[]) y,
     ST_MakeLine(ARRAY[ST_Point(0, 0), ST_Point(1, 0), ST_Point(2, y), ST_Point(3, 0)]) g,
     outcomes(:line, g) o;
SELECT * FROM outcomes('MULTILINESTRING((0 0,1 0),(1 0,NaN 0))', :line);
SELECT * FROM outcomes('LINESTRING(0 0,NaN 0)', :place);
-- A bad vertex is found wherever it falls in a batch of vector instructions.
SELECT count(*) AS tried,
       count(*) FILTER (WHERE outcome(format('SELECT %L::geometry <~> %L', g, 'POINT(0 0)'))
                              LIKE '22003 % at vertex ' || k) AS named
FROM generate_series(1, 70) k, ST_SetPoint(walk(1, 70), k - 1, ST_Point(0, 'NaN')) g;

-- Distances.
SELECT d, o.* FROM unnest('{-1, NaN, -Infinity}'::float8[]) d, outcomes(:line, :line, d) o
WHERE result LIKE '22%';
SELECT * FROM outcomes(:place, :place, -1e-300) WHERE result LIKE '22%';
SELECT d, string_agg(name || ' ' || left(result, 5), ', ' ORDER BY name COLLATE "C")
            FILTER (WHERE result ~ '^\w{5} ') AS errors,
       string_agg(name, ' ' ORDER BY name COLLATE "C")
         FILTER (WHERE result = 'true' AND name <> 'verify') AS true_for
FROM unnest('{0, -0, Infinity}'::float8[]) WITH ORDINALITY u(d, n),
     LATERAL (SELECT * FROM every_function(:line, :line, d)
              UNION SELECT * FROM every_function(:place, :place, d) WHERE result <> 'false') f
GROUP BY n, d ORDER BY n;

SELECT frechet_is_curve('POINT(1 2)') AS point, frechet_is_curve('LINESTRING EMPTY') AS empty,
       frechet_is_curve('MULTILINESTRING((0 0,1 0),(2 0,3 0))') AS gap,
       frechet_is_curve(NULL::geometry) AS null;
